"""Put the cars on the new trains, keeping each on the train it came with where that is possible."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.engines.fleet.fewest.runs import Runs, Stage
from railsched_gui.engines.fleet.packing import Traffic
from railsched_gui.model.fleet.records import Size
from railsched_gui.model.scenario import Job

Trip = tuple[int, Stage, Stage]
"""A train, and the first and last stage that is ridden on it."""
Carried = tuple[Job, int, list[Trip]]
"""Cars of a job that share their trips."""

_NO_TRAIN = -1


@dataclass(slots=True)
class _Cut:
    """Cars of one shipment that have travelled alike, about to ride its `step`-th stage."""

    shipment: int
    cars: int
    step: int = 0
    train: int = _NO_TRAIN
    boardings: tuple[tuple[int, int], ...] = ()


_Place = tuple[_Cut, int, int]
"""A train, and the cars of a cut that go on it."""


def load_runs(demand: Demand, runs: Runs) -> Iterator[Carried]:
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
        loader = _Loader(demand, runs, going_on, groups[stage], demand.room(stage[1]))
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
        room: Size,
    ) -> None:
        self._shipments, self._routes, self._going_on = demand.shipments, runs.shipments, going_on
        self._trains, self._room = trains, room

    def load(self, cuts: list[_Cut]) -> list[_Cut]:
        """Cars stay on their train if all then fit; else more and more go as they were counted."""
        blocks = [cut for cut in cuts if self._shipments[cut.shipment].together]
        loose = [cut for cut in cuts if not self._shipments[cut.shipment].together]
        longest_first = sorted(blocks, key=lambda cut: (cut.train not in self._trains, -cut.cars))
        places = self._placed([], longest_first, loose)
        if places is None:
            counted = self._as_counted(cuts)
            fixed = [place for place in counted if self._shipments[place[0].shipment].together]
            places = self._placed(fixed, [], loose) or counted
        return [_boarded(*place) for place in places]

    def _placed(
        self, fixed: list[_Place], blocks: list[_Cut], loose: list[_Cut]
    ) -> list[_Place] | None:
        free, places = dict.fromkeys(self._trains, self._room), []

        def place(cut: _Cut, train: int, cars: int) -> int:
            shipment = self._shipments[cut.shipment]
            if train in free and (fitting := shipment.fitting(free[train], cars)):
                places.append((cut, train, fitting))
                free[train] = free[train].less(shipment.car, fitting)
                if not free[train].cars:
                    del free[train]
                return cars - fitting
            return cars

        def change(cut: _Cut, cars: int) -> bool:
            while cars and (train := self._best_train(cut, free)) is not None:
                cars = place(cut, train, cars)
            return not cars

        for each in fixed:
            place(*each)
        if not all(change(cut, place(cut, cut.train, cut.cars)) for cut in blocks):
            return None
        changing = [place(cut, cut.train, cut.cars) for cut in loose]
        return places if all(map(change, loose, changing)) else None

    def _as_counted(self, cuts: list[_Cut]) -> list[_Place]:
        numbers = sorted({cut.shipment for cut in cuts})
        packing = Traffic(self._room, [self._shipments[n] for n in numbers]).packing
        shares = dict(zip(numbers, packing, strict=True))
        places = []
        for cut in cuts:
            left, share = cut.cars, shares[cut.shipment]
            for train in list(+share):
                if cars := min(left, share[train]):
                    places.append((cut, self._trains[train], cars))
                    share[train] -= cars
                    left -= cars
        return places

    def _best_train(self, cut: _Cut, free: dict[int, Size]) -> int | None:
        """Of the trains with room, the first that goes farthest the cars' way."""
        piece = self._shipments[cut.shipment].piece
        trains = {train for train, room in free.items() if room.holds(piece)}
        for link in pairwise(self._routes[cut.shipment][cut.step :]):
            if len(trains) < 2 or not (onward := trains & self._going_on[link]):
                break
            trains = onward
        return min(trains, default=None)


def _boarded(cut: _Cut, train: int, cars: int) -> _Cut:
    boardings = cut.boardings if train == cut.train else (*cut.boardings, (train, cut.step))
    return _Cut(cut.shipment, cars, cut.step, train, boardings)


def _deal(jobs: tuple[Job, ...], cuts: list[_Cut], route: list[Stage]) -> Iterator[Carried]:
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
