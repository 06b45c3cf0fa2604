"""Puts imported records among those that a table already has, and dates the scenario."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from enum import StrEnum
from typing import Any, NamedTuple

from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Track


class Merge(StrEnum):
    ADD = "add"
    REPLACE_BY_NAME = "replace by name"
    REPLACE_ALL = "replace all"


class Merged(NamedTuple):
    """`places[i]` is where the i-th imported record is among the `records`."""

    records: tuple[Any, ...]
    places: tuple[int, ...]
    replaced: int


def with_start_date(document: Document, day: date | None) -> Document:
    if day == document.scenario.start_date:
        return document
    return replace(document, scenario=replace(document.scenario, start_date=day))


def merge(
    present: Sequence[Any], imported: Sequence[Any], how: Merge, not_given: Collection[str] = ()
) -> Merged:
    """A record that replaces another keeps its name, and its fields that were `not_given`."""
    records = [] if how is Merge.REPLACE_ALL else list(present)
    unclaimed: dict[str, int] = {}
    if how is Merge.REPLACE_BY_NAME:
        for place, record in enumerate(present):
            if isinstance(record, Track) and not record.oneway:
                unclaimed.setdefault(Track(record.end, record.start, record.km).name, place)
            unclaimed.setdefault(record.name, place)
    names, places, replaced = Names(unclaimed), [], set()
    for record in imported:
        found = unclaimed.get(names.match(record.name) or "") if unclaimed else None
        if found is None or found in replaced:
            places.append(len(records))
            records.append(record)
        else:
            kept = (field for field in record._fields if field == "name" or field in not_given)
            records[found] = record._replace(**{f: getattr(present[found], f) for f in kept})
            places.append(found)
            replaced.add(found)
    return Merged(tuple(records), tuple(places), len(replaced))
