"""From a plan for the rest of a day to one for the whole of it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.explain.assembly import Assembler
from railsched_gui.engines.dispatch.verifier import verify
from railsched_gui.engines.operations.full_sidings import cars_to_park
from railsched_gui.engines.operations.reasons import DayReasons
from railsched_gui.engines.operations.remainder import Remainder, Standing
from railsched_gui.model.explain.grounds import Given, Grounds
from railsched_gui.model.explain.proofs import proof_of_day
from railsched_gui.model.operations.car_marks import with_marks_kept
from railsched_gui.model.plan import (
    Bounds,
    Figures,
    Part,
    Plan,
    Progress,
    Proof,
    Reason,
    Ride,
    Status,
    figures_of,
)
from railsched_gui.model.plan.criteria import WORST_LATENESS, criteria_of
from railsched_gui.model.plan.gap import bounds_met
from railsched_gui.model.scenario.timetable import Timetable
from railsched_gui.model.settings import Settings


class WholeDay:
    """Joins plans for a remainder to what has happened, and restates them for the whole day."""

    def __init__(self, remainder: Remainder, settings: Settings, past: Sequence[Part]) -> None:
        self._past = past
        self._remainder, self._objective = remainder, settings.objective
        self._reasons = DayReasons(remainder, settings)
        self._settled = [self._part(*group, None) for group in remainder.settled]
        self._fixed = figures_of(remainder.day, self._settled)

    def to_park(self, rest: Plan) -> Counter[Standing]:
        """The cars for which room must be kept in a siding, before a plan like this can stand."""
        if all(station.max_waiting is None for station in self._remainder.day.stations):
            return Counter()
        return cars_to_park(self._remainder, rest, self._joined(rest))

    def _joined(self, rest: Plan) -> list[Part]:
        remainder = self._remainder
        planned = (
            self._part(
                remainder.groups[part.job].job,
                part.cars,
                remainder.whole(part.job, part.rides),
                part.reason,
            )
            for part in rest.parts
        )
        return _merged([*self._settled, *planned], remainder.timetable)

    def plan(self, rest: Plan) -> Plan:
        remainder, joined = self._remainder, self._joined(rest)
        marked = with_marks_kept(
            remainder.day, remainder.timetable, remainder.now, self._past, joined
        )
        parts = tuple(self._reasons.restated(marked))
        verify(remainder.day, remainder.transfers, parts, remainder.now)
        figures, bounds = figures_of(remainder.day, parts), self._bounds(rest.bounds)
        return Plan(parts, figures, rest.method, self._proof(rest, figures, bounds), bounds)

    def progress(self, rest: Progress) -> Progress:
        if rest.plan and not self.to_park(rest.plan):
            plan = self.plan(rest.plan)
            return Progress(plan.figures, plan.bounds, rest.seconds, plan)
        return Progress(self._fixed.plus(rest.figures), self._bounds(rest.bounds), rest.seconds)

    def present_if_as_good(self, rest: Plan, present: Sequence[Part]) -> Plan:
        """The present itineraries, where the new ones gain nothing over the whole day.

        That differs from gaining nothing over the rest only if the latest car is already settled.
        """
        worst = self._fixed.max_lateness_min
        if worst is None or WORST_LATENESS not in criteria_of(self._objective):
            return rest
        remainder = self._remainder
        problem = build_problem(remainder.scenario, remainder.settings, remainder.terms, present)
        if not problem.present or Ledger(problem, problem.present).overloaded:
            return rest
        parts, figures = Assembler(problem).assemble(problem.present)
        kept = replace(rest, parts=parts, figures=figures)
        return kept if self._score(kept) == self._score(rest) and not self.to_park(kept) else rest

    def _bounds(self, rest: Bounds) -> Bounds:
        """With cars parked, those of the rest do not hold for every plan of the day."""
        return Bounds() if self._remainder.parked_at else rest.after(self._fixed, self._objective)

    def _score(self, rest: Plan) -> tuple[object, ...]:
        return self._urgent_left(rest), self._fixed.plus(rest.figures).score(self._objective)

    def _urgent_left(self, rest: Plan) -> Counter[int]:
        """Undelivered cars by priority, of those that have one."""
        left: Counter[int] = Counter()
        for part in rest.parts:
            terms = self._remainder.terms.get(part.job)
            if terms and terms.priority and not part.delivered:
                left[terms.priority] += part.cars
        return left

    def _part(self, name: str, cars: int, rides: tuple[Ride, ...], reason: Reason | None) -> Part:
        job = self._remainder.day.job_named[name]
        if not rides or rides[-1].end != job.destination:
            status = Status.STRANDED if rides else Status.UNDELIVERED
        else:
            late = job.due is not None and rides[-1].arrive > job.due
            status = Status.LATE if late else Status.ON_TIME
        return Part(name, cars, rides, status, reason)

    def _proof(self, rest: Plan, figures: Figures, bounds: Bounds) -> Proof:
        optimal = (rest.proof.optimal and not self._remainder.parked_at) or (
            not self._urgent_left(rest) and bounds_met(self._objective, figures, bounds)
        )
        remainder, orders = self._remainder, self._remainder.orders.values()
        given = Given(
            remainder.now,
            pins=any(each.via for each in orders),
            overrides=any(each.avoid or each.held for each in orders),
            withdrawals=any(each.withdrawn for each in orders),
            priorities=any(terms.priority for terms in remainder.terms.values()),
            settled_cars=self._fixed.cars,
            parked_at=remainder.parked_at,
        )
        whole = Grounds(self._objective, figures, bounds, optimal)
        return proof_of_day(whole, given, rest, remainder.day.clock)


def _merged(parts: Sequence[Part], timetable: Timetable) -> list[Part]:
    """One part for each itinerary of a job, in the order that `solve` gives them."""
    merged: dict[tuple[str, tuple[Ride, ...]], Part] = {}
    for part in parts:
        same = merged.get((part.job, part.rides))
        merged[part.job, part.rides] = same._replace(cars=same.cars + part.cars) if same else part

    def order(part: Part) -> tuple[object, ...]:
        arrival = part.rides[-1].arrive if part.delivered else 0
        way = [(timetable.spans[r.train].start, r.depart, r.arrive) for r in part.rides]
        return part.job, not part.delivered, arrival, way

    return sorted(merged.values(), key=order)
