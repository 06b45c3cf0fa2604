"""Reads xls. Calamine gives the values; the file's records give formats and hidden rows.

The records are those of Microsoft's specification [MS-XLS].
"""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from struct import error as StructError
from struct import unpack_from

from railsched_gui.files.tables.grid import too_many
from railsched_gui.files.tables.workbook.sheet import (
    Sheet,
    Span,
    cell_text,
    check_extent,
    open_with_calamine,
)
from railsched_gui.model.base import limits

_BIFF8 = 0x0600
_ROW_HIDDEN = 0x20
_BUILT_IN_FORMATS = {2: "0.00", 22: "m/d/yy h:mm"}


class _Record(IntEnum):
    FORMULA = 0x06
    END = 0x0A
    PASSWORD = 0x2F
    COLUMNS = 0x7D
    SHEET = 0x85
    NUMBERS = 0xBD
    RICH_TEXT = 0xD6
    STYLE = 0xE0
    SHARED_TEXT = 0xFD
    DIMENSIONS = 0x200
    NUMBER = 0x203
    TEXT = 0x204
    TRUTH = 0x205
    ROW = 0x208
    SHORT_NUMBER = 0x27E
    FORMAT = 0x41E


_NUMBER_CELLS = {_Record.FORMULA, _Record.NUMBER, _Record.SHORT_NUMBER, _Record.NUMBERS}
_CELLS = {*_NUMBER_CELLS, _Record.RICH_TEXT, _Record.SHARED_TEXT, _Record.TEXT, _Record.TRUTH}


@dataclass
class _Book:
    """`starts` has where each sheet's records begin, and `styles` each style's number format."""

    stream: bytes
    sheets: list[Sheet] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    styles: list[str] = field(default_factory=list)


def titles(data: bytes) -> list[str]:
    try:
        return [sheet.title for sheet in _book(data).sheets]
    except (StructError, IndexError, OverflowError):
        return []


def read_sheets(data: bytes, name: str, wanted: Callable[[str], bool]) -> list[Sheet]:
    book = _book(data)
    formats, cells = [], 0
    for sheet, start in zip(book.sheets, book.starts, strict=True):
        found, area = _scan(book, start, sheet, sheet.name_in(name))
        formats.append(found)
        if (cells := cells + area) > limits.MAX_CELLS:
            raise too_many(name, "cells")
    values, sheets = open_with_calamine(data), []
    for sheet, about, found in zip(book.sheets, values.sheets_metadata, formats, strict=True):
        sheet.title = about.name
        if wanted(sheet.title) and about.typ == type(about.typ).WorkSheet:
            page = values.get_sheet_by_name(about.name)
            for index, row in enumerate(page.to_python(skip_empty_area=False)):
                texts = (cell_text(v, found.get((index, n), "")) for n, v in enumerate(row))
                sheet.put(index, list(texts))
            sheet.merged = [Span(*first, *last) for first, last in page.merged_cell_ranges or ()]
            sheets.append(sheet)
    return sheets


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        if kind == _Record.END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _book(data: bytes) -> _Book:
    from olefile import OleFileIO

    with OleFileIO(io.BytesIO(data)) as file:
        book = _Book(file.openstream("Workbook" if file.exists("Workbook") else "Book").read())
    unicode = unpack_from("<H", book.stream, 4)[0] >= _BIFF8

    def text(body: bytes, length_size: int) -> str:
        length_size = length_size if unicode else 1
        length, wide = (
            int.from_bytes(body[:length_size], "little"),
            unicode and body[length_size] & 1,
        )
        letters = body[length_size + unicode :]
        return letters.decode("utf-16-le" if wide else "latin-1", "replace")[:length]

    formats = dict(_BUILT_IN_FORMATS)
    for kind, body in _records(book.stream, 0):
        if kind == _Record.PASSWORD:
            raise ValueError("encrypted")
        if kind == _Record.FORMAT:
            formats[unpack_from("<H", body)[0]] = text(body[2:], 2)
        elif kind == _Record.STYLE:
            book.styles.append(formats.get(unpack_from("<H", body, 2)[0], ""))
        elif kind == _Record.SHEET:
            book.starts.append(unpack_from("<I", body)[0])
            book.sheets.append(Sheet(text(body[6:], 1), hidden=bool(body[4] & 3)))
    return book


def _scan(
    book: _Book, start: int, sheet: Sheet, name: str
) -> tuple[dict[tuple[int, int], str], int]:
    """The number formats by row and column, and how many cells the sheet spans."""
    formats, rows, columns = {}, 0, 0
    for kind, body in _records(book.stream, start):
        if kind in _CELLS:
            row, first = unpack_from("<HH", body)
            styles = range(4, len(body) - 2, 6) if kind == _Record.NUMBERS else (4,)
            rows, columns = max(rows, row + 1), max(columns, first + len(styles))
            for column, at in enumerate(styles if kind in _NUMBER_CELLS else (), first):
                style = unpack_from("<H", body, at)[0]
                if style < len(book.styles) and book.styles[style] not in ("", "General"):
                    formats[row, column] = book.styles[style]
        elif kind == _Record.ROW and body[12] & _ROW_HIDDEN:
            sheet.hidden_rows.add(unpack_from("<H", body)[0])
        elif kind == _Record.COLUMNS and body[8] & 1:
            first, last = unpack_from("<HH", body)
            sheet.hidden_columns.update(range(first, min(last + 1, limits.MAX_COLUMNS)))
        elif kind == _Record.DIMENSIONS:
            # Calamine reserves room for the size that is declared here.
            top, bottom, left, right = unpack_from("<IIHH" if len(body) > 10 else "<4H", body)
            if top > bottom or left > right:
                raise ValueError("negative size")
            check_extent(name, bottom, min(right, limits.MAX_COLUMNS))
    check_extent(name, rows, columns)
    return formats, rows * columns
