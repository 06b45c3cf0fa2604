"""Writes records as CSV or xlsx that a spreadsheet opens correctly and the reader reads back."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from railsched_gui.files.base.atomic import not_written, write_file
from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.tables.replacing import refuse_target
from railsched_gui.model.base.columns import CellKind, Column, Table

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}

_FORMULA = re.compile(r"\s*'*[=+\-@]")
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SHEET_ROWS = 1_048_576
_WIDEST = 60
_CHUNK = 10_000


class Worksheet(NamedTuple):
    """`values` has one list for each of the `columns`."""

    title: str
    columns: Sequence[Column]
    values: Sequence[Sequence[Any]]


def sheet_of(table: Table, records: Iterable[Any]) -> Worksheet:
    rows = list(records)
    columns, values = [], []
    for column in table.columns:
        cells = list(map(attrgetter(column.field), rows))
        if not column.extra or cells.count(column.default) < len(cells):
            columns.append(column)
            values.append(cells)
    return Worksheet(table.name, columns, values)


@in_bulk()
def write_table(
    path: Path, table: Table, records: Iterable[Any], separator: str | None = None
) -> None:
    """Atomically write xlsx if the name says so, else CSV; `.tsv` defaults to tabs."""
    refuse_target(path, table)
    sheet = sheet_of(table, records)
    if separator := separator_for(path, separator):
        write_file(path, csv_chunks(sheet.columns, separator, _lines(sheet, separator)))
    else:
        write_file(path, workbook_bytes([sheet], path))


def separator_for(path: Path, chosen: str | None) -> str | None:
    """None for a workbook."""
    suffix = path.suffix.lower()
    return None if suffix == ".xlsx" else chosen or ("\t" if suffix == ".tsv" else ",")


def csv_bytes(sheet: Worksheet, separator: str = ",") -> bytes:
    return b"".join(csv_chunks(sheet.columns, separator, _lines(sheet, separator)))


def csv_chunks(columns: Sequence[Column], separator: str, lines: Iterable[str]) -> Iterator[bytes]:
    """UTF-8, with the byte-order mark that Excel needs."""
    yield (separator.join(column.header for column in columns) + "\r\n").encode("utf-8-sig")
    rest = iter(lines)
    while chunk := list(islice(rest, _CHUNK)):
        yield "\r\n".join([*chunk, ""]).encode("utf-8", "replace")


def csv_cell(column: Column, separator: str) -> Callable[[Any], str]:
    """Words a column's values, each only once: several times quicker than the csv module.

    Semicolons go with decimal commas.
    """
    needs_quotes = re.compile(f'["\r\n{re.escape(separator)}]').search

    @cache
    def cell(value: Any) -> str:
        text = _UNWRITABLE.sub("\ufffd", column.file_text(value))
        if column.kind in (CellKind.TEXT, CellKind.LIST) and _FORMULA.match(text):
            text = f"'{text.lstrip()}"
        elif column.kind is CellKind.DECIMAL and separator == ";":
            text = text.replace(".", ",")
        return '"' + text.replace('"', '""') + '"' if needs_quotes(text) else text

    return cell


def _lines(sheet: Worksheet, separator: str) -> Iterator[str]:
    pairs = zip(sheet.columns, sheet.values, strict=True)
    cells = [map(csv_cell(column, separator), values) for column, values in pairs]
    return map(separator.join, zip(*cells, strict=True))


def workbook_bytes(sheets: Iterable[Worksheet], path: Path) -> bytes:
    """`path` is only named in errors."""
    from openpyxl import Workbook

    sheets = list(sheets)
    if any(len(sheet.values[0]) >= _SHEET_ROWS for sheet in sheets):
        text = f"A sheet holds at most {_SHEET_ROWS:,} rows."
        raise refusal(str(path), text, "Write CSV instead.")
    book, out = Workbook(write_only=True), io.BytesIO()
    try:
        for sheet in sheets:
            _fill(book.create_sheet(sheet.title[:31]), sheet)
        book.save(out)
    except OSError as error:
        # openpyxl gathers each sheet in a temporary file.
        raise not_written(path, error) from None
    return out.getvalue()


def _fill(page: Any, sheet: Worksheet) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(column: Column, value: Any) -> Any:
        if value is None or column.kind in (CellKind.WHOLE, CellKind.DECIMAL):
            return value and column.number(value)
        if column.kind is CellKind.TIME and value >= 0:
            made = WriteOnlyCell(page, value / (24 * 60))
            made.number_format = "[hh]:mm"
            return made
        text = _UNWRITABLE.sub("\ufffd", column.file_text(value))
        if not text or text[0].isalpha():
            return text or None
        made = WriteOnlyCell(page, text)
        made.data_type, made.number_format = "s", "@"
        return made

    headers = []
    for place, (column, values) in enumerate(zip(sheet.columns, sheet.values, strict=True), 1):
        longest = max((len(column.file_text(value)) for value in set(values)), default=0)
        width = min(_WIDEST, max(longest, len(column.header) + 2) + 3)
        page.column_dimensions[get_column_letter(place)].width = width
        headers.append(WriteOnlyCell(page, column.header))
        headers[-1].font = Font(name="Calibri", size=11, bold=True)
    page.freeze_panes = "A2"
    page.append(headers)
    for row in zip(*sheet.values, strict=True):
        page.append(list(map(cell, sheet.columns, row)))
