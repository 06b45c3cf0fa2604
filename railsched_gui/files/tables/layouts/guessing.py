"""Columns that no usual header names, but whose cells show what they are."""

import re
from collections.abc import Sequence

from railsched_gui.files.tables.cells import clean
from railsched_gui.files.tables.grid import Grid
from railsched_gui.files.tables.headers import file_columns, meaning, near_miss
from railsched_gui.files.tables.headers.measures import Quantity, measure_named
from railsched_gui.files.tables.headers.words import entries_by_key, header_key, words_in
from railsched_gui.files.tables.layouts.dates import is_date, is_weekday
from railsched_gui.files.tables.layouts.layout import Layout, headers_of
from railsched_gui.files.tables.layouts.translating import in_english
from railsched_gui.model.base.columns import CellKind, Table

SAMPLE = 200

_HAS_CLOCK = re.compile(r"(?:.* )?\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?|\d{4}-\d\d-\d\dT.*", re.I)
_EVENTS = {"arrival", "departure", "passing", "stopping"}


def guess_by_content(grid: Grid, table: Table, layout: Layout) -> Layout:
    """Where two columns could be the same thing, neither is taken for it."""
    first = 0 if layout.header is None else layout.header + 1
    rows, targets = grid.rows[first : first + SAMPLE], list(layout.targets)
    guesses = {}
    for place, header in enumerate(headers_of(grid, layout)):
        if not targets[place] and (values := filled_cells(rows, place)):
            beside = targets[place - 1] if place else ""
            guesses[place] = _guess(header, values, table, beside, targets)
    for place, guess in guesses.items():
        sole = guess not in layout.targets and list(guesses.values()).count(guess) == 1
        if guess in file_columns(table) and (sole or guess == "unit"):
            targets[place] = guess
    return layout._replace(targets=tuple(targets))


def filled_cells(rows: Sequence[Sequence[str]], place: int) -> set[str]:
    return {clean(row[place]) for row in rows if place < len(row)} - {"", "-"}


def holds_days(header: str, values: set[str]) -> bool:
    """Dates, weekdays, or small numbers under a header that speaks of a day."""
    if all(_is_date(header, text) or is_weekday(in_english(text)) for text in values):
        return True
    named = "day" in map(entries_by_key("calendar").get, words_in(header))
    return named and all(re.fullmatch(r"\+?\d\d?", text) for text in values)


def _is_date(header: str, text: str) -> bool:
    """Digits alone, as in 20260302, are a date only if the header says so."""
    if text.isdecimal():
        said = "date" in map(entries_by_key("words").get, words_in(header))
        return said and is_date(f"{text} 0:00")
    return is_date(in_english(text))


def _guess(header: str, values: set[str], table: Table, beside: str, taken: Sequence[str]) -> str:
    roles = set(map(entries_by_key("words").get, words_in(header)))
    measures = set(map(measure_named, values))
    if all(m and m.quantity in (Quantity.LENGTH, Quantity.WEIGHT) for m in measures):
        # A lone T or M may as well be a type of car.
        follows_amount = beside in ("km", "quantity") or beside.endswith(("_m", "_t"))
        return "unit" if "unit" in roles or (follows_amount and values - {"T", "M"}) else ""
    events = {entries_by_key("words").get(header_key(text)) for text in values}
    if table.name == "trains" and events <= _EVENTS and len(events) > 1:
        return "event"
    timed = [column for column in table.columns if column.kind is CellKind.TIME]
    absent = [column for column in timed if column.name not in taken]
    if "aside" in roles or meaning(header, table) or near_miss(header, table, absent):
        return ""
    times = {column.name for column in timed}
    named = times.intersection(
        found.column
        for word in words_in(header)
        if len(word) > 2 and (found := meaning(word, table))
    )
    if holds_days(header, values):
        if len(named) == 1:
            return f"{named.pop()}_date"
        plain = "date" in roles or len(words_in(header)) == 1
        if plain and table.name == "trains" and not any(name.endswith("date") for name in taken):
            return "date" if all(_is_date(header, text) for text in values) else "day"
    elif len(named) == 1 and table.name == "jobs" and all(map(_HAS_CLOCK.fullmatch, values)):
        return named.pop()
    return ""
