"""Puts imported records among those that a table already has, and sets its date and units."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date
from enum import StrEnum
from itertools import count
from typing import Any, NamedTuple

from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.base.units import Units
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Call, Track, Train
from railsched_gui.model.scenario.calls import (
    Calls,
    limits_given_once,
    limits_spelt_out,
    onward_limits,
)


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


def with_units(document: Document, units: Units) -> Document:
    """Only the showing changes: every length and weight stays what it is."""
    if units == document.scenario.units:
        return document
    return replace(document, scenario=replace(document.scenario, units=units))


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
            records[found] = _replacing(present[found], record, not_given)
            places.append(found)
            replaced.add(found)
    return Merged(tuple(records), tuple(places), len(replaced))


def _replacing(old: Any, new: Any, not_given: Collection[str]) -> Any:
    kept = {f: getattr(old, f) for f in new._fields if f == "name" or f in not_given}
    if isinstance(new, Train):
        kept["calls"] = _replacing_calls(old.calls, new.calls, not_given)
    return new._replace(**kept)


def _replacing_calls(old: Calls, new: Calls, not_given: Collection[str]) -> Calls:
    """Where calls come or go, a limit that held from one of them on still holds where it did."""
    rerouted = [call.station for call in old] != [call.station for call in new]
    visits = _by_visit(limits_spelt_out(old) if rerouted else old)
    calls: list[Call] = []
    for visit, call in _by_visit(new).items():
        if old and not calls and visit not in visits:
            visits[visit] = call._replace(**onward_limits(old[0]))
        calls.append(_replacing(visits.get(visit, call), call, not_given))
    return limits_given_once(calls) if rerouted else tuple(calls)


def _by_visit(calls: Sequence[Call]) -> dict[tuple[str, int], Call]:
    """A train's second call at a station takes the place of its second there before."""
    visits: defaultdict[str, Iterator[int]] = defaultdict(count)
    return {(call.station, next(visits[call.station])): call for call in calls}
