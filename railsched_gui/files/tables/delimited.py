"""CSV, TSV and rows pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import AnyStr

from railsched_gui.files.base.sources import refusal, too_large
from railsched_gui.files.tables.decoding import decode
from railsched_gui.files.tables.grid import Grid, too_many
from railsched_gui.files.tables.headers import HEADER_ROWS, recognised
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.typed_text import DecimalMark

_SEPARATORS = "\t;,|"
_NO_SEPARATOR = "\x1f"
_DECLARED = re.compile(r'"?sep=(\\t|[^"\r\n])"?[,;\t ]*(?=[\r\n]|$)', re.IGNORECASE)
_SAMPLE = 20_000


def grid_of_bytes(
    data: bytes,
    name: str,
    tables: Sequence[Table] = (),
    encoding: str | None = None,
    page: str | None = None,
) -> Grid:
    _check_size(data, (b"\n", b"\r"), name)
    text, notes = decode(data, name, encoding, page=page)
    return grid_of_text(text, name, tables)._replace(notes=tuple(notes))


def grid_of_text(text: str, name: str, tables: Sequence[Table] = ()) -> Grid:
    """`tables` are what the text may hold; their headers help to find the separator."""
    _check_size(text, ("\n", "\r"), name)
    if declared := _DECLARED.match(text):
        separator, text = declared[1].replace("\\t", "\t"), text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE], tables)
    if text.count(separator) > limits.MAX_CELLS:
        raise too_many(name, "cells")
    rows = _rows(text, separator, name)
    most = limits.MAX_COLUMNS
    if max(map(len, rows), default=0) > most and any(any(row[most:]) for row in rows):
        raise too_many(name, "columns")
    return Grid(name, rows, (), DecimalMark("," if separator == ";" else "."), guarded=True)


def _check_size(content: AnyStr, line_ends: tuple[AnyStr, AnyStr], name: str) -> None:
    """Refuse before any copy is made."""
    if len(content) > limits.MAX_TABLE_BYTES:
        raise too_large(name, limits.MAX_TABLE_BYTES, "The text is")
    if max(map(content.count, line_ends)) > limits.MAX_ROWS + HEADER_ROWS:
        raise too_many(name, "rows")
    # A row of twice this length must cover one of these stretches whole.
    stretch = limits.MAX_ROW_LENGTH
    for start in range(0, len(content) - stretch, stretch):
        if all(content.find(end, start, start + stretch) < 0 for end in line_ends):
            text = f"A row is longer than the limit of {stretch:,} characters."
            raise refusal(name, text, "Check that the file is a table.")


def _reader(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _separator(sample: str, tables: Sequence[Table]) -> str:
    def fit(separator: str) -> tuple[int, ...]:
        rows = list(islice(_reader(sample, separator), HEADER_ROWS))
        headers = [(recognised(row, table), len(row) > 1) for row in rows for table in tables]
        most, split = max(headers, default=(0, False))
        if most == 1 and not split and separator == _NO_SEPARATOR:
            return 1, True, HEADER_ROWS + 1
        return most, split, sum(len(row) > 1 for row in rows), sum(map(len, rows))

    return max(_SEPARATORS + _NO_SEPARATOR, key=fit)


def _rows(text: str, separator: str, name: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        rows.extend(_reader(text, separator, strict=True))
        return rows
    except csv.Error as error:
        row, problem = len(rows) + 1, str(error)
    # Text after a closing quote is harmless, unless the quotes took in the rows between them.
    if "expected after" in problem:
        try:
            rows = list(_reader(text, separator))
            spanning = (n for n, cells in enumerate(rows, 1) if re.search("[\r\n]", "".join(cells)))
            row = next((number for number in spanning if number >= row), 0)
            if not row:
                return rows
        except csv.Error:
            pass
    cause = "A cell is too long, or a quotation" if "limit" in problem else "A quotation"
    raise refusal(name, f"{cause} mark is not closed.", "Close or remove it.", row)
