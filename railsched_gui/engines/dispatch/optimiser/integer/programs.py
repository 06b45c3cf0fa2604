"""Integer programs that look for a plan worth a target."""

import numpy as np

from railsched_gui.engines.common.highs.entries import Entries, together
from railsched_gui.engines.common.highs.integer import IntegerSolver
from railsched_gui.engines.common.highs.programs import Program
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints, weighted
from railsched_gui.engines.dispatch.optimiser.formulation.columns import (
    NOTHING,
    Columns,
    Loading,
    loading_of,
)
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Bound


class TargetRows:
    """The rows of a program: the slots' that may bind, the demands', the floors and the target.

    Only so much dear room can stay empty, and so many profitable cars behind, before the target
    is lost.
    """

    def __init__(self, goal: Goal, bound: Bound, target: int) -> None:
        self._rows = rows = goal.freight.rows
        room, left, floors = goal.residual(NOTHING)
        self._first_demand = int(rows.may_bind.sum())
        self._numbers = np.full(room.shape, -1)
        self._numbers[rows.may_bind] = np.arange(self._first_demand)
        unit = np.append(np.broadcast_to(rows.unit, room.shape)[rows.may_bind], np.ones(len(left)))
        most = np.append(room[rows.may_bind], left)
        worth = np.append(bound.prices[rows.may_bind], bound.profits)
        needed = most - np.floor(bound.margin(target) * unit / np.maximum(worth, 1e-9))
        self._first_score = len(most)
        self.least = np.concatenate(
            [np.where(needed > 0, needed / unit, -np.inf), floors, [target]]
        )
        self.most = np.append(most / unit, np.full(len(floors) + 1, np.inf))

    def entries(
        self, uses: tuple[Ints, Ints], demand: Ints, sources: Ints, adds: Floats
    ) -> Entries:
        """For a car on each column. `uses` pairs columns with slots; `sources` start journeys."""
        score, counted = np.nonzero(adds)
        return together(
            self._rows.entries(*uses, demand, self._numbers),
            Entries(sources, self._first_demand + demand[sources], np.ones(len(sources))),
            Entries(counted, self._first_score + score, adds[score, counted]),
        )


def combine(
    goal: Goal, columns: Columns, bound: Bound, target: int, nodes: int, solver: IntegerSolver
) -> Loading | None:
    """A plan worth the target from these columns alone. To find none proves nothing."""
    freight = goal.freight
    profit = weighted(bound.weights, goal.adds(columns)) - freight.rows.charges(
        columns, bound.prices
    )
    losses = (bound.profits[columns.demand] - profit) * freight.size[columns.demand]
    columns = columns.take(losses <= bound.margin(target))
    adds, size = goal.adds(columns), freight.size[columns.demand]
    rows = TargetRows(goal, bound, target)
    entries = rows.entries(columns.slots(), columns.demand, np.arange(len(columns)), adds)
    entries = entries._replace(value=entries.value * size[entries.column])
    program = Program(
        adds[-1] * size, freight.cars[columns.demand] / size, entries, rows.least, rows.most
    )
    units = solver.solve(program, nodes).values
    return None if units is None else loading_of(columns, units * size)
