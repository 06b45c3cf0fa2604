"""From fractions of cars to plans, by rounding and diving.

These are heuristics: every plan fits, and none is promised to be good. A dive solves the linear
program once for each step, and each step fixes a share of the fractional columns.
"""

import math
from contextlib import suppress
from itertools import islice

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, Ints
from railsched_gui.engines.dispatch.optimiser.formulation.columns import (
    Columns,
    Loading,
    loading_of,
)
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import OutOfTime, Pricer
from railsched_gui.engines.dispatch.optimiser.formulation.sweep import Tariff
from railsched_gui.engines.dispatch.optimiser.kernels.loading import load_columns
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Relaxation

_WHOLE = 1e-6
_FILL_ROUNDS = 8
_FILL_BATCH = 4000
_COMPLETION_ROUNDS = 12
_DIVE_SHARE = 0.15


def load_in_turn(pricer: Pricer, placed: Loading, columns: Columns, wanted: Ints) -> Loading:
    """Add cars to each column in turn: as many as are wanted, left and have room."""
    freight, cars = pricer.freight, wanted.copy()
    room, left = freight.rows.room_after(placed).ravel(), freight.left_after(placed)
    ways = columns.demand, columns.starts, columns.first, columns.stop
    pricer.workshop.run(
        load_columns, 1, cars, room, left, freight.rows.takes.ravel(), freight.size, *ways
    )
    return placed.plus(loading_of(columns, cars))


def fill(goal: Goal, pricer: Pricer, placed: Loading) -> Loading:
    """Deliver what still fits, those that count for the goal's earlier criteria first.

    If the budget ends, the cars added by then are returned.
    """
    freight, options = goal.freight, goal.options
    minute = 1.0 if goal.timed.any() else 1e-3
    counts = options.adds[~goal.timed]
    queue = np.lexsort((options.deadline, *-counts[::-1]))
    tries = np.zeros(len(queue), np.int64)
    with suppress(OutOfTime):
        while True:
            room, left = freight.rows.room_after(placed), freight.left_after(placed)
            queue = queue[(left[options.demand[queue]] > 0) & (tries[queue] < _FILL_ROUNDS)]
            asked = queue[:_FILL_BATCH]
            if not len(asked):
                break
            scarcity = 1 / np.maximum((room / freight.rows.unit).min(axis=0, keepdims=True), 1)
            scarcity[:, freight.rows.legs :] /= 8
            tariff = Tariff(scarcity, minute, transfer=0.3)
            any_cost = np.full(len(asked), np.inf)
            costs, columns = pricer.cheapest(
                options.demand[asked], options.deadline[asked], tariff, room, any_cost
            )
            tries[asked] += np.where(np.isfinite(costs), 1, _FILL_ROUNDS)
            order = np.lexsort((columns.sum_along(scarcity[0]), *-goal.adds(columns)[::-1]))
            placed = load_in_turn(pricer, placed, columns.take(order), left[columns.demand[order]])
    return placed


def _units(relaxation: Relaxation) -> tuple[Ints, Floats, Ints]:
    """By column: the whole units in the estimate, the fraction over, and the cars in a unit."""
    cars = relaxation.estimate.cars
    size = relaxation.goal.freight.size[relaxation.columns.demand]
    whole = (cars / size + _WHOLE).astype(np.int64)
    return whole, cars / size - whole, size


def rounded(relaxation: Relaxation) -> Loading:
    """The estimate's whole cars, and then its largest fractions rounded up where they fit."""
    whole, over, size = _units(relaxation)
    sure, unsure = np.flatnonzero(whole), np.flatnonzero(over > _WHOLE)
    unsure = unsure[np.argsort(-over[unsure], kind="stable")]
    columns = relaxation.columns.take(np.concatenate([sure, unsure]))
    wanted = np.concatenate([(whole * size)[sure], size[unsure]])
    return load_in_turn(relaxation.pricer, relaxation.placed, columns, wanted)


def dive(
    relaxation: Relaxation, worthwhile: int, retries: int, chance: np.random.Generator
) -> Loading:
    """Round a few columns of an exact relaxation up and solve again, until it is whole.

    A step that costs a car is taken back, up to `retries` times. The dive is
    abandoned, and rounded as it stands, once `worthwhile` is out of reach.
    """
    before = relaxation.placed
    while relaxation.reaches(worthwhile):
        whole, over, size = _units(relaxation)
        unsure = np.flatnonzero(over > _WHOLE)
        if not len(unsure):
            break
        appeal = over[unsure] + (size[unsure] > 1) + 0.2 * chance.random(len(unsure))
        choices = unsure[np.argsort(-appeal, kind="stable")]
        columns, cars = relaxation.columns.take(choices), ((whole + 1) * size)[choices]
        first, count, placed = 0, max(1, int(_DIVE_SHARE * len(choices))), relaxation.placed
        target = math.floor(relaxation.value + 1e-3 - 20 * (relaxation.goal.grain - 1))
        while True:
            step = np.arange(first, first + count)
            relaxation.place(
                load_in_turn(relaxation.pricer, placed, columns.take(step), cars[step])
            )
            if _recovers(relaxation, target) or not retries or first + 1 == len(choices):
                break
            retries -= 1
            first, count = first + (count == 1), max(1, count // 3)
        if len(relaxation.placed.cars) == len(placed.cars):
            break
    result = rounded(relaxation)
    relaxation.place(before)
    return result


def _recovers(relaxation: Relaxation, target: int) -> bool:
    relaxation.solve()
    if not relaxation.reaches(target):
        for bound in islice(relaxation.rounds(), 4):
            if relaxation.reaches(target) or bound.whole < target:
                break
    return relaxation.reaches(target)


def fix_surest(relaxation: Relaxation, open_columns: int) -> Loading:
    """Place the surest cars of a rough relaxation, until only so many columns are in use."""
    freight, before = relaxation.goal.freight, relaxation.placed
    while True:
        cars, placed = relaxation.estimate.cars, relaxation.placed
        size = freight.size[relaxation.columns.demand]
        used = np.flatnonzero(cars > 0.05 * size)
        if len(used) <= open_columns:
            break
        units = np.maximum(np.floor(cars / size + 0.1), 1)
        shortfall = np.maximum(units - cars / size, 0) / size
        order = used[np.lexsort((-size[used], shortfall[used].round(2)))]
        chosen = order[: max(len(used) // 5, open_columns // 10)]
        wanted = (units * size)[chosen].astype(np.int64)
        relaxation.place(
            load_in_turn(relaxation.pricer, placed, relaxation.columns.take(chosen), wanted)
        )
        if len(relaxation.placed.cars) == len(placed.cars):
            break
        relaxation.solve()
        list(islice(relaxation.rounds(), 2))
    relaxation.place(before)
    return placed


def complete(
    goal: Goal,
    pricer: Pricer,
    placed: Loading,
    seed: Columns,
    tight: Flags | None,
    worthwhile: int,
    chance: np.random.Generator,
) -> Loading | None:
    """A plan that includes the placed cars, unless none of them is worthwhile."""
    open_demands = goal.freight.left_after(placed) > 0
    relaxation = Relaxation(goal, pricer, seed.take(open_demands[seed.demand]), placed, tight=tight)
    for bound in islice(relaxation.rounds(), _COMPLETION_ROUNDS):
        if bound.whole < worthwhile:
            return None
        if relaxation.reaches(bound.whole):
            break
    return dive(relaxation, worthwhile - 1, 3, chance)
