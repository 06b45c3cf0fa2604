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
from railsched_gui.model.edits.references import all_renamed, names_replaced, runs_mentioned
from railsched_gui.model.scenario import Call, Track, Train
from railsched_gui.model.scenario.calls import (
    Calls,
    limits_given_once,
    limits_spelt_out,
    onward_limits,
)
from railsched_gui.model.scenario.week import run_name

_TIMES = ("arrive", "depart")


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
    scenario = replace(document.scenario, start_date=day)
    # Runs are named by their weekdays, which follow the start date.
    names = {
        ref: run_name(ref.kind, run, scenario.almanac)
        for ref, run in runs_mentioned(document).items()
    }
    return replace(
        all_renamed(document, names) if names else document,
        scenario=names_replaced(scenario, names),
    )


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
    times = [name for name in _TIMES if name not in not_given]
    if len(times) == 1:
        new = _with_other_times(old, new, times[0])
        not_given = set(not_given).difference(_TIMES)
    if _names_only_some(old, new, len(times)):
        new = tuple((_by_visit(old) | _by_visit(new)).values())
    rerouted = [call.station for call in old] != [call.station for call in new]
    visits = _by_visit(limits_spelt_out(old) if rerouted else old)
    calls: list[Call] = []
    for visit, call in _by_visit(new).items():
        if old and not calls and visit not in visits:
            visits[visit] = call._replace(**onward_limits(old[0]))
        calls.append(_replacing(visits.get(visit, call), call, not_given))
    return limits_given_once(calls) if rerouted else tuple(calls)


def _names_only_some(old: Calls, new: Calls, time_columns: int) -> bool:
    """Whether the rows change the calls that they name and leave the others, or are the route."""
    if not new or not time_columns:
        return True
    if not _by_visit(new).keys() <= _by_visit(old).keys():
        return False
    ends = new[0].station == old[0].station and new[-1].station == old[-1].station
    return len(new) == 1 or (time_columns == 1 and not ends)


def _with_other_times(old: Calls, new: Calls, given: str) -> Calls:
    before = _by_visit(old)
    calls = [
        _retimed(before[visit], call, given) if visit in before else call
        for visit, call in _by_visit(new).items()
    ]
    return tuple(calls)


def _retimed(was: Call, call: Call, given: str) -> Call:
    """With one time a call, a stand keeps its other end, unless the new time has passed that."""
    time = call.arrive if call.depart is None else call.depart
    if time is None:
        return call._replace(arrive=was.arrive, depart=was.depart)
    arrive, depart = (time, was.depart) if given == "arrive" else (was.arrive, time)
    if was.arrive is None or was.depart is None:
        # A train's end stays one, unless the rows carry the train on beyond it.
        arrive = None if was.arrive is None and None in (call.arrive, call.depart) else time
        depart = None if was.depart is None and None in (call.arrive, call.depart) else time
    elif was.arrive == was.depart or (arrive or 0) > (depart or 0):
        arrive = depart = time
    return call._replace(arrive=arrive, depart=depart)


def _by_visit(calls: Sequence[Call]) -> dict[tuple[str, int], Call]:
    """A train's second call at a station takes the place of its second there before."""
    visits: defaultdict[str, Iterator[int]] = defaultdict(count)
    return {(call.station, next(visits[call.station])): call for call in calls}
