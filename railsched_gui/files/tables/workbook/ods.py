"""Reads ods. Calamine gives the values; the XML gives the size first, and what is shown."""

import re
import zipfile
from collections.abc import Callable
from datetime import timedelta
from html import unescape
from xml.parsers import expat

from railsched_gui.files.tables.grid import too_many
from railsched_gui.files.tables.headers.measures import measure_named
from railsched_gui.files.tables.workbook.sheet import (
    Sheet,
    Span,
    cell_text,
    check_extent,
    open_with_calamine,
)
from railsched_gui.model.base import limits

CONTENT = "content.xml"

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"PT(\d{1,6})H(\d+)M([\d.]+)S")
_DIGITS_SHOWN = re.compile(r"0\d+|\d\d?\.\d\d")
_MOST_ROWS, _MOST_COLUMNS = 1 << 24, 1 << 14

_Formats = dict[tuple[int, int], str | timedelta]


def titles(archive: zipfile.ZipFile) -> list[str]:
    found = re.findall(rb'<table:table\s[^<>]*?table:name="([^"]*)"', archive.read(CONTENT))
    return [unescape(title.decode()) for title in found]


def read_sheets(
    data: bytes, archive: zipfile.ZipFile, name: str, wanted: Callable[[str], bool]
) -> list[Sheet]:
    scan, parser = _Scan(name), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = scan.start, scan.end
    parser.CharacterDataHandler = scan.shown.append
    with archive.open(CONTENT) as content:
        parser.ParseFile(content)
    values, sheets = open_with_calamine(data), []
    for sheet, about, formats in zip(
        scan.sheets, values.sheets_metadata, scan.formats, strict=True
    ):
        if wanted(sheet.title):
            sheet.hidden = about.visible != type(about.visible).Visible
            rows = values.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            for (index, place), formula in formats.items():
                if formula in sheet.uncalculated:
                    rows += [[] for _ in range(index + 1 - len(rows))]
                    rows[index] += [""] * (place + 1 - len(rows[index]))
                    rows[index][place] = formula
            for index, row in enumerate(rows):
                sheet.put(index, [_text(v, formats.get((index, n), "")) for n, v in enumerate(row)])
            sheets.append(sheet)
    return sheets


def _text(value: object, number_format: str | timedelta) -> str:
    if isinstance(number_format, timedelta):
        return cell_text(number_format)
    return cell_text(value, number_format)


class _Scan:
    """`formats` has, for each sheet, a cell's number format, duration or uncalculated formula.

    A row or cell can be repeated a million times in a few bytes, so the limits are checked here.
    """

    def __init__(self, name: str) -> None:
        self.sheets: list[Sheet] = []
        self.formats: list[_Formats] = []
        self.shown: list[str] = []
        self._name = name
        self._cell: dict[str, str] = {}
        self._row = self._column = self._width = self._area = self._earlier_area = 0
        self._repeats, self._row_hidden, self._has_text = 1, False, False

    def start(self, tag: str, given: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._has_text = given, False
            self.shown.clear()
        elif tag == "text:p":
            self._has_text = True
        elif tag == "table:table-row":
            self._column, self._repeats = 0, _count(given, "rows-repeated", _MOST_ROWS)
            self._row_hidden = given.get("table:visibility", "visible") != "visible"
        elif tag == "table:table-column":
            end = self._column + _count(given, "columns-repeated", _MOST_COLUMNS)
            if given.get("table:visibility", "visible") != "visible":
                hidden = range(self._column, min(end, limits.MAX_COLUMNS))
                self.sheets[-1].hidden_columns.update(hidden)
            self._column = end
        elif tag == "table:table":
            self.sheets.append(Sheet(given["table:name"]))
            self.formats.append({})
            self._earlier_area += self._area
            self._row = self._column = self._width = self._area = 0

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            end = self._column + _count(self._cell, "columns-repeated", _MOST_COLUMNS)
            if "office:value-type" in self._cell or "table:formula" in self._cell:
                self._filled(range(self._row, self._row + self._repeats), range(self._column, end))
            self._column = end
        elif tag == "office:annotation":
            # A comment comes before the cell's own text.
            self.shown.clear()
            self._has_text = False
        elif tag == "table:table-row":
            self._row += self._repeats

    def _filled(self, rows: range, columns: range) -> None:
        sheet, cell = self.sheets[-1], self._cell
        self._width = max(self._width, columns.stop)
        self._area = rows.stop * self._width
        check_extent(sheet.name_in(self._name), rows.stop, self._width)
        if self._earlier_area + self._area > limits.MAX_CELLS:
            raise too_many(self._name, "cells")
        if self._row_hidden:
            sheet.hidden_rows.update(rows)
        down, across = (_count(cell, f"{way}-spanned", _MOST_ROWS) for way in ("rows", "columns"))
        if down * across > 1:
            top, left = rows.start, columns.start
            sheet.merged.append(Span(top, left, top + down - 1, left + across - 1))
        if found := self._format():
            self.formats[-1].update(((row, column), found) for row in rows for column in columns)

    def _format(self) -> str | timedelta | None:
        kind, shown = self._cell.get("office:value-type"), "".join(self.shown).strip()
        if kind is None and not self._has_text:
            formula = "=" + self._cell["table:formula"].partition("=")[2]
            self.sheets[-1].uncalculated.add(formula)
            return formula
        if kind == "time" and (parts := _DURATION.fullmatch(self._cell["office:time-value"])):
            return timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
        if kind == "date" and ":" in shown:
            return "h:mm"
        if kind == "float" and _DIGITS_SHOWN.fullmatch(shown.replace(",", ".")):
            return re.sub(r"\d", "0", shown.replace(",", ".")) if shown[0] == "0" else "0.00"
        if kind == "float" and measure_named(unit := re.sub(r"[-\d.,\s]+", " ", shown).strip()):
            return f'0 "{unit}"'
        return None


def _count(given: dict[str, str], what: str, most: int) -> int:
    number = int(given.get(f"table:number-{what}", 1))
    if not 0 < number <= most:
        raise ValueError(what)
    return number
