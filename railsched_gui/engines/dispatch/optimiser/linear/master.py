"""The linear program over the columns known so far, solved by the simplex method.

It has a row for each leg, each demand and each floor, in that order. HiGHS solves it to its
optimum, each time from the last basis.
"""

from typing import NamedTuple, Protocol

import highspy
import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.highs.programs import (
    Entries,
    add_columns,
    interrupt_if_spent,
    new_solver,
    together,
)
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal, Residual
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import OutOfTime

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_DEVEX = 1


class Estimate(NamedTuple):
    """Cars by column, prices by leg and weights by criterion. `value` allows for broken floors."""

    cars: Floats
    prices: Floats
    weights: Floats
    value: float


class Master(Protocol):
    def add(self, columns: Columns, adds: Floats) -> None: ...

    def keep(self, kept: Flags) -> None: ...

    def solve(self, residual: Residual, usable: Flags) -> Estimate: ...


def penalties(goal: Goal) -> Floats:
    """The cost of missing each floor by one, so that the program always has a solution."""
    return 50.0 * np.where(goal.by_minute[:-1], 1, goal.span)


def column_entries(goal: Goal, columns: Columns, adds: Floats) -> Entries:
    legs, number = goal.freight.legs.count, np.arange(len(columns))
    floor, column = np.nonzero(adds[:-1])
    return together(
        Entries(number.repeat(columns.lengths), columns.legs, np.ones(len(columns.legs))),
        Entries(number, legs + columns.demand, np.ones(len(columns))),
        Entries(column, legs + goal.freight.count + floor, adds[floor, column]),
    )


def row_limits(residual: Residual) -> tuple[Floats, Floats]:
    most = np.concatenate([residual.room, residual.left, np.full(len(residual.floors), np.inf)])
    least = np.concatenate([np.full(len(most) - len(residual.floors), -np.inf), residual.floors])
    return least, most


class SimplexMaster:
    def __init__(self, goal: Goal, residual: Residual, budget: Budget) -> None:
        self._goal, self._budget = goal, budget
        self._least, self._most = row_limits(residual)
        self._solver = new_solver(self._least, self._most)
        self._solver.setOptionValue("presolve", "off")
        self._solver.cbSimplexInterrupt.subscribe(lambda event: interrupt_if_spent(event, budget))
        # Steepest-edge weights would be rebuilt from nothing after every primal solve.
        self._solver.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._slacks = len(goal.floors)
        slack = np.arange(self._slacks)
        entries = Entries(slack, len(self._most) - self._slacks + slack, np.ones(self._slacks))
        add_columns(self._solver, -penalties(goal), np.full(self._slacks, np.inf), entries)
        self._usable = np.zeros(0, bool)

    def __del__(self) -> None:
        # A solver refers to itself, so its model would otherwise wait for the cycle collector.
        self._solver.clear()

    def add(self, columns: Columns, adds: Floats) -> None:
        entries = column_entries(self._goal, columns, adds)
        add_columns(self._solver, adds[-1], np.full(len(columns), np.inf), entries)
        self._usable = np.append(self._usable, np.ones(len(columns), bool))

    def keep(self, kept: Flags) -> None:
        dropped = (np.flatnonzero(~kept) + self._slacks).astype(np.int32)
        self._solver.deleteCols(len(dropped), dropped)
        self._usable = self._usable[kept]

    def solve(self, residual: Residual, usable: Flags) -> Estimate:
        solver = self._solver
        least, most = row_limits(residual)
        rows = np.flatnonzero((least != self._least) | (most != self._most))
        for row in rows.tolist():
            solver.changeRowBounds(row, least[row], most[row])
        changed = np.flatnonzero(usable != self._usable)
        if len(changed):
            places = (changed + self._slacks).astype(np.int32)
            limits = np.where(usable[changed], np.inf, 0.0)
            solver.changeColsBounds(len(changed), places, np.zeros(len(changed)), limits)
        self._least, self._most, self._usable = least, most, usable
        # New limits leave the basis dual feasible, and new columns leave it primal feasible.
        solver.setOptionValue("simplex_strategy", _DUAL_SIMPLEX if len(rows) else _PRIMAL_SIMPLEX)
        self._run()
        solution = solver.getSolution()
        duals = np.array(solution.row_dual)
        floors = np.maximum(-duals[len(duals) - self._slacks :], 0)
        return Estimate(
            np.maximum(solution.col_value[self._slacks :], 0),
            np.maximum(duals[: len(residual.room)], 0),
            np.append(floors, 1.0),
            solver.getObjectiveValue(),
        )

    def _run(self) -> None:
        self._solver.run()
        if self._budget.spent():
            raise OutOfTime
        if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            # The program always has an optimum, so the warm start ran into numerical trouble.
            self._solver.clearSolver()
            self._solver.run()
