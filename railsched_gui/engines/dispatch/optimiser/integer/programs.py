"""Integer programs that look for a plan worth a target."""

import numpy as np

from railsched_gui.engines.common.highs.integer import IntegerSolver
from railsched_gui.engines.common.highs.programs import Entries, Program, together
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, weighted
from railsched_gui.engines.dispatch.optimiser.formulation.columns import (
    NOTHING,
    Columns,
    Loading,
    loading_of,
)
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.linear.master import column_entries, row_limits
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Bound


def limits_for(goal: Goal, bound: Bound, target: int) -> tuple[Floats, Floats]:
    """The master's row limits and a last row for the target.

    Only so many dear places can stay empty, and so many profitable cars behind, before the
    target is lost.
    """
    least, most = row_limits(goal.residual(NOTHING))
    worth = np.concatenate([bound.prices, bound.profits])
    spare = np.floor(bound.margin(target) / np.maximum(worth, 1e-9))
    needed = most[: len(worth)] - spare
    least[: len(worth)] = np.where(needed > 0, needed, -np.inf)
    return np.append(least, target), np.append(most, np.inf)


def combine(
    goal: Goal, columns: Columns, bound: Bound, target: int, nodes: int, solver: IntegerSolver
) -> Loading | None:
    """A plan worth the target from these columns alone. To find none proves nothing."""
    freight = goal.freight
    profit = weighted(bound.weights, goal.adds(columns)) - columns.sum_along(bound.prices)
    losses = (bound.profits[columns.demand] - profit) * freight.size[columns.demand]
    columns = columns.take(losses <= bound.margin(target))
    adds, size = goal.adds(columns), freight.size[columns.demand]
    least, most = limits_for(goal, bound, target)
    gaining = np.flatnonzero(adds[-1])
    target_row = Entries(gaining, np.full(len(gaining), len(most) - 1), adds[-1, gaining])
    entries = together(column_entries(goal, columns, adds), target_row)
    entries = entries._replace(value=entries.value * size[entries.column])
    program = Program(adds[-1] * size, freight.cars[columns.demand] / size, entries, least, most)
    units = solver.solve(program, nodes).values
    return None if units is None else loading_of(columns, units * size)
