"""Finds the header row, and which column of the table each header means."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from railsched_gui.files.tables.grid import Grid
from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.base.typed_text import name_key

HEADER_ROWS = 40

_UNITS = {
    CellKind.TIME: ("time", "at", "by", "from", "hhmm", "datetime", "timehhmm", "date", "day"),
    CellKind.YES_NO: ("yesno", "yn"),
}


class Layout(NamedTuple):
    """`header` is an index into the rows, or None. `targets` names each file column's meaning.

    A column that is not read has the target "". A layout that the user has `confirmed` is not
    questioned.
    """

    header: int | None
    targets: tuple[str, ...]
    confirmed: bool = False


def header_key(header: str) -> str:
    """What spellings of one header share: its letters and digits, in lower case."""
    return re.sub(r"[\W_]+", "", name_key(header[:100]).replace("(optional)", ""))


def names_a_day(header: str) -> bool:
    return header_key(header).endswith(("date", "day"))


@cache
def _vocabulary(table: Table) -> dict[str, tuple[Column, int]]:
    """Each header's column and rank; the lowest rank wins when several headers mean one column."""
    words: dict[str, tuple[Column, int]] = {}
    for column in table.columns:
        words[header_key(column.name)] = column, 0
    for column in table.columns:
        units = _UNITS.get(column.kind, column.units)
        for rank, word in enumerate((column.name, column.title, *column.synonyms), 1):
            for unit in ("", *units):
                words.setdefault(header_key(word) + unit, (column, rank))
    return words


def recognised(row: Sequence[str], table: Table) -> int:
    """How many of the table's columns this row names."""
    words = _vocabulary(table)
    return len({words[key][0].name for key in map(header_key, row[:300]) if key in words})


def find_layout(grid: Grid, table: Table) -> Layout:
    """Without a header row, the columns are presumed to be in the table's own order."""
    top = grid.rows[:HEADER_ROWS]
    scores = [recognised(row, table) for row in top]
    width = max(map(len, top), default=0)
    if not any(scores):
        names = [column.name for column in table.columns]
        return Layout(None, tuple((names + [""] * width)[:width]))
    header = scores.index(max(scores))
    return Layout(header, _targets([*top[header], *[""] * (width - len(top[header]))], table))


def _targets(headers: Sequence[str], table: Table) -> tuple[str, ...]:
    words = _vocabulary(table)
    keys = [header_key(header) for header in headers]
    # A time may come as two columns, Due Date and Due Time, so each has its own winner.
    best: dict[tuple[str, bool], str] = {}
    for key in sorted((key for key in keys if key in words), key=lambda key: words[key][1]):
        column = words[key][0]
        best.setdefault((column.name, column.kind is CellKind.TIME and names_a_day(key)), key)
    return tuple(words[key][0].name if key in best.values() else "" for key in keys)


def near_miss(header: str, table: Table, absent: Sequence[Column]) -> Column | None:
    """The absent column that an unknown header was probably meant to be."""
    words = {key: column for key, (column, _) in _vocabulary(table).items() if column in absent}
    key = header_key(header)
    if key in _vocabulary(table):
        return None
    without_unit = header_key(re.sub(r"[(\[].*", "", header[:100]))
    if without_unit in words:
        return words[without_unit]
    close = get_close_matches(key, words, 1, 0.82) or [w for w in words if sorted(w) == sorted(key)]
    return words[close[0]] if close else None


def likeliest_table(grid: Grid, tables: Sequence[Table]) -> Table:
    """The table that the headers fit best; the file's or sheet's name settles a tie."""

    def fit(table: Table) -> tuple[bool, int, bool]:
        layout = find_layout(grid, table)
        found = set(layout.targets) - {""} if layout.header is not None else set()
        complete = all(column.name in found for column in table.columns if column.required)
        return complete, len(found), table.noun in grid.name.lower()

    return max(tables, key=fit)
