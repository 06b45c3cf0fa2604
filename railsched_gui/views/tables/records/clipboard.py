"""Copying cells as a spreadsheet takes them, and reading cells that were copied from one."""

import csv
import io
import re
from collections.abc import Sequence

from PySide6.QtCore import QMimeData

from railsched_gui.files.tables.writer import Worksheet, csv_bytes, sheet_of
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario.schema import rows_of
from railsched_gui.views.tables.records.record_model import RecordModel
from railsched_gui.views.tables.records.spec import Derived

ROWS_MIME = "application/x-railsched-rows"
"""Whole records as their file has them, so that a train is pasted with all its calls."""

_GUARD = re.compile(r"'(?='*[=+\-@])")
_NUMBERS = (CellKind.WHOLE, CellKind.DECIMAL)


def copied(model: RecordModel, positions: Sequence[int], numbers: Sequence[int]) -> QMimeData:
    """Tab-separated text, in which nothing is a formula. Whole rows come under their headers."""
    whole = len(numbers) == len(model.columns)
    records = [model.records[position] for position in positions]
    columns, values = [], []
    for number in numbers:
        column, cells = model.columns[number], list(map(model.getter(number), records))
        if isinstance(column, Column) and column.kind in _NUMBERS:
            columns.append(Column(column.title, "", column.kind))
            values.append([cell and column.number(cell) for cell in cells])
        elif not (whole and isinstance(column, Derived) and column.paint):
            write = model.writer(number)
            columns.append(Column(column.title, ""))
            values.append(["" if cell is None else write(cell) for cell in cells])
    data, text = QMimeData(), _text(Worksheet("", columns, values))
    data.setText(text if whole else text.partition("\n")[2].removesuffix("\n"))
    if whole:
        table = model.spec.edits.source.table.in_units(model.units)
        data.setData(ROWS_MIME, _text(sheet_of(table, rows_of(table, records))).encode())
    return data


def pasted_text(data: QMimeData) -> str:
    if data.hasFormat(ROWS_MIME):
        return bytes(data.data(ROWS_MIME).data()).decode(errors="replace")
    return data.text()


def block_of(text: str) -> list[list[str]]:
    """Rows of cells. Only tabs separate them, for a comma may be part of a name or a number."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    while rows and not rows[-1]:
        rows.pop()
    if not rows:
        raise EditRefused("There is no text to paste. Copy some cells first.")
    return [[cell[1:] if _GUARD.match(cell) else cell for cell in row or [""]] for row in rows]


def _text(sheet: Worksheet) -> str:
    return csv_bytes(sheet, "\t").decode("utf-8-sig").replace("\r\n", "\n")
