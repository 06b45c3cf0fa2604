"""Keeps a table from being written over sheets and columns that only the old file has."""

from collections.abc import Sequence
from pathlib import Path

from railsched_gui.files.base.atomic import is_stream
from railsched_gui.files.base.inputs import refuse_input
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.tables.delimited import grid_of_bytes
from railsched_gui.files.tables.grid import Grid
from railsched_gui.files.tables.headers import HEADER_ROWS, recognised
from railsched_gui.files.tables.layouts import find_layout, headers_of
from railsched_gui.files.tables.reader import read_grid
from railsched_gui.files.tables.workbook import is_workbook, read_workbook, sheet_titles
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.wording import listing
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.faults import InputError

_OTHER_FORMATS = (".xls", ".xlsm", ".xlsb", ".ods", ".numbers", ".railsched", ".pdf", ".zip")
_TOP_BYTES = 1 << 20
_TOP_ROWS = 2000
_ELSEWHERE = "Choose another name, and copy across what you need."


def refuse_target(path: Path, *tables: Table) -> None:
    """Raise `InputError` unless the tables can be written under this name, and nothing be lost."""
    if (suffix := path.suffix.lower()) in _OTHER_FORMATS:
        text = f"Not written: a table cannot be saved as a {suffix} file."
        raise refusal(str(path), text, "End the name in .xlsx or .csv.")
    refuse_loss(path, tables)


def refuse_loss(path: Path, tables: Sequence[Table], own_sheets: Sequence[str] = ()) -> None:
    """Raise `InputError` if the file holds more than these tables, as far as they are read."""
    refuse_input(path)
    try:
        if is_stream(path) or not path.is_file():
            return
        with path.open("rb") as file:
            data = file.read(_TOP_BYTES)
            data += file.read(limits.MAX_TABLE_BYTES) if is_workbook(data) else b""
    except OSError:
        # Writing will say what is wrong with the place.
        return
    if is_workbook(data):
        lost = _lost_from_workbook(path, data, tables, own_sheets)
    else:
        lost = _lost_from_text(data, tables[0])
    if lost:
        raise refusal(str(path), f"Not written: that would delete {listing(lost)}.", _ELSEWHERE)


def _lost_from_text(data: bytes, table: Table) -> list[str]:
    top = data if len(data) < _TOP_BYTES else data[: data.rfind(b"\n") // 4 * 4]
    try:
        return [f"the column {label}" for label in _unread(grid_of_bytes(top, "", [table]), table)]
    except InputError:
        return []


def _lost_from_workbook(
    path: Path, data: bytes, tables: Sequence[Table], own_sheets: Sequence[str]
) -> list[str]:
    try:
        sheets = read_workbook(data, path.name)
    except InputError:
        return ["a workbook that cannot be read"]
    named = {table.name: table for table in tables}
    lost = [f"the sheet {title}" for title in sheet_titles(path) if title not in sheets]
    for title, grid in sheets.items():
        if table := named.get(title.lower()):
            lost += [f"the column {label} of {title}" for label in _unread(grid, table)]
        elif grid.rows and title.lower() not in own_sheets:
            lost.append(f"the sheet {title}")
    return lost


def _unread(grid: Grid, table: Table) -> list[str]:
    """Nothing if the grid is another table altogether: replacing that is what was asked for."""
    named = max((recognised(row, table) for row in grid.rows[:HEADER_ROWS]), default=0)
    always_written = sum(column.since == 1 and not column.extra for column in table.columns)
    if named < (1 if table.name in DOCUMENT_TABLES else always_written):
        return []
    # A formula without a result must not end the reading before the columns are accounted for.
    top = grid._replace(rows=grid.rows[:_TOP_ROWS], uncalculated=frozenset())
    cells = read_grid(top, table).cells
    layout = find_layout(top, table)
    # A column that is empty so far may be filled further down.
    headed = zip(cells.labels, headers_of(top, layout), layout.targets, strict=True)
    unseen = [label for label, header, target in headed if header and not target]
    return list(dict.fromkeys([*cells.unread, *unseen]))
