"""Later times for the fewest trains, at which they have no conflict and every car still connects.

Of two trains, the one that was to enter a section later gives way. Cars too wait only for what was
earlier, so the waits come to an end, unless a train must wait for cars inside a section. Then
there may be no such times, and None is returned.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.engines.fleet.fewest.loading import Carried
from railsched_gui.engines.fleet.fewest.runs import Stage
from railsched_gui.engines.fleet.fewest.timing import Timed, calls_of
from railsched_gui.engines.fleet.paths import working_name
from railsched_gui.engines.single_track.paths import PathFinder
from railsched_gui.model.scenario import Train
from railsched_gui.model.single_track.conflicts import Stay

_LEAST_PASSES = 20


def cleared(
    finder: PathFinder, demand: Demand, times: list[Timed], carried: Iterable[Carried]
) -> list[Timed] | None:
    feeders: dict[tuple[int, Stage], set[tuple[int, Stage]]] = defaultdict(set)
    for _, _, trips in carried:
        for (feeder, _, off), (train, on, _) in pairwise(trips):
            feeders[train, on].add((feeder, off))
    planned = {working_name(n): list(timed.values()) for n, timed in enumerate(times)}

    def turn(stay: Stay) -> tuple[int, str]:
        legs = planned.get(stay.train)
        return legs[stay.passage.enters.call][0] if legs else -1, stay.train

    times, stations = list(times), demand.scenario.station_named
    order = sorted(range(len(times)), key=lambda number: min(times[number].values()))
    for _ in range(_LEAST_PASSES + len(times)):
        before = list(times)
        for number in order:
            timed, free_at = {}, 0
            for stage, (depart, arrive) in times[number].items():
                shunting = stations[stage[1][0]].transfer_min
                cars = (times[n][off][1] + shunting for n, off in feeders.get((number, stage), ()))
                wait = max(depart, free_at, *cars) - depart
                timed[stage] = depart + wait, (free_at := arrive + wait)
            path = finder.earliest(
                _train(number, timed), lambda stay, other: not feeders or turn(other) < turn(stay)
            )
            if path is None:
                return None
            legs = zip(timed.items(), path.delays, strict=True)
            times[number] = {stage: (a + late, b + late) for (stage, (a, b)), late in legs}
            finder.occupancy.put(_train(number, times[number]))
        if times == before and not any(_clashing(finder, times)):
            return times
    return None


def _clashing(finder: PathFinder, times: list[Timed]) -> Iterable[bool]:
    return (bool(finder.occupancy.first_conflict_of(working_name(n))) for n in range(len(times)))


def _train(number: int, timed: Timed) -> Train:
    return Train(working_name(number), calls=calls_of(list(timed), timed))
