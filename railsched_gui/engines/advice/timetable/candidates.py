"""Changes to the trains that the prices say are worth a trial, the most promising first.

Only timings that just make a connection or a due time are looked at, and a sample where those are
many. A heuristic, with no guarantee.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.advice.timetable.drafts import Draft, Drafter
from railsched_gui.engines.advice.timetable.prospects import Prospects
from railsched_gui.engines.advice.timetable.ties import stakes_lost, ties_of
from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Ints
from railsched_gui.model.advice.train_changes import TrainChange, TrainChangeKind, extra_like
from railsched_gui.model.edits.naming import unused_name
from railsched_gui.model.scenario import Train
from railsched_gui.model.scenario.timetable import Leg, Timetable

_MOST_TIMINGS = 64
_KEPT_PER_TRAIN = 3
_MOST_LOOKED_AT = 24
_SHARE_LOST = 0.4
"""Of what is at stake in a broken connection. The cars often find another way."""


class Candidate(NamedTuple):
    """`promise` is the estimated gain, less the estimated loss. The `hopeful` lots might gain."""

    promise: float
    change: TrainChange
    hopeful: list[int]


def best_first(candidates: Iterator[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: -candidate.promise)


def free_legs(drafter: Drafter, draft: Draft, name: str) -> range:
    leeway, span = drafter.leeway, draft.problem.timetable.spans[name]
    return span[leeway.free_from[name] + 1 - len(leeway.day.train_named[name].calls) :]


def present_delays(drafter: Drafter, draft: Draft, name: str) -> list[int]:
    """Those of a train's free legs."""
    change, legs = draft.changes.get(name), len(free_legs(drafter, draft, name))
    return change.delays[drafter.leeway.free_from[name] :][:legs] if change else [0] * legs


