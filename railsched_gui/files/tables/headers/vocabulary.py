"""Which column of a table each header means."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from railsched_gui.files.tables.headers.measures import (
    Measure,
    Quantity,
    measure_named,
    split_measure,
)
from railsched_gui.files.tables.headers.words import (
    ENGLISH,
    entries_by_key,
    header_key,
    keys_in,
    languages,
    words_in,
)
from railsched_gui.model.base.columns import CellKind, Column, Table

# Columns that only some layouts have. `layouts` turns them into the table's own.
_LAYOUT_COLUMNS = {
    "stations": {"latitude": "Latitude", "longitude": "Longitude", "position": "Lat., long."},
    "tracks": {"unit": "Unit"},
    "trains": {
        "from": "From",
        "to": "To",
        "time": "Time",
        "date": "Date",
        "day": "Day",
        "month": "Month",
        "year": "Year",
        "pass": "Passing time",
        "event": "Arrival or departure",
        "sequence": "Order of calls",
        "unit": "Unit",
        "stop": "One of its stops",
        "stop_time": "That stop's time",
        "train_times": "A train's times",
        "station_times": "A station's times",
    },
    "jobs": {
        "date": "Date",
        "day": "Day",
        "month": "Month",
        "year": "Year",
        "car_initial": "Car initial",
        "car_number": "Car number",
        "quantity": "Quantity",
        "car_load": "Load of one car",
        "unit": "Unit",
    },
}
_ENDINGS = {
    CellKind.TIME: ("time", "at", "by", "from", "hhmm", "datetime", "timehhmm"),
    CellKind.YES_NO: ("yesno", "yn"),
}
_QUANTITY_BY_ENDING = {
    "km": Quantity.LENGTH,
    "m": Quantity.LENGTH,
    "t": Quantity.WEIGHT,
    "load": Quantity.WEIGHT,
    "min": Quantity.DURATION,
    "cars": Quantity.CARS,
    "capacity": Quantity.CARS,
}
# A count of cars that is given in another quantity is another column.
IN_OTHER_QUANTITY = {
    ("capacity", Quantity.WEIGHT): "max_weight_t",
    ("capacity", Quantity.LENGTH): "max_length_m",
    ("max_cars", Quantity.WEIGHT): "max_weight_t",
    ("max_cars", Quantity.LENGTH): "max_length_m",
    ("max_length_m", Quantity.CARS): "max_cars",
    ("cars", Quantity.WEIGHT): "quantity",
    ("cars", Quantity.OTHER): "quantity",
    ("quantity", Quantity.CARS): "cars",
}
_FURTHER_RANK = 1000
_FOREIGN_RANK = 2000
_LOOSE_RANK = 2000
_TRANSLATIONS = re.compile(r"[/|\n()]| - ")


class Meaning(NamedTuple):
    """The lowest `rank` wins when several headers mean one column."""

    column: str
    rank: int
    measure: Measure | None = None


@cache
def file_columns(table: Table) -> dict[str, Column]:
    """By name, the table's own columns and then those that only some layouts have."""
    dates = {f"{c.name}_date": f"{c.title} date" for c in table.columns if c.kind is CellKind.TIME}
    others = dates | _LAYOUT_COLUMNS.get(table.name, {})
    own = {column.name: column for column in table.columns}
    return own | {name: Column(name, "", label=others[name]) for name in others if name not in own}


@cache
def _vocabulary(table: Table) -> dict[str, Meaning]:
    words = {header_key(column.name): Meaning(column.name, 0) for column in table.columns}
    for name in _LAYOUT_COLUMNS.get(table.name, ()):
        for rank, key in enumerate(keys_in(ENGLISH, table.name, name), 1):
            words.setdefault(key, Meaning(name, rank))
    for column in table.columns:
        keys = map(header_key, (column.name, column.title, *column.synonyms))
        for key, found in _spellings(column, keys, 1, ENGLISH):
            words.setdefault(key, found)
    for language in languages():
        first = _FURTHER_RANK if language == ENGLISH else _FOREIGN_RANK
        for column in file_columns(table).values():
            further = keys_in(language, table.name, column.name)
            for key, found in _spellings(column, further, first, language):
                words.setdefault(key, found)
    return words


def _spellings(
    column: Column, keys: Iterable[str], first_rank: int, language: str
) -> Iterator[tuple[str, Meaning]]:
    """Each key alone, and for a time joined to the language's words for date and time."""
    joined = {"date": f"{column.name}_date", "time": column.name}
    links = ["", *keys_in(language, "words", "of")]
    for rank, key in enumerate(keys, first_rank):
        for ending in ("", *_ENDINGS.get(column.kind, column.units)):
            yield key + header_key(ending), Meaning(column.name, rank)
        for entry, name in joined.items() if column.kind is CellKind.TIME else ():
            for word in keys_in(language, "words", entry):
                for link in links:
                    yield key + link + word, Meaning(name, rank)
                    yield word + link + key, Meaning(name, rank)


