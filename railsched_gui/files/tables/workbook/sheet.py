"""What the three formats share: a sheet as it is stored, and the text that it shows."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from railsched_gui.files.tables.grid import Grid, column_letter, too_many
from railsched_gui.files.tables.headers import HEADER_ROWS
from railsched_gui.files.tables.headers.measures import measure_named
from railsched_gui.model.base import limits
from railsched_gui.model.base.typed_text import DecimalMark
from railsched_gui.model.base.wording import listing
from railsched_gui.model.faults import Fault

_PADDED = re.compile(r"0{2,}")
_FORMAT_WITH_UNIT = re.compile(r"[#0?][#0?.,]*?(,*) *([^#0?.,].*)")
_FORMAT_CODES = re.compile(r'\[[^]]*]|[_*].|["\\]')
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|0020|005[Ff])_")
_DAY_ZERO = datetime(1899, 12, 31)
_DAY_ZERO_1904 = datetime(1904, 1, 1)


class Span(NamedTuple):
    """Merged cells, by the indices of their first and last rows and columns."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """Rows and columns count from 0. `uncalculated` has the formulas that have no result."""

    title: str
    hidden: bool = False
    rows: list[Any] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    uncalculated: set[str] = field(default_factory=set)

    def name_in(self, file: str) -> str:
        return f"{file}, sheet {self.title}"

    def put(self, index: int, texts: list[str]) -> None:
        """Add the row at `index`, which is below all those so far."""
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            self.rows += [()] * (index - len(self.rows))
            self.rows.append(texts)

    def grid(self, file: str) -> Grid:
        name, notes = self.name_in(file), []
        if spread := [span for span in self._within_limits(name) if self._spread(span)]:
            ranges = [
                f"{column_letter(s.left)}{s.top + 1}:{column_letter(s.right)}{s.bottom + 1}"
                for s in sorted(spread)
            ]
            text = f"A merged cell's value holds for all that it covers: {listing(ranges)}."
            notes.append(Fault(text, "", name))
        return Grid(
            name,
            self.rows,
            tuple(notes),
            DecimalMark(".", sure=True),
            hidden=self.hidden,
            hidden_rows=frozenset(index + 1 for index in self.hidden_rows),
            hidden_columns=frozenset(self.hidden_columns),
            uncalculated=frozenset(self.uncalculated),
        )

    def _within_limits(self, name: str) -> Iterator[Span]:
        last_column, cells = max(map(len, self.rows), default=0) - 1, 0
        for span in self.merged:
            bottom, right = min(span.bottom, len(self.rows) - 1), min(span.right, last_column)
            if span.top <= bottom and span.left < len(self.rows[span.top]):
                cells += (bottom - span.top + 1) * (right - span.left + 1)
                if cells > limits.MAX_CELLS:
                    raise too_many(name, "cells")
                yield span._replace(bottom=bottom, right=right)

    def _spread(self, span: Span) -> bool:
        """A title or total that starts its row is one cell, however many columns it covers."""
        top = self.rows[span.top]
        text, end = top[span.left], (span.right if any(top[: span.left]) else span.left) + 1
        rows = [row for row in self.rows[span.top : span.bottom + 1] if row and text]
        for row in rows:
            row += [""] * (end - len(row))
            row[span.left : end] = [text] * (end - span.left)
        return len(rows) * (end - span.left) > 1


def check_extent(name: str, rows: int, columns: int) -> None:
    """Refuse a sheet whose filled cells reach too far. Calamine stores all that lie between."""
    if rows > limits.MAX_ROWS + HEADER_ROWS:
        raise too_many(name, "rows")
    if columns > limits.MAX_COLUMNS:
        raise too_many(name, "columns")
    if rows * columns > limits.MAX_CELLS:
        raise too_many(name, "cells")


def open_with_calamine(data: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(io.BytesIO(data))


def cell_text(value: Any, number_format: str = "") -> str:
    """A stored value as text, with as much of its number format as bears on its meaning."""
    if value is None or isinstance(value, str):
        if value and "_x" in value:
            return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), value)
        return value or ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return _number_text(value, number_format)
    if isinstance(value, date) and not isinstance(value, datetime):
        value = datetime.combine(value, time())
    if isinstance(value, datetime):
        value = _as_duration(value) or value
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value) - _DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if not isinstance(value, datetime):
        return str(value)
    if value.time() == time() and "h" not in number_format.lower():
        return value.date().isoformat()
    return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")


def _as_duration(moment: datetime) -> timedelta | time | None:
    """Hours past 24 in a cell formatted as a time of day come as a date soon after day zero."""
    if moment <= _DAY_ZERO or moment == _DAY_ZERO_1904:
        return moment.time()
    if moment < _DAY_ZERO_1904:
        # Serials count a 29 February 1900.
        return moment - _DAY_ZERO + timedelta(days=moment >= datetime(1900, 3, 1))
    since = moment - _DAY_ZERO_1904
    return since if since.days <= limits.MAX_DAYS else None


def _number_text(value: float, number_format: str) -> str:
    text = repr(value).removesuffix(".0")
    if not number_format or number_format == "General":
        return text
    if _PADDED.fullmatch(number_format):
        # A car number shown as 00123 is stored as 123.
        return text.zfill(len(number_format))
    as_clock = number_format == "00.00" or (number_format == "0.00" and value > 1 and value % 1)
    if as_clock and value == round(value, 2):
        # A time typed as 8.30 is stored as 8.3.
        return f"{value:0{len(number_format)}.2f}"
    unit, thousands = _unit_in(number_format)
    return f"{repr(value / 1000**thousands).removesuffix('.0')} {unit}" if unit else text


@lru_cache(maxsize=256)
def _unit_in(number_format: str) -> tuple[str, int]:
    """The unit that a format such as `0.0 "mi"` shows, and how often it divides by 1,000."""
    first = _FORMAT_CODES.sub("", number_format.partition(";")[0]).replace("General", "0")
    found = _FORMAT_WITH_UNIT.fullmatch(first.strip())
    unit = found[2].strip() if found else first.rstrip("#0?., ").strip()
    measure = measure_named(unit)
    return (measure.symbol, len(found[1]) if found else 0) if measure else ("", 0)
