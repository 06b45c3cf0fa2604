"""Reads the sheets of an xlsx workbook as text."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from railsched_gui.files.base.sources import open_zip, refusal
from railsched_gui.files.tables.grid import Grid, column_letter, too_many
from railsched_gui.files.tables.headers import HEADER_ROWS
from railsched_gui.model.base import limits
from railsched_gui.model.base.typed_text import DecimalMark
from railsched_gui.model.faults import Fault, InputError

_PADDED = re.compile(r"0{2,}")
_FIRST_DAY = datetime(1899, 12, 31)
_ROW_ENDS = b"</v></c></row>", b"</is></c></row>"
_BLOCK = 1 << 22
_LAST_SHEET_ROW = 1_048_576
# Rows are padded up to their last cell, so one cell far to the right costs thousands.
_MOST_PADDING = 2_000_000


def read_workbook(
    data: bytes, name: str, wanted: Callable[[str], bool] = lambda _: True
) -> dict[str, Grid]:
    """The sheets whose titles are `wanted`, by title."""
    archive = open_zip(data, name)
    try:
        with archive:
            _check_rows(archive, name)
        # openpyxl warns of every feature that it skips, such as data validation.
        with warnings.catch_warnings(action="ignore"):
            return {
                sheet.title: _grid(sheet, data, f"{name}, sheet {sheet.title}")
                for sheet in _load(data, formulas=True).worksheets
                if wanted(sheet.title)
            }
    except InputError:
        raise
    except Exception:
        # A damaged workbook fails in openpyxl with any kind of error.
        text = "The file is damaged, or is not an xlsx workbook."
        raise refusal(name, text, "Open it in a spreadsheet and save it as xlsx.") from None


def sheet_titles(path: Path) -> list[str]:
    """A quick look that reads no sheet; nothing for a file that is not a workbook."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as listing:
            text = listing.read(100_000).decode("utf-8", "replace")
    except (OSError, KeyError, RuntimeError, EOFError, ValueError, zipfile.BadZipFile, zlib.error):
        return []
    return re.findall(r'sheet\s[^<>]*?name="([^"]*)"', text)


def _check_rows(archive: zipfile.ZipFile, name: str) -> None:
    """Count the rows that end in a value, which is far quicker than reading them."""
    most = limits.MAX_ROWS + HEADER_ROWS
    for entry in archive.infolist():
        if "worksheets/" in entry.filename and entry.file_size > most * len(_ROW_ENDS[0]):
            rows = 0
            with archive.open(entry) as sheet:
                while block := sheet.read(_BLOCK):
                    rows += sum(map(block.count, _ROW_ENDS))
                    if rows > most:
                        raise too_many(name, "rows")


def _load(data: bytes, formulas: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)


def _grid(sheet: Any, data: bytes, name: str) -> Grid:
    rows: list[Any] = []
    formulas: dict[int, list[int]] = {}
    for number, cells in _rows(sheet, name):
        rows += [()] * (number - len(rows))
        rows.append([_text(cell) for cell in cells])
        if places := [place for place, cell in enumerate(cells) if cell.data_type == "f"]:
            formulas[number] = places
    faults = []
    if formulas:
        results = _load(data, formulas=False)[sheet.title]
        results.reset_dimensions()
        for number, cells in enumerate(results.iter_rows(max_row=len(rows))):
            for place in formulas.get(number, ()):
                if cells[place].value is None and cells[place].data_type != "str":
                    text = "The workbook does not hold this formula's result."
                    remedy = "Open it in a spreadsheet and save it again."
                    where = name, number + 1, column_letter(place), rows[number][place]
                    faults.append(Fault(text, remedy, *where))
                rows[number][place] = _text(cells[place])
    if faults:
        raise InputError(faults)
    return Grid(name, rows, (), DecimalMark(".", sure=True))


def _rows(sheet: Any, name: str) -> Iterator[tuple[int, Any]]:
    """The filled rows by index, each up to its last filled cell."""
    # The size that a sheet declares is often wrong.
    sheet.reset_dimensions()
    cells = padding = 0
    for number, row in enumerate(sheet.iter_rows()):
        width = len(row)
        cells += width
        padding += max(0, width - limits.MAX_COLUMNS)
        while width and row[width - 1].value is None:
            width -= 1
        if number >= (limits.MAX_ROWS + HEADER_ROWS if width else _LAST_SHEET_ROW):
            raise too_many(name, "rows")
        if cells > limits.MAX_CELLS or padding > _MOST_PADDING or width > limits.MAX_COLUMNS:
            raise too_many(name, "cells" if cells > limits.MAX_CELLS else "columns")
        if width:
            yield number, row[:width]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        text = repr(value).removesuffix(".0")
        # A car number shown as 00123 is stored as 123.
        padded = _PADDED.fullmatch(cell.number_format or "")
        return text.zfill(len(padded[0])) if padded else text
    if isinstance(value, datetime) and value.year <= 1900:
        # Hours past 24 in a cell formatted as a time of day; serials count a 29 February 1900.
        value = value - _FIRST_DAY + timedelta(days=value >= datetime(1900, 3, 1))
    if isinstance(value, time):
        value = datetime.combine(_FIRST_DAY, value) - _FIRST_DAY
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(value, datetime) and "h" not in cell.number_format.lower():
        value = value.date() if value.time() == time() else value
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return value.isoformat() if isinstance(value, date) else str(value)
