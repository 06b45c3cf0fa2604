"""A document as four tables, in a folder or a workbook.

What the tables have no column for goes in a side file or sheet, with a digest of their cells.
While the digest holds, the tables are unedited: the saved plan still belongs to them, and so does
the exact copy kept of a half-finished scenario that the tolerant reader would have tidied.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from railsched_gui.files.base.atomic import write_file, write_folder
from railsched_gui.files.base.inputs import note_inputs
from railsched_gui.files.base.sources import read_bytes, refusal
from railsched_gui.files.documents import document_format
from railsched_gui.files.documents.table_finding import (
    TABLE_SUFFIXES,
    WORKBOOKS,
    table_files,
    tables_in_files,
    tables_in_workbook,
)
from railsched_gui.files.scenario_reader import read_scenario
from railsched_gui.files.tables.delimited import grid_of_bytes
from railsched_gui.files.tables.grid import NO_OPTIONS, Grid, ReadOptions
from railsched_gui.files.tables.headers import header_key, table_titled
from railsched_gui.files.tables.replacing import refuse_loss
from railsched_gui.files.tables.workbook import read_workbook, sheet_titles
from railsched_gui.files.tables.writer import Worksheet, csv_bytes, sheet_of, workbook_bytes
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import Column, Table
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.schema import SCENARIO_TABLES, rows_of

SIDE_FILE = "railsched.json"

_SIDE_SHEET = "railsched"
_SIDE_COLUMN = Column("Settings, plan and other data kept by Railsched. Do not edit.", "")
_SIDE_CELL = 30_000
_DIGEST = "tables_digest"


class Loaded(NamedTuple):
    """`checked` says that the scenario was validated, as asked."""

    document: Document
    notes: list[Fault]
    checked: bool


def is_single_table(path: Path) -> bool:
    """Whether a file is one table to import, not a whole scenario to open."""
    suffix = path.suffix.lower()
    if suffix not in WORKBOOKS:
        return suffix in TABLE_SUFFIXES and not path.is_dir()
    titles = set(map(table_titled, sheet_titles(path)))
    return sum(not (table.optional or table.name in titles) for table in SCENARIO_TABLES) > 1


def keeps_aside(path: Path, table_name: str) -> bool:
    """Whether a folder or workbook has a side file or sheet, and no table of this name."""
    if path.is_dir():
        return (path / SIDE_FILE).exists() and not (path / f"{table_name}.csv").exists()
    sheets = {title.lower() for title in sheet_titles(path)}
    return _SIDE_SHEET in sheets and table_name not in sheets


def load_folder(folder: Path, options: ReadOptions, sound: bool) -> Loaded:
    try:
        files = {path.name.lower(): path for path in sorted(folder.iterdir())}
    except OSError as error:
        text = f"The folder cannot be read: {error.strerror}."
        raise refusal(str(folder), text, "Check that it is yours to read.") from None
    names = (table.name + end for table in SCENARIO_TABLES for end in TABLE_SUFFIXES)
    note_inputs(files.get(name, folder / name) for name in (*names, SIDE_FILE))
    found = table_files(files.values())
    if not any(found.values()):
        remedy = "Choose a folder with stations.csv, tracks.csv, trains.csv and jobs.csv."
        raise refusal(str(folder), "The folder holds no scenario.", remedy)
    grids, faults = tables_in_files(found, options)
    side = None
    if SIDE_FILE in files:
        side = read_bytes(files[SIDE_FILE], limits.MAX_DOCUMENT_BYTES, SIDE_FILE)
    return _assemble(grids, faults, side, SIDE_FILE, options, sound)


def load_workbook(path: Path, options: ReadOptions, sound: bool) -> Loaded:
    def is_side(title: str) -> bool:
        return header_key(title) == _SIDE_SHEET

    data = read_bytes(path, limits.MAX_TABLE_BYTES)
    sheets = read_workbook(
        data, path.name, lambda title: is_side(title) or bool(table_titled(title))
    )
    side = None
    if side_sheet := next((grid for title, grid in sheets.items() if is_side(title)), None):
        side = "".join(row[0][1:-1] for row in side_sheet.rows[1:] if row).encode()
    grids, faults = tables_in_workbook(data, path.name, sheets)
    return _assemble(grids, faults, side, f"{path.name}, sheet {_SIDE_SHEET}", options, sound)


def _assemble(
    grids: Mapping[str, Grid],
    faults: list[Fault],
    side: bytes | None,
    side_name: str,
    options: ReadOptions,
    sound: bool,
) -> Loaded:
    content: dict[str, Any] = {}
    kept, digest = Document(), None
    if side is not None:
        try:
            content = document_format.decode_content(side, side_name)
            digest = content.pop(_DIGEST, None)
            kept = document_format.document_of(content, side_name)
        except InputError as error:
            remedy = "Restore it, or delete it to open the four tables alone."
            faults = [*faults, *(fault._replace(remedy=remedy) for fault in error.faults)]
    unedited = not faults and digest is not None and digest == _digest(grids)
    start_date = options.start_date or kept.scenario.start_date
    if unedited and kept.scenario != _outside_tables(kept.scenario):
        return Loaded(kept, [], False)
    options = options._replace(
        start_date=start_date, horizon=options.horizon or kept.scenario.horizon
    )
    scenario, notes = read_scenario(grids, options, sound, faults)
    scenario = _with_days_of(kept.scenario, scenario)
    if kept.plan is not None and not unedited:
        text = "The saved plan was left out, because the tables have changed."
        kept, notes = replace(kept, plan=None), [*notes, Fault(text, "", side_name)]
    checked = sound and not scenario.days_closed
    return Loaded(replace(kept, scenario=scenario), notes, checked)


def _outside_tables(scenario: Scenario) -> Scenario:
    """What of a scenario no table holds."""
    return _with_days_of(scenario, Scenario(start_date=scenario.start_date))


def _with_days_of(source: Scenario, scenario: Scenario) -> Scenario:
    return replace(scenario, horizon=source.horizon, days_closed=source.days_closed)


def _digest(grids: Mapping[str, Grid]) -> str:
    cells = json.dumps([grids[table.name].rows for table in SCENARIO_TABLES if table.name in grids])
    return hashlib.sha256(cells.encode()).hexdigest()[:16]


def save_folder(document: Document, folder: Path, separator: str) -> None:
    files: dict[str, bytes | None] = {f"{table.name}.csv": None for table in SCENARIO_TABLES}
    for table in SCENARIO_TABLES:
        refuse_loss(folder / f"{table.name}.csv", [table])
    grids = {}
    for table, sheet in _sheets(document.scenario).items():
        name = f"{table.name}.csv"
        data = files[name] = csv_bytes(sheet, separator)
        grids[table.name] = grid_of_bytes(data, name, [table])
    files[SIDE_FILE] = _side(document, grids)
    write_folder(folder, files)


def save_workbook(document: Document, path: Path) -> None:
    refuse_loss(path, SCENARIO_TABLES, [_SIDE_SHEET])
    sheets = list(_sheets(document.scenario).values())
    data = workbook_bytes(sheets, path)
    if side := _side(document, read_workbook(data, path.name)):
        # As ASCII, and between bars, the text is safe from a spreadsheet's trimming and escapes.
        text = (
            json.dumps(json.loads(side)).replace("_x", "\\u005fx").replace("x005F_", "\\u0078005F_")
        )
        cells = [f"|{text[at : at + _SIDE_CELL]}|" for at in range(0, len(text), _SIDE_CELL)]
        data = workbook_bytes([*sheets, Worksheet(_SIDE_SHEET, [_SIDE_COLUMN], [cells])], path)
    write_file(path, data)


def _sheets(scenario: Scenario) -> dict[Table, Worksheet]:
    tables = (t for t in SCENARIO_TABLES if getattr(scenario, t.name) or not t.optional)
    return {
        t: sheet_of(t.in_units(scenario.units), rows_of(t, getattr(scenario, t.name)))
        for t in tables
    }


def _side(document: Document, grids: Mapping[str, Grid]) -> bytes | None:
    """The side file for tables that read back as `grids`, if there is anything to put in it."""
    start_date = document.scenario.start_date
    try:
        reread, _ = read_scenario(grids, NO_OPTIONS._replace(start_date=start_date), sound=False)
    except InputError:
        reread = None
    if reread and _with_days_of(document.scenario, reread) == document.scenario:
        document = replace(document, scenario=_outside_tables(document.scenario))
    content = document_format.content_of(document)
    return document_format.encode_content({_DIGEST: _digest(grids), **content}) if content else None
