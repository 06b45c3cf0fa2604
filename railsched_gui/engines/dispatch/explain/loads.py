"""A finished plan in the numbered form, so that the ledger can be asked about it."""

from collections.abc import Iterable

from railsched_gui.engines.dispatch.core.ledger import Ledger, Shortfall
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.explain.blame import Blame
from railsched_gui.model.plan import Part, Ride


class Loads:
    """`ledger` has the parts aboard, and stranded ones in their sidings. Lots are whole jobs."""

    def __init__(self, problem: Problem, parts: Iterable[Part]) -> None:
        self.problem = problem
        self.lots = {lot.name: lot for lot in problem.lots}
        number = {name: place for place, name in enumerate(self.lots)}
        self.flows = [
            Flow(number[x.job], x.cars, self.itinerary(x.rides)) for x in parts if x.rides
        ]
        self.ledger = Ledger(problem, self.flows)
        sidings = problem.sidings
        for flow in self.flows if sidings.room else ():
            last = flow.rides[-1][1]
            station = problem.leg_end[last]
            if station != problem.lots[flow.lot].destination and station in sidings.of:
                self.ledger.stand(range(sidings.after[last], sidings.of[station].stop), flow.cars)
        self.blame = Blame(self.ledger, self.flows)

    def itinerary(self, rides: Iterable[Ride]) -> Itinerary:
        spans = map(self.problem.timetable.legs_of, rides)
        return tuple((span[0], span[-1]) for span in spans if span)

    def shortfalls(self, part: Part, other: Itinerary) -> list[Shortfall]:
        """What keeps even the least of a part's cars off another itinerary."""
        lot = self.lots[part.job]
        return list(self.ledger.shortfalls(lot, other, lot.least_room, self.itinerary(part.rides)))
