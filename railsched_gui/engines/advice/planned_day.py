"""A plan's loads, and what is still open to each of its cars."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from railsched_gui.engines.dispatch.core.ledger import Shortfall
from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, build_problem
from railsched_gui.engines.dispatch.explain.loads import Loads
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.model.document import Request
from railsched_gui.model.operations import Orders
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Part, Plan, Ride
from railsched_gui.model.single_track.conflicts import Conflict, find_conflicts


class PlannedDay:
    """`loads` covers the whole day; `problem` is the rest of it, with its pins."""

    def __init__(self, request: Request, plan: Plan) -> None:
        self.request, self.plan = request, plan
        self.scenario = running_scenario(request.scenario, request.operations)
        self._rest = rest = Remainder(self.scenario, request.settings, request.operations)
        self.timetable, self.now = rest.timetable, rest.now
        self.loads = Loads(build_problem(self.scenario, rest.settings), plan.parts)
        ahead = rest.rest_of(plan.parts)
        self.problem = build_problem(rest.scenario, rest.settings, rest.terms, ahead)
        self._lots: dict[str, list[Lot]] = defaultdict(list)
        for lot in self.problem.lots:
            self._lots[rest.groups[lot.name].job].append(lot)

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return find_conflicts(self.scenario, self.request.operations.now)

    def legs_of(self, rides: Iterable[Ride]) -> list[int]:
        return [leg for ride in rides for leg in self.timetable.legs_of(ride) or ()]

    def lot_of(self, part: Part) -> Lot | None:
        """The part's cars as they stand now; None if there is nothing left to decide for them."""
        begun = [leg for leg in self.legs_of(part.rides) if self._has_left(leg)]
        for lot in self._lots.get(part.job, ()):
            made = self.legs_of(self._rest.groups[lot.name].rides)
            if [leg for leg in made if self._has_left(leg)] == begun:
                return lot
        return None

    def whole(self, lot: Lot, itinerary: Itinerary) -> tuple[Ride, ...]:
        """An itinerary of `problem`, joined to the rides that the cars have already made."""
        rides = (self.problem.timetable.ride(first, last) for first, last in itinerary)
        return self._rest.whole(lot.name, rides)

    def ahead(self, part: Part, lot: Lot) -> Itinerary:
        """What the part has still to ride, as an itinerary of `problem`."""
        rides = [ride for x in self._rest.rest_of([part]) if x.job == lot.name for ride in x.rides]
        return tuple(
            (legs[0], legs[-1]) for legs in map(self.problem.timetable.legs_of, rides) if legs
        )

    def orders_for(self, job: str) -> Orders:
        return self._rest.orders_for(job)

    def shortfalls(self, part: Part, rides: Iterable[Ride]) -> list[Shortfall]:
        """What keeps even the least of a part off other rides of the whole day."""
        return self.loads.shortfalls(part, self.loads.itinerary(rides))

    def _has_left(self, leg: int) -> bool:
        return self.timetable.legs[leg].depart < self.now
