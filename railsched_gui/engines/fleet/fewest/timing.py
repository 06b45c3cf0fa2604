"""Times for the new trains at which every car connects, whichever train it is put on.

The trains over a stage leave as a group, once all its cars are ready and every train that may
bring one has arrived and been shunted. So no room is used up before its cars are there, and a
planner that favours some cars never thereby strands others.

On a railway with loops a late car may find a shortcut that brings it on time, in the place of
cars that have no other way. The default aim would take it, so such shortcuts are held back until
they are late too. Carrying every car is then also a plan with the most cars on time.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.routing.fastest import fastest_journeys
from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.engines.fleet.fewest.runs import Runs, Stage
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.scenario import Call, Train
from railsched_gui.model.settings import Settings

HEADWAY_MIN = 3
WIDEST_GROUP_MIN = 9

Timed = dict[Stage, tuple[int, int]]
"""A train's departure and arrival on each of its stages."""


def running_minutes(km: float, speed: float) -> int:
    return max(1, math.ceil(km * 60 / speed - 1e-9))


def calls_of(stages: list[Stage], timed: Timed) -> tuple[Call, ...]:
    calls, arrive = [], None
    for stage in stages:
        calls.append(Call(stage[1][0], arrive, timed[stage][0]))
        arrive = timed[stage][1]
    return *calls, Call(stages[-1][1][1], arrive)


def time_runs(question: FleetQuestion, demand: Demand, runs: Runs) -> list[Timed]:
    timer = _Timer(question, demand, runs)
    times = timer.times()
    while timer.has_shortcuts and timer.hold_shortcuts(times):
        times = timer.times()
    return times


class _Timer:
    def __init__(self, question: FleetQuestion, demand: Demand, runs: Runs) -> None:
        self._question, self._demand, self._runs = question, demand, runs
        lapped = len({arc for _, arc in runs.order}) < len(runs.order)
        self.has_shortcuts = lapped or not demand.routes_are_forced
        self._earliest: dict[Stage, int] = defaultdict(int)
        self._feeders: dict[Stage, set[Stage]] = defaultdict(set)
        self._dues: dict[Stage, set[int]] = defaultdict(set)
        self._loaded: set[Stage] = set()
        self._delicate: set[Stage] = set()
        for shipment, stages in zip(demand.shipments, runs.shipments, strict=True):
            ready = max(map(demand.ready, shipment.jobs))
            self._earliest[stages[0]] = max(self._earliest[stages[0]], ready)
            self._dues[stages[-1]].update(job.due for job in shipment.jobs if job.due is not None)
            for stage, onward in pairwise(stages):
                self._feeders[onward].add(stage)
            self._loaded.update(stages)
            if shipment.together or demand.sized or self.has_shortcuts:
                self._delicate.update(stages)
        self._groups: dict[Stage, list[int]] = defaultdict(list)
        for train, stages in enumerate(runs.trains):
            for stage in stages:
                self._groups[stage].append(train)

    def times(self) -> list[Timed]:
        times: list[Timed] = [{} for _ in self._runs.trains]
        free_at = [self._question.not_before] * len(times)
        shunted: dict[Stage, int] = {}
        stations = self._demand.scenario.station_named
        for stage in self._runs.order:
            group, run = self._groups[stage], self._run(stage)
            start = max([self._earliest[stage], *(shunted[f] for f in self._feeders[stage])])
            width = min(HEADWAY_MIN * (len(group) - 1), WIDEST_GROUP_MIN)
            departs = [
                max(start + width * place // max(1, len(group) - 1), free_at[train])
                for place, train in enumerate(group)
            ]
            # Where the choice of train decided who is on time, it could spoil the only packing.
            window = range(min(departs) + run, max(departs) + run)
            if stage in self._delicate and any(due in window for due in self._dues[stage]):
                departs = [max(start, *(free_at[train] for train in group))] * len(group)
            for train, depart in zip(group, departs, strict=True):
                times[train][stage] = depart, depart + run
                free_at[train] = depart + run
            shunted[stage] = max(departs) + run + stations[stage[1][1]].transfer_min
        for stages, timed in zip(self._runs.trains, times, strict=True):
            self._start_just_in_time(stages, timed)
        return times

    def hold_shortcuts(self, times: list[Timed]) -> bool:
        """Delay the last stage of any way that brings a late job on time; say if there was one."""
        arrivals: dict[str, list[tuple[int, Stage]]] = defaultdict(list)
        for stage, group in self._groups.items():
            arrivals[stage[1][1]] += {(times[train][stage][1], stage) for train in group}
        late = tuple(
            job
            for shipment, stages in zip(self._demand.shipments, self._runs.shipments, strict=True)
            for job in shipment.jobs
            if job.due is not None and job.due < times[self._groups[stages[-1]][0]][stages[-1]][1]
        )
        trains = tuple(
            Train(str(number), self._demand.train.cars, calls_of(stages, times[number]))
            for number, stages in enumerate(self._runs.trains)
        )
        problem = build_problem(
            replace(self._demand.scenario, trains=trains, jobs=late), Settings()
        )
        dues = {n: lot.due or 0 for n, lot in enumerate(problem.lots)}
        shortcuts = fastest_journeys(problem, dues)
        for lot, rides in shortcuts.items():
            last = problem.timetable.legs[rides[-1][1]]
            for arrive, stage in arrivals[last.end]:
                if last.arrive <= arrive <= dues[lot]:
                    held = dues[lot] + 1 - self._run(stage)
                    self._earliest[stage] = max(self._earliest[stage], held)
        return bool(shortcuts)

    def _run(self, stage: Stage) -> int:
        return running_minutes(self._demand.tracks[stage[1]].km, self._question.speed)

    def _start_just_in_time(self, stages: list[Stage], timed: Timed) -> None:
        """Have a train run empty just before it is wanted, instead of standing there for hours."""
        for stage, onward in reversed(list(pairwise(stages))):
            if stage not in self._loaded:
                depart, arrive = timed[stage]
                wait = timed[onward][0] - arrive
                timed[stage] = depart + wait, arrive + wait
