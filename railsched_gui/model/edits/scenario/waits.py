"""Making trains wait for one another on single track."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.week import singled_out
from railsched_gui.model.operations import Disruption, DisruptionKind, Operations
from railsched_gui.model.operations.disruptions import at_call, running_scenario
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.calls import with_time
from railsched_gui.model.scenario.week import entered_as, runs_of
from railsched_gui.model.single_track.records import Wait


def with_waits(document: Document, waits: Sequence[Wait]) -> Document:
    """In a day that has begun or is disrupted they are delays; otherwise the timetable changes.

    A train whose runs all wait alike keeps its running days. Other runs come to stand alone.
    """
    by_train: dict[str, list[Wait]] = defaultdict(list)
    for wait in sorted(waits):
        by_train[wait.train].append(wait)
    scenario, operations = document.scenario, document.operations
    if operations.now is None and not operations.disruptions:
        return replace(document, scenario=_retimed(scenario, by_train))
    planned, delays = document.planned, []
    for name, its_waits in by_train.items():
        alone = replace(planned, trains=(planned.train_named[name],), jobs=())
        delays += _delays(alone, operations, its_waits)
    disruptions = (*operations.disruptions, *delays)
    return replace(document, operations=operations._replace(disruptions=disruptions))


def _delays(alone: Scenario, operations: Operations, waits: list[Wait]) -> list[Disruption]:
    """A delay may bring the train to a closed track, which then holds it by itself."""
    added: list[Disruption] = []
    for wait in waits:
        so_far = operations._replace(disruptions=(*operations.disruptions, *added))
        calls = running_scenario(alone, so_far).trains[0].calls
        if (minutes := wait.depart - (calls[wait.call].depart or 0)) > 0:
            delay = Disruption(DisruptionKind.DELAY, wait.train, amount=minutes)
            added.append(at_call(delay, calls, wait.call))
    return added


def _retimed(scenario: Scenario, by_train: dict[str, list[Wait]]) -> Scenario:
    def daily(run: str) -> tuple[tuple[int, int], ...]:
        return tuple((wait.call, wait.minutes) for wait in by_train.get(run, ()))

    changes = {}
    for name in by_train:
        entered = entered_as(scenario, Ref(Kind.TRAIN, name))
        alike = len(set(map(daily, runs_of(scenario, entered)))) == 1
        changes[entered.name if alike else name] = daily(name)
    scenario = singled_out(scenario, (Ref(Kind.TRAIN, name) for name in changes))
    trains = (_waiting(train, changes.get(train.name, ())) for train in scenario.trains)
    return replace(scenario, trains=tuple(trains))


def _waiting(train: Train, waits: Sequence[tuple[int, int]]) -> Train:
    for call, minutes in waits:
        depart = (train.calls[call].depart or 0) + minutes
        train = train._replace(calls=with_time(train.calls, call, "depart", depart, carry=True))
    return train
