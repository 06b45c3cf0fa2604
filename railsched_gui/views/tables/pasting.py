"""Where pasted text goes: into cells, or as rows through the import dialog."""

import re

from railsched_gui.files.tables.headers import recognised
from railsched_gui.model.base.columns import Column, Table
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.cells import Cell
from railsched_gui.model.faults import EditRefused
from railsched_gui.views.tables.records.clipboard import block_of
from railsched_gui.views.tables.records.record_table import RecordTable

_MOST_CELLS = 200_000


def has_header(text: str) -> bool:
    first = re.split(r"[\t,;]", text[:5000].lstrip().partition("\n")[0])
    named = max(recognised(first, source.table) for source in DOCUMENT_TABLES.values())
    return named >= 2 and 2 * named >= len(first) and "\n" in text.strip()


def rows_to_import(table: RecordTable, text: str) -> Table | None:
    """The table with the columns that it shows, if the text is whole rows on the blank one."""
    index, first = table.currentIndex(), text.partition("\n")[0]
    if index.isValid() and (index.row() < table.rows.blank_row or index.column()):
        return None
    if "\t" not in first:
        return None
    shown = {column.name for column in table.rows.columns if isinstance(column, Column)}
    whole = table.spec.edits.source.table.in_units(table.rows.units)
    return whole._replace(
        columns=tuple(c for c in whole.columns if c.since == 1 or c.name in shown)
    )


def cells_to_paste(table: RecordTable, text: str) -> list[Cell]:
    """One value fills the selection. A block starts at its corner, and adds rows if it must."""
    if text.count("\t") + text.count("\n") > _MOST_CELLS:
        raise EditRefused(f"Paste at most {_MOST_CELLS:,} cells, or import them with a header row.")
    block, model = block_of(text), table.rows
    if len(block) == len(block[0]) == 1 and (cells := table.selected_cells(block[0][0])):
        return cells
    top = min(table.selected_rows().tolist(), default=table.currentIndex().row())
    top = model.blank_row if top < 0 else top
    left = min(table.selected_columns(), default=max(table.currentIndex().column(), 0))
    if left + max(map(len, block)) > len(model.columns):
        raise EditRefused("The cells reach past the last column. Paste them further left.")
    cells = [
        Cell(model.position(row), column, cell)
        for row, line in enumerate(block, top)
        for column, cell in zip(model.columns[left:], line, strict=False)
        if isinstance(column, Column)
    ]
    if not cells:
        raise EditRefused("These cells cannot be edited. Paste into another column.")
    return cells
