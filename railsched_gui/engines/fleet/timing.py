"""Times for the new trains at which every car connects, whichever train it is put on.

The trains over a stage leave as a group, once all its cars are ready and every train that may
bring one has arrived and been shunted. So no room is used up before its cars are there, and a
planner that favours some cars never thereby strands others.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise

from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.engines.fleet.runs import Runs, Stage

HEADWAY_MIN = 3
WIDEST_GROUP_MIN = 9

Times = list[dict[Stage, tuple[int, int]]]
"""Each train's departure and arrival on each of its stages."""


def running_minutes(km: float, speed: float) -> int:
    return max(1, math.ceil(km * 60 / speed - 1e-9))


def time_runs(demand: Demand, runs: Runs, speed: float, not_before: int) -> Times:
    ready: dict[Stage, int] = defaultdict(int)
    feeders: dict[Stage, set[Stage]] = defaultdict(set)
    dues: dict[Stage, list[int]] = defaultdict(list)
    packed: set[Stage] = set()
    for shipment, stages in zip(demand.shipments, runs.shipments, strict=True):
        ready[stages[0]] = max(ready[stages[0]], *(job.ready for job in shipment.jobs))
        dues[stages[-1]] += (job.due for job in shipment.jobs if job.due is not None)
        for stage, onward in pairwise(stages):
            feeders[onward].add(stage)
        if shipment.together:
            packed.update(stages)
    groups: dict[Stage, list[int]] = defaultdict(list)
    for train, stages in enumerate(runs.trains):
        for stage in stages:
            groups[stage].append(train)
    times: Times = [{} for _ in runs.trains]
    free_at = [not_before] * len(runs.trains)
    shunted: dict[Stage, int] = {}
    stations = demand.scenario.station_named
    for stage in runs.order:
        arc, group = stage[1], groups[stage]
        run = running_minutes(demand.tracks[arc].km, speed)
        start = max([ready[stage], *(shunted[feeder] for feeder in feeders[stage])])
        width = min(HEADWAY_MIN * (len(group) - 1), WIDEST_GROUP_MIN)
        departs = [
            max(start + width * place // max(1, len(group) - 1), free_at[train])
            for place, train in enumerate(group)
        ]
        # Being on time could otherwise be worth more than packing the blocks so that all fit.
        if stage in packed and _falls_between(dues[stage], min(departs) + run, max(departs) + run):
            departs = [max(start, *(free_at[train] for train in group))] * len(group)
        for train, depart in zip(group, departs, strict=True):
            times[train][stage] = depart, depart + run
            free_at[train] = depart + run
        shunted[stage] = max(departs) + run + stations[arc[1]].transfer_min
    loaded = {stage for stages in runs.shipments for stage in stages}
    for stages, timed in zip(runs.trains, times, strict=True):
        _start_just_in_time(stages, timed, loaded)
    return times


def _falls_between(dues: list[int], first: int, last: int) -> bool:
    dues.sort()
    return bisect_left(dues, first) < bisect_left(dues, last)


def _start_just_in_time(
    stages: list[Stage], timed: dict[Stage, tuple[int, int]], loaded: set[Stage]
) -> None:
    """Have a train run empty just before it is wanted, instead of standing there for hours."""
    for stage, onward in reversed(list(pairwise(stages))):
        if stage not in loaded:
            depart, arrive = timed[stage]
            wait = timed[onward][0] - arrive
            timed[stage] = depart + wait, arrive + wait
