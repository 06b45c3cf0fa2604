"""A plan's loads, and what is still open to each of its cars."""

from collections import defaultdict
from collections.abc import Iterable

from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, build_problem
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.model.document import Request
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Part, Plan, Ride


class Outlook:
    """`timetable` and `free` cover the whole day; `problem` is the rest of it, with its pins."""

    def __init__(self, request: Request, plan: Plan) -> None:
        self.request, self.plan = request, plan
        self.day = running_scenario(request.scenario, request.operations)
        self._rest = rest = Remainder(self.day, request.settings, request.operations)
        self.timetable, self.now = rest.timetable, rest.now
        settings = request.settings._replace(first=None)
        self.problem = build_problem(rest.scenario, settings, rest.terms)
        self.free = self.room_left_by(plan.parts)
        self._lots: dict[str, list[Lot]] = defaultdict(list)
        for lot in self.problem.lots:
            self._lots[rest.groups[lot.name].job].append(lot)

    def legs_of(self, rides: Iterable[Ride]) -> list[int]:
        return [leg for ride in rides for leg in self.timetable.legs_of(ride) or ()]

    def room_left_by(self, parts: Iterable[Part]) -> list[int]:
        free = [leg.capacity for leg in self.timetable.legs]
        for part in parts:
            for leg in self.legs_of(part.rides):
                free[leg] -= part.cars
        return free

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

    def short_of_room(self, part: Part, rides: Iterable[Ride]) -> list[int]:
        """The legs of another itinerary that have no room for even the least of a part."""
        own, length = set(self.legs_of(part.rides)), self.length_of(part)
        return [leg for leg in self.legs_of(rides) if leg not in own and self.free[leg] < length]

    def length_of(self, part: Part) -> int:
        """The fewest of a part's cars that can be moved."""
        return part.cars if self.day.job_named[part.job].together else 1

    def _has_left(self, leg: int) -> bool:
        return self.timetable.legs[leg].depart < self.now
