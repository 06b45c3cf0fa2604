"""What waits do to a plan, estimated far sooner than by planning again.

Both estimates start from a plan for some `known` waits, and are scores: larger is better.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from operator import add, sub

from railsched_gui.engines.dispatch.core.problem import Flow, Problem, build_problem
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.engines.single_track.paths import Path
from railsched_gui.model.base.limits import MAX_MINUTES
from railsched_gui.model.document import Request
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Part, Plan, Status
from railsched_gui.model.plan.criteria import TARDINESS, criteria_of

Score = tuple[float, ...]
Paths = Mapping[str, Path]


class PlannedLoads:
    """The rest of the day as a problem whose legs can be retimed, with the plan's itineraries."""

    def __init__(self, request: Request, plan: Plan, known: Paths) -> None:
        day = running_scenario(request.scenario, request.operations)
        self._rest = rest = Remainder(day, request.settings, request.operations)
        problem = build_problem(rest.scenario, rest.settings, rest.terms, rest.rest_of(plan.parts))
        self.problem, self.flows = replace(problem, present=()), list(problem.present)
        self._legs: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        for name, path in known.items():
            departs = [call.depart or 0 for call in day.train_named[name].calls[:-1]]
            for leg in problem.timetable.spans.get(name, ()):
                call = max(bisect_right(departs, problem.leg_depart[leg]) - 1, 0)
                self._legs[name].append((leg, call, path.delays[call]))

    def retime(self, problem: Problem, paths: Paths, names: Iterable[str]) -> Problem:
        """`problem`, with these trains on their paths."""
        depart, arrive = problem.leg_depart.copy(), problem.leg_arrive.copy()
        for name in names:
            delays = paths[name].delays
            for leg, call, known in self._legs[name]:
                depart[leg] = self.problem.leg_depart[leg] + delays[call] - known
                arrive[leg] = self.problem.leg_arrive[leg] + delays[call] - known
        return replace(problem, leg_depart=depart, leg_arrive=arrive)

    def parts(self, flows: Iterable[Flow]) -> tuple[Part, ...]:
        """For the planner to start from. It moves the rides to the trains' new times."""
        problem, rest = self.problem, self._rest
        return tuple(
            Part(
                rest.groups[name := problem.lots[lot].name].job,
                cars,
                rest.whole(name, (problem.timetable.ride(*ride) for ride in rides)),
                Status.ON_TIME,
            )
            for lot, cars, rides in flows
        )


class OnSameTrains:
    """Every car keeps its itinerary, or is lost. Takes time in the cars on the changed trains."""

    def __init__(self, loads: PlannedLoads, paths: Paths) -> None:
        self._loads, problem = loads, loads.problem
        aim = criteria_of(problem.settings.objective)
        self._criteria = [TARDINESS if criterion.worst else criterion for criterion in aim]
        self._aboard: dict[str, set[int]] = defaultdict(set)
        for number, flow in enumerate(loads.flows):
            for first, _ in flow.rides:
                self._aboard[problem.timetable.legs[first].train].add(number)
        self._problem = loads.retime(problem, paths, paths)
        self.score = self._worth(self._problem, range(len(loads.flows)))
        self._tried = self._problem, self.score

    def tried(self, paths: Paths, names: list[str]) -> Score:
        problem = self._loads.retime(self._problem, paths, names)
        riding = set().union(*(self._aboard[name] for name in names))
        gain = map(sub, self._worth(problem, riding), self._worth(self._problem, riding))
        self._tried = problem, tuple(map(add, self.score, gain))
        return self._tried[1]

    def keep(self) -> None:
        self._problem, self.score = self._tried

    def _worth(self, problem: Problem, numbers: Iterable[int]) -> Score:
        sums = [0] * (1 + len(self._criteria))
        for number in numbers:
            flow = self._loads.flows[number]
            if _connects(problem, flow):
                lot, arrive = problem.lots[flow.lot], problem.leg_arrive[flow.rides[-1][1]]
                due = MAX_MINUTES if lot.due is None else lot.due
                sums[0] += lot.priority * flow.cars
                for place, criterion in enumerate(self._criteria, 1):
                    each = criterion.direction * criterion.of_car(arrive, lot.since, due)
                    sums[place] += each * flow.cars * lot.importance
        return tuple(sums)


class Rerouted:
    """Cars that are late, or have lost a connection, take what room is left on other trains."""

    def __init__(self, loads: PlannedLoads, paths: Paths) -> None:
        self._loads, self._problem, self.flows = loads, loads.problem, loads.flows
        stations = loads.problem.scenario.station_named
        rooms = (stations[name].max_waiting for name in loads.problem.stations)
        self._sidings = {number: room for number, room in enumerate(rooms) if room is not None}
        self.tried(paths, list(paths))
        self.keep()

    def tried(self, paths: Paths, names: list[str]) -> Score:
        problem = self._loads.retime(self._problem, paths, names)
        flows = [flow for flow in self.flows if _connects(problem, flow)]
        if self._sidings:
            working = WorkingPlan(problem := problem.with_sidings(self._sidings))
            for lot, cars, rides in flows:
                working.move(lot, (), rides, cars)
        else:
            working = WorkingPlan(problem, flows)
        working.use_spare_room()
        flows = working.flows()
        self._tried = problem, flows, problem.score(flows)
        return self._tried[2]

    def keep(self) -> None:
        self._problem, self.flows, self.score = self._tried


def _connects(problem: Problem, flow: Flow) -> bool:
    depart, arrive, rides = problem.leg_depart, problem.leg_arrive, flow.rides
    return depart[rides[0][0]] >= problem.lots[flow.lot].ready and all(
        depart[onward] >= arrive[last] + problem.transfer_min[problem.leg_end[last]]
        for (_, last), (onward, _) in pairwise(rides)
    )
