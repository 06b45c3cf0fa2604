"""Trying out more room on paper: move the cars that it lets through, and see how much they use."""

from collections.abc import Iterator
from typing import NamedTuple

from railsched_gui.engines.advice.confirmation import Proposal
from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.advice.room.alternatives import Alternative
from railsched_gui.engines.dispatch.core.problem import Lot
from railsched_gui.model.advice.findings import Easing, Measures, Widening
from railsched_gui.model.explain.limits import rounded_up
from railsched_gui.model.plan import Part, Status, figures_of
from railsched_gui.model.plan.criteria import WORST_LATENESS, criteria_of
from railsched_gui.model.scenario.loads import MEASURES, Limit

_FEWEST_CARS_ALLOWED = 3
"""A remedy may always add room for this many cars; more, up to half a limit or one whole block."""


class Scope(NamedTuple):
    """The legs that may be given room, and the stations whose siding or cut-off may be eased."""

    stretches: tuple[range, ...]
    sidings: frozenset[int]
    cutoffs: frozenset[int]

    @property
    def changes(self) -> int:
        return len(self.stretches) + len(self.sidings) + len(self.cutoffs)


class Rehearsed(NamedTuple):
    """`touched` are its legs, sidings and cut-offs."""

    proposal: Proposal
    touched: frozenset[object]


def rehearse(day: PlannedDay, scope: Scope, alternatives: list[Alternative]) -> Rehearsed:
    rehearsal = _Rehearsal(day, scope, alternatives)
    for way in sorted(alternatives, key=rehearsal.order):
        rehearsal.move(way)
    widenings, easings = tuple(rehearsal.widenings()), tuple(rehearsal.easings())
    spans = day.timetable.spans
    legs = [leg for more in widenings for leg in spans[more.train][more.first : more.last]]
    touched = frozenset([*legs, *((each.station, each.minutes > 0) for each in easings)])
    parts = tuple(sorted((part for part in rehearsal.parts if part.cars), key=lambda x: x.job))
    figures = figures_of(day.scenario, parts) if touched else day.plan.figures
    trouble = rehearsal.moved * len(touched)
    return Rehearsed(Proposal(Measures(widenings, easings), parts, figures, trouble), touched)


class _Rehearsal:
    def __init__(self, day: PlannedDay, scope: Scope, alternatives: list[Alternative]) -> None:
        self._day, self._scope, self._problem = day, scope, day.loads.problem
        self.parts, self.moved = list(day.plan.parts), 0
        self._ledger = day.loads.ledger.after()
        self._missed: dict[int, int] = {}
        lots = [self._lot(way) for way in alternatives]
        cars = _FEWEST_CARS_ALLOWED
        if WORST_LATENESS in criteria_of(day.request.settings.objective):
            late = {way.part: self.parts[way.part] for way in alternatives}.values()
            cars = max(cars, sum(part.cars for part in late if part.delivered))
        least = {
            measure: max(max(cars, lot.least_room) * lot.takes_up(measure) for lot in lots)
            for measure in self._ledger.left
        }
        self._allowed: dict[tuple[Limit, int], int] = {}
        limits = {Limit.CARS: self._problem.leg_capacity, **self._problem.leg_limits}
        for measure, left in self._ledger.left.items():
            for stretch in scope.stretches:
                more = max(least[measure], min(limits[measure][leg] for leg in stretch) // 2)
                self._allowed[measure, stretch.start] = more
                for leg in stretch:
                    left[leg] += more
        for station in scope.sidings:
            rows = self._problem.sidings.of[station]
            more = max(least[Limit.CARS], self._problem.sidings.room[rows.start] // 2)
            self._allowed[Limit.SIDING, station] = more
            self._ledger.stand(rows, -more)

    def order(self, way: Alternative) -> tuple[int, int]:
        return -self._lot(way).importance, len(way.full)

    def move(self, way: Alternative) -> None:
        part, lot, loads = self.parts[way.part], self._lot(way), self._day.loads
        own, new = loads.itinerary(part.rides), loads.itinerary(way.rides)
        if not (cars := part.cars and self._ledger.fitting(lot, new, part.cars, own)):
            return
        self._ledger.add(lot, own, -cars)
        self._ledger.add(lot, new, cars)
        self.moved += cars
        for station in way.cutoffs:
            missed = lot.ready - way.rides[0].depart
            self._missed[station] = max(missed, self._missed.get(station, 0))
        self.parts[way.part] = part._replace(cars=part.cars - cars)
        if lot.due is None or way.rides[-1].arrive <= lot.due:
            self.parts.append(Part(part.job, cars, way.rides, Status.ON_TIME))
        else:
            self.parts.append(Part(part.job, cars, way.rides, Status.LATE, part.reason))

    def widenings(self) -> Iterator[Widening]:
        timetable, units = self._day.timetable, self._day.scenario.units
        for stretch in self._scope.stretches:
            used = {
                measure: {leg: self._allowed[measure, stretch.start] - left[leg] for leg in stretch}
                for measure, left in self._ledger.left.items()
            }
            if over := [leg for leg in stretch if any(each[leg] > 0 for each in used.values())]:
                train = timetable.legs[over[0]].train
                start = timetable.spans[train].start
                more = (max([0, *used.get(measure, {}).values()]) for measure in MEASURES)
                amounts = map(rounded_up, [units] * len(MEASURES), MEASURES, more)
                yield Widening(train, over[0] - start, over[-1] + 1 - start, *amounts)

    def easings(self) -> Iterator[Easing]:
        names, rows_of = self._problem.stations, self._problem.sidings.of
        for station in sorted(self._scope.sidings):
            left = min(self._ledger.siding_left[row] for row in rows_of[station])
            if (cars := self._allowed[Limit.SIDING, station] - left) > 0:
                yield Easing(names[station], cars=cars)
        for station, minutes in sorted(self._missed.items()):
            yield Easing(names[station], minutes=minutes)

    def _lot(self, way: Alternative) -> Lot:
        return self._day.loads.lots[self.parts[way.part].job]
