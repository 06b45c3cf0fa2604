"""From fractions of cars to plans."""

import numpy as np

from railsched_gui.engines.optimiser.arrays import Floats, Ints
from railsched_gui.engines.optimiser.columns import Columns, Loading, loading_of
from railsched_gui.engines.optimiser.freight import TRANSIT, Freight
from railsched_gui.engines.optimiser.goal import Goal
from railsched_gui.engines.optimiser.pricing import Pricer, Tariff
from railsched_gui.engines.optimiser.relaxation import Relaxation

_WHOLE = 1e-6
_FILL_ROUNDS = 8


def load_in_turn(freight: Freight, placed: Loading, columns: Columns, wanted: Ints) -> Loading:
    """Add cars to each column in turn: as many as are wanted, left and have room."""
    room, left = freight.room_after(placed).tolist(), freight.left_after(placed).tolist()
    legs, starts = columns.legs.tolist(), columns.starts.tolist()
    sizes, cars = freight.size[columns.demand].tolist(), wanted.tolist()
    for column, demand in enumerate(columns.demand.tolist()):
        taken = min(cars[column], left[demand])
        if taken:
            way = legs[starts[column] : starts[column + 1]]
            taken = min(taken, *map(room.__getitem__, way))
            taken -= taken % sizes[column]
            left[demand] -= taken
            for leg in way if taken else ():
                room[leg] -= taken
        cars[column] = taken
    return placed.plus(loading_of(columns, np.array(cars, np.int64)))


def fill(goal: Goal, pricer: Pricer, placed: Loading) -> Loading:
    """Deliver what still fits, those that count for the goal's earlier figures first."""
    freight, options = goal.freight, goal.options
    hopeful = np.ones(len(options.demand), bool)
    for _ in range(_FILL_ROUNDS):
        room, left = freight.room_after(placed), freight.left_after(placed)
        hopeful &= left[options.demand] > 0
        asked = np.flatnonzero(hopeful)
        if not len(asked):
            break
        tariff = Tariff(1.0 / np.maximum(room, 1), 1.0 if TRANSIT in goal.figures else 1e-3)
        costs, columns = pricer.cheapest(
            options.demand[asked],
            options.deadline[asked],
            tariff,
            room,
            np.full(len(asked), np.inf),
        )
        hopeful[asked] = np.isfinite(costs)
        order = np.lexsort((columns.sum_along(tariff.legs), *-goal.adds(columns)[::-1]))
        placed = load_in_turn(freight, placed, columns.take(order), left[columns.demand[order]])
    return placed


def _units(relaxation: Relaxation) -> tuple[Ints, Floats, Ints]:
    """By column: the whole units in the estimate, the fraction over, and the cars in a unit."""
    cars = relaxation.estimate.cars
    size = relaxation.goal.freight.size[relaxation.columns.demand[: len(cars)]]
    whole = (cars / size + _WHOLE).astype(np.int64)
    return whole, cars / size - whole, size


def rounded(relaxation: Relaxation) -> Loading:
    """The estimate's whole cars, and then its largest fractions rounded up where they fit."""
    whole, over, size = _units(relaxation)
    sure, unsure = np.flatnonzero(whole), np.flatnonzero(over > _WHOLE)
    unsure = unsure[np.argsort(-over[unsure], kind="stable")]
    columns = relaxation.columns.take(np.concatenate([sure, unsure]))
    wanted = np.concatenate([(whole * size)[sure], size[unsure]])
    return load_in_turn(relaxation.goal.freight, relaxation.placed, columns, wanted)


def dive(
    relaxation: Relaxation, target: int, worthwhile: int, retries: int, chance: np.random.Generator
) -> Loading:
    """Round a few columns up and solve again, until the estimate is whole.

    A step that puts `target` out of reach is taken back, up to `retries` times. The dive is
    abandoned, and rounded as it stands, once `worthwhile` is out of reach.
    """
    freight, before = relaxation.goal.freight, relaxation.placed
    share = 0.15
    while relaxation.value + 1e-3 >= worthwhile:
        whole, over, size = _units(relaxation)
        unsure = np.flatnonzero(over > _WHOLE)
        if not len(unsure):
            break
        appeal = over[unsure] + (size[unsure] > 1) + 0.2 * chance.random(len(unsure))
        choices = unsure[np.argsort(-appeal, kind="stable")]
        count, placed = max(1, int(share * len(choices))), relaxation.placed
        target = min(target, int(np.floor(relaxation.value + 1e-3)))
        while True:
            chosen = choices[:count]
            columns, cars = relaxation.columns.take(chosen), ((whole + 1) * size)[chosen]
            relaxation.place(load_in_turn(freight, placed, columns, cars))
            if _reaches(relaxation, target) or not retries or len(choices) == 1:
                break
            retries -= 1
            if count == 1:
                choices = choices[1:]
            count = max(1, count // 3)
        if len(relaxation.placed.cars) == len(placed.cars):
            break
    result = rounded(relaxation)
    relaxation.place(before)
    return result


def _reaches(relaxation: Relaxation, target: int) -> bool:
    relaxation.solve()
    if relaxation.value + 1e-3 < target:
        for number, bound in enumerate(relaxation.rounds()):
            if relaxation.value + 1e-3 >= target or bound.whole < target or number == 3:
                break
    return relaxation.value + 1e-3 >= target
