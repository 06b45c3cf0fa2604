"""Put the cars on the new trains, keeping each on the train it came with where that is possible."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.engines.fleet.packing import first_fit
from railsched_gui.engines.fleet.runs import Runs, Stage
from railsched_gui.model.scenario import Job

Trip = tuple[int, Stage, Stage]
"""A train, and the first and last stage that is ridden on it."""

_NO_TRAIN = -1


@dataclass(slots=True)
class _Cut:
    """Cars of one shipment that have travelled alike, about to ride its `step`-th stage."""

    shipment: int
    cars: int
    step: int = 0
    train: int = _NO_TRAIN
    boardings: tuple[tuple[int, int], ...] = ()


def load_runs(demand: Demand, runs: Runs, capacity: int) -> Iterator[tuple[Job, int, list[Trip]]]:
    """Each job's cars in groups that share their trips."""
    groups: dict[Stage, list[int]] = defaultdict(list)
    going_on: dict[tuple[Stage, Stage], set[int]] = defaultdict(set)
    for train, stages in enumerate(runs.trains):
        for stage in stages:
            groups[stage].append(train)
        for link in pairwise(stages):
            going_on[link].add(train)
    waiting: dict[Stage, list[_Cut]] = defaultdict(list)
    for number, shipment in enumerate(demand.shipments):
        waiting[runs.shipments[number][0]].append(_Cut(number, shipment.cars))
    arrived: dict[int, list[_Cut]] = defaultdict(list)
    for stage in runs.order:
        loader = _Loader(demand, runs, going_on, groups[stage], demand.room(stage[1], capacity))
        for cut in loader.load(waiting.pop(stage, [])):
            cut.step += 1
            route = runs.shipments[cut.shipment]
            if cut.step < len(route):
                # A train that goes another way may still turn up on the cars' next stage.
                if cut.train not in going_on[stage, route[cut.step]]:
                    cut.train = _NO_TRAIN
                waiting[route[cut.step]].append(cut)
            else:
                arrived[cut.shipment].append(cut)
    for number, shipment in enumerate(demand.shipments):
        yield from _deal(shipment.jobs, arrived[number], runs.shipments[number])


class _Loader:
    """Loads the trains of one stage."""

    def __init__(
        self,
        demand: Demand,
        runs: Runs,
        going_on: dict[tuple[Stage, Stage], set[int]],
        trains: list[int],
        room: int,
    ) -> None:
        self._shipments, self._routes, self._going_on = demand.shipments, runs.shipments, going_on
        self._trains, self._room = trains, room
        self._free = dict.fromkeys(trains, room)
        self._loaded: list[_Cut] = []

    def load(self, cuts: list[_Cut]) -> list[_Cut]:
        blocks = [cut for cut in cuts if self._shipments[cut.shipment].together]
        for cut, train in zip(blocks, self._trains_for(blocks), strict=True):
            self._board(cut, train, cut.cars)
        changing = []
        for cut in cuts:
            if not self._shipments[cut.shipment].together:
                staying = min(cut.cars, self._free.get(cut.train, 0))
                if not (staying and self._board(cut, cut.train, staying)):
                    changing.append(cut)
        for cut in changing:
            whole = False
            while not whole:
                best = self._best_train(cut, self._free, 1)
                assert best is not None, "a stage has trains enough for its cars"
                whole = self._board(cut, best, min(cut.cars, self._free[best]))
        return self._loaded

    def _trains_for(self, blocks: list[_Cut]) -> list[int]:
        """Blocks stay where they are if all then fit; else they are packed as they were counted."""
        free, chosen = dict(self._free), {}
        order = sorted(enumerate(blocks), key=lambda b: (b[1].train not in free, -b[1].cars))
        for number, cut in order:
            stays = free.get(cut.train, 0) >= cut.cars
            train = cut.train if stays else self._best_train(cut, free, cut.cars)
            if train is None:
                return [self._trains[n] for n in first_fit([b.cars for b in blocks], self._room)]
            free[train] -= cut.cars
            chosen[number] = train
        return [chosen[number] for number in range(len(blocks))]

    def _best_train(self, cut: _Cut, free: dict[int, int], cars: int) -> int | None:
        """Of the trains with room, the first that goes farthest the cars' way."""
        trains = {train for train, room in free.items() if room >= cars}
        for link in pairwise(self._routes[cut.shipment][cut.step :]):
            if len(trains) < 2 or not (onward := trains & self._going_on[link]):
                break
            trains = onward
        return min(trains, default=None)

    def _board(self, cut: _Cut, train: int, cars: int) -> bool:
        """Put cars of a cut aboard, and say whether those were all."""
        whole = cars == cut.cars
        if not whole:
            cut.cars -= cars
            cut = _Cut(cut.shipment, cars, cut.step, cut.train, cut.boardings)
        if train != cut.train:
            cut.train, cut.boardings = train, (*cut.boardings, (train, cut.step))
        self._free[train] -= cars
        if not self._free[train]:
            del self._free[train]
        self._loaded.append(cut)
        return whole


def _deal(
    jobs: tuple[Job, ...], cuts: list[_Cut], route: list[Stage]
) -> Iterator[tuple[Job, int, list[Trip]]]:
    for job in jobs:
        wanted = job.cars
        while wanted:
            cut = cuts[-1]
            cars = min(wanted, cut.cars)
            steps = pairwise([*cut.boardings, (_NO_TRAIN, len(route))])
            yield job, cars, [(train, route[on], route[off - 1]) for (train, on), (_, off) in steps]
            wanted -= cars
            cut.cars -= cars
            if not cut.cars:
                cuts.pop()
