"""Finds a scenario's tables among the files of a folder or the sheets of a workbook."""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.sources import read_bytes
from railsched_gui.files.tables.decoding import shared_code_page
from railsched_gui.files.tables.grid import Grid, ReadOptions
from railsched_gui.files.tables.headers import table_titled
from railsched_gui.files.tables.layouts import holds, likeliest_table, sheet_for
from railsched_gui.files.tables.reader import grids_of
from railsched_gui.files.tables.workbook import is_workbook, read_workbook
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import Table
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario.schema import SCENARIO_TABLES, TRAINS

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".txt", ".xlsm", ".xls", ".ods")


class FoundTables(NamedTuple):
    """`grids` are by table name; `faults` say why the other tables have none."""

    grids: dict[str, Grid]
    faults: list[Fault]


def table_files(paths: Iterable[Path]) -> dict[Table, list[Path]]:
    """The files that are named after each table, with the one to read first."""
    tables = sorted(
        (path for path in paths if path.suffix.lower() in TABLE_SUFFIXES),
        key=lambda path: TABLE_SUFFIXES.index(path.suffix.lower()),
    )
    return {
        table: [path for path in tables if path.stem.lower() == table.name]
        or [path for path in tables if table_titled(path.stem) == table.name]
        for table in SCENARIO_TABLES
    }


def tables_in_files(files: dict[Table, list[Path]], options: ReadOptions) -> FoundTables:
    present = [table.name for table, paths in files.items() if paths]
    found = FoundTables({}, _missing(present, "{table}.csv", "file"))
    contents = {}
    for table, paths in files.items():
        try:
            if paths:
                contents[table] = read_bytes(paths[0], limits.MAX_TABLE_BYTES, paths[0].name)
        except InputError as error:
            found.faults.extend(error.faults)
    texts = (data for data in contents.values() if not is_workbook(data))
    page = None if options.encoding else shared_code_page(texts)
    for table in list(contents):
        first, *others = files[table]
        try:
            grid = sheet_for(
                table, grids_of(contents.pop(table), first.name, [table], options, page)
            )
        except InputError as error:
            found.faults.extend(error.faults)
            continue
        unread = (Fault(f"Not read, since {first.name} is here.", "", path.name) for path in others)
        found.grids[table.name] = grid._replace(notes=(*grid.notes, *unread))
    return found


def tables_in_workbook(data: bytes, name: str, titled: dict[str, Grid]) -> FoundTables:
    """`titled` are the sheets named after a table. Others are read only if those will not do."""
    by_table = {
        table: {title: grid for title, grid in titled.items() if table_titled(title) == table.name}
        for table in SCENARIO_TABLES
    }
    wanting = [
        table
        for table, sheets in by_table.items()
        if all(grid.hidden for grid in sheets.values()) and (sheets or not table.optional)
    ]
    if wanting:
        for title, grid in read_workbook(data, name, lambda t: not table_titled(t)).items():
            table = likeliest_table(grid, SCENARIO_TABLES)
            if table in wanting and not grid.hidden and holds(grid, table):
                by_table[table][title] = grid
    grids = {table.name: sheet_for(table, sheets) for table, sheets in by_table.items() if sheets}
    return FoundTables(grids, _missing(grids, name, "sheet"))


def trains_in_file(path: Path, options: ReadOptions) -> Grid | None:
    """The file's table, if that is a timetable."""
    data = read_bytes(path, limits.MAX_TABLE_BYTES)
    grid = sheet_for(TRAINS, grids_of(data, path.name, SCENARIO_TABLES, options))
    return (
        grid if likeliest_table(grid, SCENARIO_TABLES) == TRAINS and holds(grid, TRAINS) else None
    )


def _missing(present: Collection[str], file: str, what: str) -> list[Fault]:
    """Trains need no other table, unless half of a network is there."""
    if "trains" in present and not {"stations", "tracks"}.intersection(present):
        return []
    return [
        Fault(
            f"The {table.name} {what} is missing.",
            f"Add it, with columns {', '.join(c.name for c in table.columns if c.required)}.",
            file.replace("{table}", table.name),
        )
        for table in SCENARIO_TABLES
        if table.name not in present and not table.optional
    ]
