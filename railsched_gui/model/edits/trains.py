"""Edits to the timetable."""

from dataclasses import replace

from railsched_gui.model import limits
from railsched_gui.model.calls import shifted, times_of
from railsched_gui.model.document import Document
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Train


def train_named(document: Document, name: str) -> Train:
    train = document.scenario.train_named.get(name)
    if train is None:
        raise EditRefused(f"There is no train {name}.")
    return train


def shift_train(document: Document, name: str, minutes: int) -> Document:
    """Run a train later or, by a negative number, earlier, keeping its running times."""
    old = train_named(document, name)
    return _swapped(document, old, _in_range(old._replace(calls=shifted(old.calls, minutes))))


def _in_range(train: Train) -> Train:
    times = times_of(train.calls)
    if min(times, default=0) < 0:
        raise EditRefused(f"Train {train.name} would leave before day 1 begins. Run it later.")
    if max(times, default=0) > limits.MAX_MINUTES:
        raise EditRefused(f"Train {train.name} would run past day {limits.MAX_DAYS:,}.")
    return train


def _swapped(document: Document, old: Train, new: Train) -> Document:
    trains = tuple(new if train is old else train for train in document.scenario.trains)
    return replace(document, scenario=replace(document.scenario, trains=trains))