class Scout:
    """Finds candidates for one draft. It ends early when the budget does."""

    def __init__(
        self,
        drafter: Drafter,
        draft: Draft,
        prospects: Prospects,
        chance: np.random.Generator,
        budget: Budget,
    ) -> None:
        self.drafter, self.draft, self.prospects, self.budget = drafter, draft, prospects, budget
        self._chance, self._leeway = chance, drafter.leeway

    def retimings(self, reach: dict[str, tuple[int, int]]) -> Iterator[Candidate]:
        """`reach` has the least and the most minutes of delay for each train that may move."""
        ties, names = ties_of(self.draft, self.drafter.worth), list(reach)
        for name in map(names.__getitem__, self._chance.permutation(len(names))):
            if self.budget.spent():
                return
            span = free_legs(self.drafter, self.draft, name)
            legs = self.draft.problem.timetable.legs[span.start : span.stop]
            present = np.array(present_delays(self.drafter, self.draft, name))
            timings = self._timings(legs, present, *reach[name])
            if not len(timings):
                continue
            outlook = self.prospects.outlook(legs, list(span), timings - present)
            lost = stakes_lost(ties.get(name, []), span.start, timings - present)
            promise, kept = outlook.gains - _SHARE_LOST * lost, set[tuple[int, ...]]()
            order = np.lexsort((np.abs(timings).sum(axis=1), -promise.round(1)))
            for row in order[outlook.gains[order] > 0][:_MOST_LOOKED_AT].tolist():
                if tuple(sorted(hopeful := outlook.hopeful(row))) in kept:
                    continue
                change = self._leeway.retiming(name, timings[row].tolist())
                if change and not self.drafter.adds_conflict(self.draft, name, change):
                    kept.add(tuple(sorted(hopeful)))
                    yield Candidate(promise[row], change, hopeful)
                if len(kept) == _KEPT_PER_TRAIN:
                    break

    def extras(self) -> Iterator[Candidate]:
        """Whole trains; they are cut down to the stretch that is used once they are loaded."""
        planned, name = self._leeway.planned, extra_name(self.drafter, self.draft)
        models = _fastest_of_each_kind(planned.trains)
        timetable = Timetable(replace(planned, trains=models))
        for model in map(models.__getitem__, self._chance.permutation(len(models))):
            if self.budget.spent():
                return
            span = timetable.spans[model.name]
            legs = timetable.legs[span.start : span.stop]
            minutes = self._extra_timings(legs)
            delays = minutes[:, None].repeat(len(legs), 1)
            outlook = self.prospects.outlook(legs, [-1] * len(legs), delays)
            order = np.lexsort((minutes, -outlook.gains.round(1)))
            for row in order[outlook.gains[order] > 0][:_KEPT_PER_TRAIN].tolist():
                if change := self._extra(model, name, legs, int(minutes[row])):
                    yield Candidate(outlook.gains[row], change, outlook.hopeful(row))

    def _extra(self, model: Train, name: str, legs: list[Leg], minutes: int) -> TrainChange | None:
        """It starts from the first call that it can still leave."""
        gone = sum(leg.depart + minutes < self._leeway.rest.now for leg in legs)
        if gone == len(legs):
            return None
        new = extra_like(model, name, minutes, range(gone, len(legs)))
        return self._leeway.change(TrainChangeKind.EXTRA, model, new)

    def _timings(self, legs: list[Leg], present: Ints, least: int, most: int) -> Ints:
        """Delays by leg. One leg moves to an event, with the whole train or the fewest others."""
        events = []
        for place, (leg, delay) in enumerate(zip(legs, present.tolist(), strict=True)):
            later = self.prospects.comings(leg.start) - leg.depart + delay
            sooner = np.append(self.prospects.goings(leg.end) - leg.arrive + delay, least)
            events += [(place, x) for x in set(later[(delay < later) & (later <= most)].tolist())]
            events += [
                (place, x) for x in set(sooner[(least <= sooner) & (sooner < delay)].tolist())
            ]
        place, delay = self._sample(np.array(sorted(events), np.int64).reshape(-1, 2)).T[:, :, None]
        moved, numbers = delay - present[place], np.arange(len(legs))
        held = np.where((moved > 0) & (numbers >= place), np.maximum(present, delay), present)
        part = np.where((moved < 0) & (numbers <= place), np.minimum(present, delay), held)
        return np.unique(np.concatenate([part, (present + moved).clip(least, most)]), axis=0)

    def _extra_timings(self, legs: list[Leg]) -> Ints:
        """Minutes later than its model: as cars come in, or as soon as can be."""
        now, found = self._leeway.rest.now, []
        for by_train in (False, True):
            times = [
                np.maximum(self.prospects.comings(leg.start, by_train), now) - leg.depart
                for leg in legs
            ]
            found.append(self._sample(np.unique(np.concatenate(times))))
        minutes = np.unique(np.concatenate(found))
        return np.unique(minutes + (minutes == 0))

    def _sample(self, rows: Ints) -> Ints:
        return (
            rows if len(rows) <= _MOST_TIMINGS else self._chance.permutation(rows)[:_MOST_TIMINGS]
        )


def extra_name(drafter: Drafter, draft: Draft) -> str:
    """One that no train has, and no disruption or override still speaks of."""
    request = drafter.leeway.request
    taken = {*request.scenario.train_named, *drafter.leeway.planned.train_named, *draft.changes}
    taken |= {each.subject for each in request.operations.disruptions}
    return unused_name(taken | {each.train for each in request.operations.overrides}, "Extra 1")


def _fastest_of_each_kind(trains: tuple[Train, ...]) -> tuple[Train, ...]:
    def minutes(train: Train) -> tuple[int, str]:
        return (train.calls[-1].arrive or 0) - (train.calls[0].depart or 0), train.name

    fastest: dict[object, Train] = {}
    for train in sorted(trains, key=minutes):
        calls = tuple(call._replace(arrive=None, depart=None) for call in train.calls)
        fastest.setdefault((train.capacity, train.takes, train.refuses, calls), train)
    return tuple(fastest.values())
