"""Reads xlsx with openpyxl, whose streaming mode tells nothing of merged or hidden cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from typing import IO, Any

from railsched_gui.files.tables.grid import too_many
from railsched_gui.files.tables.headers import HEADER_ROWS
from railsched_gui.files.tables.workbook.sheet import Sheet, Span, cell_text
from railsched_gui.model.base import limits

BOOK = "xl/workbook.xml"

_ROW_ENDS = b"</v></c></row>", b"</is></c></row>"
_BLOCK = 1 << 22
_LAST_SHEET_ROW = 1_048_576
# Rows are padded up to their last cell, so one cell far to the right costs thousands.
_MOST_PADDING = 2_000_000
_RECALCULATE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcCompleted=["'](?:0|false)""")
_LAYOUT_TAG = re.compile(rb"<(?:\w+:)?(row|col|mergeCell)\s([^<>]*)>")
_ATTRIBUTE = re.compile(r"""(\w+)=["']([^"']*)""")
_STRICT = b"http://purl.oclc.org/ooxml/"
_STRICT_NAMESPACE = re.compile(re.escape(_STRICT) + rb"(\w+)/")
_USUAL_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/"


def read_sheets(
    data: bytes, archive: zipfile.ZipFile, name: str, wanted: Callable[[str], bool]
) -> list[Sheet]:
    _check_rows(archive, name)
    listing = archive.read(BOOK) if BOOK in archive.namelist() else b""
    if _STRICT in listing:
        data = _with_usual_namespaces(archive)
    sheets = []
    # openpyxl warns of every feature that it skips, such as data validation.
    with warnings.catch_warnings(action="ignore"):
        for page in _load(data, formulas=True).worksheets:
            if wanted(page.title):
                sheet = Sheet(page.title, page.sheet_state != "visible")
                if formulas := _read_cells(page, sheet, sheet.name_in(name)):
                    results = _load(data, formulas=False)[page.title]
                    _read_results(results, sheet, formulas, bool(_RECALCULATE.search(listing)))
                with page._get_source() as source:
                    _read_layout(source, sheet)
                sheets.append(sheet)
    return sheets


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


def _with_usual_namespaces(archive: zipfile.ZipFile) -> bytes:
    """Strict xlsx differs only in these. Calamine opens it, but gives no number formats."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for entry in archive.namelist():
            with archive.open(entry) as source, copy.open(entry, "w") as target:
                for block in _blocks(source):
                    target.write(_STRICT_NAMESPACE.sub(_USUAL_NAMESPACE, block))
    return out.getvalue()


def _blocks(source: IO[bytes]) -> Iterator[bytes]:
    """Pieces of XML that split no tag."""
    rest = b""
    while block := source.read(_BLOCK):
        cut = block.rfind(b">") + 1 or len(block)
        yield rest + block[:cut]
        rest = block[cut:]
    yield rest


def _load(data: bytes, formulas: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)


def _text(cell: Any) -> str:
    value = cell.value
    return cell_text(value, "" if value is None or isinstance(value, str) else cell.number_format)


def _read_cells(page: Any, sheet: Sheet, name: str) -> dict[int, list[int]]:
    """Returns, by row, the columns that hold a formula."""
    # The size that a sheet declares is often wrong.
    page.reset_dimensions()
    formulas = {}
    cells = padding = 0
    for index, row in enumerate(page.iter_rows()):
        width = len(row)
        cells += width
        padding += max(0, width - limits.MAX_COLUMNS)
        while width and row[width - 1].value is None:
            width -= 1
        if index >= (limits.MAX_ROWS + HEADER_ROWS if width else _LAST_SHEET_ROW):
            raise too_many(name, "rows")
        if cells > limits.MAX_CELLS or padding > _MOST_PADDING or width > limits.MAX_COLUMNS:
            raise too_many(name, "cells" if cells > limits.MAX_CELLS else "columns")
        if width:
            filled = row[:width]
            sheet.rows += [()] * (index - len(sheet.rows))
            sheet.rows.append(list(map(_text, filled)))
            if places := [place for place, cell in enumerate(filled) if cell.data_type == "f"]:
                formulas[index] = places
                for place in places:
                    # An array formula is an object.
                    formula = getattr(row[place].value, "text", row[place].value)
                    sheet.rows[index][place] = formula if isinstance(formula, str) else "="
    return formulas


def _read_results(page: Any, sheet: Sheet, formulas: dict[int, list[int]], stale: bool) -> None:
    """Programs that cannot calculate store no result, or 0 in a workbook marked as `stale`."""
    page.reset_dimensions()
    for index, row in enumerate(page.iter_rows(max_row=len(sheet.rows))):
        for place in formulas.get(index, ()):
            cell = row[place]
            missing = cell.value is None and cell.data_type != "str"
            if missing or (stale and cell_text(cell.value) in ("0", "00:00")):
                sheet.uncalculated.add(sheet.rows[index][place])
            else:
                sheet.rows[index][place] = _text(cell)


def _read_layout(source: IO[bytes], sheet: Sheet) -> None:
    from openpyxl.utils import range_boundaries

    for block in _blocks(source):
        if b"hidden=" not in block and b"mergeCell" not in block:
            continue
        for tag, text in _LAYOUT_TAG.findall(block):
            if tag != b"mergeCell" and b"hidden=" not in text:
                continue
            given = dict(_ATTRIBUTE.findall(text.decode()))
            if tag == b"mergeCell":
                left, top, right, bottom = ((n or 1) - 1 for n in range_boundaries(given["ref"]))
                sheet.merged.append(Span(top, left, bottom, right))
            elif given.get("hidden") not in ("1", "true"):
                continue
            elif tag == b"col":
                last = min(int(given["max"]), limits.MAX_COLUMNS)
                sheet.hidden_columns.update(range(max(int(given["min"]) - 1, 0), last))
            elif "r" in given:
                sheet.hidden_rows.add(int(given["r"]) - 1)