def quantity_of(column: str) -> Quantity | None:
    return _QUANTITY_BY_ENDING.get(column.rpartition("_")[2])


def meaning(header: str, table: Table) -> Meaning | None:
    return _meaning(header, _vocabulary(table), file_columns(table))


def _loosely(name: str, words: dict[str, Meaning], columns: dict[str, Column]) -> Meaning | None:
    """Without words that add nothing, as in `Arrival (local)`; or in two languages at once."""
    roles, said = entries_by_key("words"), words_in(name)
    if len(said) < 2:
        return None
    needed = [word for word in said if roles.get(word) not in ("of", "neutral")]
    found = words.get("".join(needed))
    if not found and said[-1] in entries_by_key("prepositions"):
        found = words.get("".join(said[:-1]))
        found = found if found and columns[found.column].kind is CellKind.TIME else None
    if not found:
        parts = [words.get(key) for key in map(header_key, _TRANSLATIONS.split(name[:100])) if key]
        agreed = len(parts) > 1 and len({part and part.column for part in parts}) == 1
        found = parts[0] if agreed else None
    return found and found._replace(rank=found.rank + _LOOSE_RANK)


def _meaning(header: str, words: dict[str, Meaning], columns: dict[str, Column]) -> Meaning | None:
    found = words.get(header_key(header))
    name, measure = split_measure(header)
    if measure is None:
        return found or _loosely(header, words, columns)
    whole, key = found is not None, header_key(name)
    found = found or words.get(key) or _loosely(name, words, columns)
    if found is None:
        # Words such as Net and Route say what is meant only together with a unit.
        meant = entries_by_key("amounts").get(key, "") if key else "quantity"
        is_load = measure.quantity in (Quantity.WEIGHT, Quantity.OTHER)
        if meant not in columns or is_load != (meant == "quantity"):
            return None
        found = Meaning(meant, _LOOSE_RANK)
    column = IN_OTHER_QUANTITY.get((found.column, measure.quantity), found.column)
    if column in columns and (column == "quantity" or quantity_of(column) is measure.quantity):
        return Meaning(column, found.rank, measure)
    return found if whole else None


def meanings(row: Sequence[str], table: Table) -> list[Meaning | None]:
    """Among other cells, a lone word of another language is chance: a station may be called A."""
    words, columns = _vocabulary(table), file_columns(table)
    found = [_meaning(header, words, columns) if header else None for header in row[:300]]
    known = {each for each in found if each}
    if len(known) == 1 and known.pop().rank >= _FOREIGN_RANK:
        filled = [(text, each) for text, each in zip(row, found, strict=False) if text.strip()]
        if filled[0][1] is None or len(filled[0][0].strip()) < 3:
            return [None] * len(found)
    return found


def recognised(row: Sequence[str], table: Table) -> int:
    """How many of the table's columns this row names."""
    return len({found.column for found in meanings(row, table) if found})


def table_titled(title: str) -> str | None:
    """The name of the scenario's table that a sheet or file with this title holds."""
    return entries_by_key("tables").get(header_key(title))


class NearMiss(NamedTuple):
    """A header that `is_slip` of the pen hides no unit, so the column's plain name is safe."""

    column: Column
    is_slip: bool


def near_miss(header: str, table: Table, absent: Sequence[Column]) -> NearMiss | None:
    """The absent column that an unknown header was probably meant to be."""
    columns = {column.name: column for column in absent}
    columns |= {f"{column.name}_date": column for column in absent}
    words = {
        key: columns[found.column]
        for key, found in _vocabulary(table).items()
        if found.column in columns
        and (found.rank < _FURTHER_RANK or columns[found.column].required)
    }
    key = header_key(header)
    if meaning(header, table):
        return None
    for bare in (re.sub(r"[(\[].*", "", header[:100]), split_measure(header)[0]):
        if header_key(bare) in words:
            return NearMiss(words[header_key(bare)], False)
    close = get_close_matches(key, words, 1, 0.82) or [w for w in words if sorted(w) == sorted(key)]
    if not close:
        return None
    word, column = close[0], words[close[0]]
    plain = word in map(header_key, (column.name, *column.synonyms)) and not measure_named(word)
    return NearMiss(column, plain and len(key) <= len(word) + (not column.held))
