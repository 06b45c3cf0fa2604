"""Timetables on trial, each with a plan for the rest of the day that fits it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from railsched_gui.engines.advice.timetable.leeway import Leeway
from railsched_gui.engines.advice.timetable.reloading import MOST_EXCHANGES, reloaded
from railsched_gui.engines.advice.timetable.worth import Worth
from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import (
    Flow,
    Itinerary,
    Problem,
    build_problem,
    with_trains,
)
from railsched_gui.engines.dispatch.optimiser.appraisal import appraise
from railsched_gui.engines.dispatch.optimiser.search import optimise
from railsched_gui.model.advice.train_changes import TrainChange
from railsched_gui.model.document import Request
from railsched_gui.model.operations.past import alighting_call, boarding_call
from railsched_gui.model.plan import Figures, Part, Plan, Status, figures_of
from railsched_gui.model.scenario.loads import car_of

_SMALL = 120_000
"""Lots times legs up to which a linear program is quick enough to judge a single change."""


@dataclass(frozen=True, eq=False)
class Draft:
    """`changes` go by the name of the new train."""

    changes: Mapping[str, TrainChange]
    problem: Problem
    flows: list[Flow]

    @cached_property
    def score(self) -> tuple[float, ...]:
        return self.problem.score(self.flows)


class Drafter:
    """Makes drafts from the `start`, which is the timetable and the plan as they are."""

    def __init__(self, request: Request, plan: Plan) -> None:
        self.leeway = Leeway(request)
        self._rest = rest = self.leeway.rest
        problem = build_problem(rest.scenario, rest.settings, rest.terms, rest.rest_of(plan.parts))
        self._cars = [car_of(rest.scenario.job_named[lot.name]) for lot in problem.lots]
        flows, problem = list(problem.present), replace(problem, present=())
        self.worth = Worth(problem, flows)
        if Ledger(problem, flows).overloaded:
            flows = reloaded(problem, self.worth, [], flows, ())
        self.start = Draft({}, problem, flows)
        self.is_small = len(problem.lots) * len(problem.leg_train) <= _SMALL

    def changed(
        self, draft: Draft, name: str, change: TrainChange | None, hopeful: Iterable[int] = ()
    ) -> Draft:
        """With one train changed, or with None as it was. `hopeful` lots might gain by it."""
        changes = {train: each for train, each in draft.changes.items() if train != name}
        trains = dict(draft.problem.scenario.train_named)
        if change:
            changes[name], trains[name] = change, self.leeway.posed(change.runs)
        elif was := self._rest.scenario.train_named.get(name):
            trains[name] = was
        else:
            del trains[name]
        problem = with_trains(draft.problem, tuple(trains.values()), self._cars)
        kept, doubtful, riders = _carried_over(draft, problem, name)
        flows = reloaded(problem, self.worth, kept, doubtful, [*riders, *hopeful])
        return Draft(changes, problem, flows)

    def gaining_as_things_are(self, lots: list[int]) -> set[int]:
        """Those of some lots whose cars are moved for the better with no train changed."""
        problem, flows, gaining = self.start.problem, self.start.flows, set[int]()
        for first in range(0, len(lots), MOST_EXCHANGES):
            some = lots[first : first + MOST_EXCHANGES]
            moved = set(reloaded(problem, self.worth, flows, [], some)).difference(flows)
            gaining |= {flow.lot for flow in moved}.intersection(some)
        return gaining

    def adds_conflict(self, draft: Draft, name: str, change: TrainChange | None) -> bool:
        runs = change.runs if change else self.leeway.day.train_named.get(name)
        return runs is not None and self.leeway.adds_conflict(draft.changes, runs)

    def replanned(self, draft: Draft, rival: Draft, budget: Budget, ties: bool = False) -> Draft:
        """With all its cars planned anew, if that might beat a rival or, with `ties`, equal it.

        A tie is sought by the whole optimiser, unless the linear bound rules one out.
        """
        problem, worth = draft.problem, self.worth
        wanted = worth.as_priced(rival.problem, rival.flows) + (not ties)
        flows, hopeless = appraise(problem, draft.flows, worth.priced, wanted, budget)
        if flows is not None and (other := replace(draft, flows=flows)).score > draft.score:
            draft = other
        if ties and not hopeless and draft.score < rival.score:
            solution = optimise(problem, draft.flows, budget, lambda _: None)
            return replace(draft, flows=solution.flows)
        return draft

    def parts(self, draft: Draft) -> tuple[Part, ...]:
        """The itineraries over the whole day, for a planner to start from."""
        problem, rest, parts = draft.problem, self._rest, []
        for number, cars, way in draft.flows:
            lot = problem.lots[number]
            rides = rest.whole(lot.name, (problem.timetable.ride(*ride) for ride in way))
            late = lot.due is not None and rides[-1].arrive > lot.due
            status = Status.LATE if late else Status.ON_TIME
            parts.append(Part(rest.groups[lot.name].job, cars, rides, status))
        return tuple(parts)

    def figures(self, draft: Draft) -> Figures:
        """Of the whole day."""
        return draft.problem.figures(draft.flows).plus(self._settled)

    @cached_property
    def _settled(self) -> Figures:
        day, parts = self._rest.day, []
        for job, cars, rides in self._rest.settled:
            arrived = bool(rides) and rides[-1].end == day.job_named[job].destination
            parts.append(Part(job, cars, rides, Status.ON_TIME if arrived else Status.UNDELIVERED))
        return figures_of(day, parts)


def _carried_over(
    draft: Draft, new: Problem, name: str
) -> tuple[list[Flow], list[Flow], list[int]]:
    """In the new numbering: the flows off the changed train, those on it, and the lots on it."""
    old, spans = draft.problem, new.timetable.spans
    changed = old.timetable.spans.get(name, range(0))
    offsets = [spans.get(x, legs).start - legs.start for x, legs in old.timetable.spans.items()]
    offset = [offsets[train] for train in old.leg_train]
    kept, doubtful, riders = [], [], []
    for flow in draft.flows:
        way, aboard = list[tuple[int, int]](), False
        for first, last in flow.rides:
            if first in changed:
                aboard = True
                way += _same_ride(old, new, name, first, last)
            else:
                way.append((first + offset[first], last + offset[first]))
        if not aboard:
            kept.append(Flow(flow.lot, flow.cars, tuple(way)))
            continue
        riders.append(flow.lot)
        if len(way) == len(flow.rides):
            doubtful.append(Flow(flow.lot, flow.cars, tuple(way)))
    return kept, doubtful, riders


def _same_ride(old: Problem, new: Problem, name: str, first: int, last: int) -> Itinerary:
    """The ride between the same stations on the changed train, if it has one."""
    was, now = old.timetable.spans[name], new.timetable.spans.get(name)
    if now is None:
        return ()
    if len(was) == len(now):
        return ((first - was.start + now.start, last - was.start + now.start),)
    train, ride = new.scenario.train_named[name], old.timetable.ride(first, last)
    on = boarding_call(train, ride)
    off = None if on is None else alighting_call(train, ride, on)
    return () if on is None or off is None else ((now.start + on, now.start + off - 1),)
