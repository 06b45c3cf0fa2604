"""Edits to the timetable."""

from collections.abc import Iterable
from dataclasses import replace

from railsched_gui.model.base import limits
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import name_after, unused_names
from railsched_gui.model.edits.records import checked_name, rename
from railsched_gui.model.edits.week import alone, restore
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.calls import (
    drawn_routes,
    passings,
    shifted,
    stopping_at,
    times_of,
)
from railsched_gui.model.scenario.week import on_day, run_named

MOST_REPEATS = 1000


def next_train_name(scenario: Scenario) -> str:
    return name_after([train.name for train in scenario.trains], "Train 1")


def train_named(document: Document, name: str) -> Train:
    """A train as it was entered, or one run of it."""
    train = document.scenario.train_named.get(name) or document.planned.train_named.get(name)
    if train is None:
        raise EditRefused(f"There is no train {name}.")
    return train


def add_train(document: Document, train: Train) -> Document:
    name = checked_name(Kind.TRAIN, train.name, document.scenario.train_named)
    return _added(document, [train._replace(name=name)])


def change_train(document: Document, name: str, train: Train) -> Document:
    """Put `train` in the place of the one with this name. It may be half-finished."""
    if train == train_named(document, name):
        return document
    document = alone(document, [Ref(Kind.TRAIN, name)])
    old = train_named(document, name)
    document = _swapped(document, old, _in_range(train._replace(name=name)))
    return rename(document, Ref(Kind.TRAIN, name), train.name)


def repeat_train(document: Document, name: str, every: int, times: int) -> Document:
    """Add `times` copies, each `every` minutes after the one before."""
    train = train_named(document, name)
    if every < 1:
        raise EditRefused("The copies would all leave together. Give at least a minute between.")
    if not 1 <= times <= MOST_REPEATS:
        raise EditRefused(f"Ask for between 1 and {MOST_REPEATS:,} more trains.")
    names = unused_names(set(document.scenario.train_named), [name] * times)
    copies = (
        train._replace(name=copy, calls=shifted(train.calls, number * every))
        for number, copy in enumerate(names, 1)
    )
    return _added(document, copies)


def trains_passing(scenario: Scenario, station: str) -> list[str]:
    routes = drawn_routes(scenario)
    return [
        train.name
        for train in scenario.trains
        if any(passing.station == station for passing in passings(routes, train.calls))
    ]


def stop_trains_at(document: Document, station: str) -> Document:
    """Every train that runs through the station calls there, at the time it passed."""
    routes, trains = drawn_routes(document.scenario), []
    for train in document.scenario.trains:
        calls = train.calls
        for passing in reversed(passings(routes, calls)):
            if passing.station == station:
                calls = stopping_at(calls, passing)
        trains.append(train if calls is train.calls else train._replace(calls=calls))
    return _with_trains(document, trains)


def shift_train(document: Document, name: str, minutes: int) -> Document:
    """Run a train later or, by a negative number, earlier, keeping its running times.

    Given the name of one run, it moves that run alone.
    """
    if minutes:
        document = alone(document, [Ref(Kind.TRAIN, name)])
    old = train_named(document, name)
    return _swapped(document, old, _in_range(old._replace(calls=shifted(old.calls, minutes))))


def offset_from_train(scenario: Scenario, name: str) -> int:
    """How much later a run is than its train's others; 0 unless it differs in just that."""
    run, own = run_named(scenario, Kind.TRAIN, name), scenario.train_named.get(name)
    if run is None or own is None:
        return 0
    usual = on_day(scenario.train_named[run.of], run.day, scenario.almanac)
    minutes = min(times_of(own.calls), default=0) - min(times_of(usual.calls), default=0)
    return minutes if own == usual._replace(calls=shifted(usual.calls, minutes)) else 0


def shift_all_like(document: Document, name: str) -> Document:
    """Move a train's runs by as much as this one was moved, which is then like them again."""
    run, minutes = (
        run_named(document.scenario, Kind.TRAIN, name),
        offset_from_train(document.scenario, name),
    )
    if run is None or not minutes:
        raise EditRefused(f"{name} has changed since. Retime the train in the Trains table.")
    return shift_train(restore(document, Kind.TRAIN, run), run.of, minutes)


def _in_range(train: Train) -> Train:
    times = times_of(train.calls)
    if min(times, default=0) < 0:
        raise EditRefused(f"Train {train.name} would leave before day 1 begins. Run it later.")
    if max(times, default=0) > limits.MAX_MINUTES:
        raise EditRefused(f"Train {train.name} would run past day {limits.MAX_DAYS:,}.")
    return train


def _added(document: Document, trains: Iterable[Train]) -> Document:
    return _with_trains(document, [*document.scenario.trains, *map(_in_range, trains)])


def _swapped(document: Document, old: Train, new: Train) -> Document:
    return _with_trains(document, (new if t is old else t for t in document.scenario.trains))


def _with_trains(document: Document, trains: Iterable[Train]) -> Document:
    return replace(document, scenario=replace(document.scenario, trains=tuple(trains)))
