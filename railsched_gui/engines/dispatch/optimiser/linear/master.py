"""The linear program over the columns known so far, solved by the simplex method.

HiGHS solves it to its optimum, each time from the last basis. Most legs have room to spare, so
a row joins the program only once it has been nearly full, and a demand once it has a column.
"""

from typing import NamedTuple, Protocol

import highspy
import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.highs.entries import Entries, together
from railsched_gui.engines.common.highs.programs import (
    add_columns,
    add_rows,
    interrupt_if_spent,
    new_solver,
)
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, Ints
from railsched_gui.engines.dispatch.optimiser.formulation.columns import NO_COLUMNS, Columns, joined
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal, Residual
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import OutOfTime

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_DEVEX = 1
_NEARLY_FULL = 0.9


class Estimate(NamedTuple):
    """Cars by column, prices by row and weights by criterion. `value` allows for broken floors."""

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
    return 50.0 * np.where(goal.timed[:-1], 1, goal.span)


class SimplexMaster:
    """The program's first rows are the floors, and its first columns their shortfalls."""

    def __init__(self, goal: Goal, residual: Residual, budget: Budget, tight: Flags) -> None:
        """`tight` marks the rows to begin with."""
        self._goal, self._budget, self._residual = goal, budget, residual
        self._solver = new_solver(residual.floors, np.full(len(residual.floors), np.inf))
        self._solver.setOptionValue("presolve", "off")
        self._solver.cbSimplexInterrupt.subscribe(lambda event: interrupt_if_spent(event, budget))
        # Steepest-edge weights would be rebuilt from nothing after every primal solve.
        self._solver.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._slacks = len(goal.floors)
        slack = np.arange(self._slacks)
        entries = Entries(slack, slack, np.ones(self._slacks))
        add_columns(self._solver, -penalties(goal), np.full(self._slacks, np.inf), entries)
        self._columns, self._usable = NO_COLUMNS, np.zeros(0, bool)
        # The numbers of the rows in the program, or -1.
        self._slot_row = np.full(residual.room.shape, -1)
        self._demand_row = np.full(len(residual.left), -1)
        self._add_rows(tight)

    def __del__(self) -> None:
        # A solver refers to itself, so its model would otherwise wait for the cycle collector.
        self._solver.clear()

    def add(self, columns: Columns, adds: Floats) -> None:
        fresh = np.unique(columns.demand[self._demand_row[columns.demand] < 0])
        self._demand_row[fresh] = self._solver.getNumRow() + np.arange(len(fresh))
        add_rows(self._solver, self._residual.left[fresh].astype(np.float64))
        floor, column = np.nonzero(adds[:-1])
        entries = together(
            self._goal.freight.rows.entries(*columns.slots(), columns.demand, self._slot_row),
            Entries(
                np.arange(len(columns)), self._demand_row[columns.demand], np.ones(len(columns))
            ),
            Entries(column, floor, adds[floor, column]),
        )
        self._columns = joined([self._columns, columns])
        add_columns(self._solver, adds[-1], np.full(len(columns), np.inf), entries)
        self._usable = np.append(self._usable, np.ones(len(columns), bool))

    def keep(self, kept: Flags) -> None:
        dropped = (np.flatnonzero(~kept) + self._slacks).astype(np.int32)
        self._solver.deleteCols(len(dropped), dropped)
        self._columns, self._usable = self._columns.take(kept), self._usable[kept]

    def solve(self, residual: Residual, usable: Flags) -> Estimate:
        solver, rows = self._solver, self._goal.freight.rows
        limited = self._limit(residual)
        changed = np.flatnonzero(usable != self._usable)
        if len(changed):
            places = (changed + self._slacks).astype(np.int32)
            limits = np.where(usable[changed], np.inf, 0.0)
            solver.changeColsBounds(len(changed), places, np.zeros(len(changed)), limits)
        self._usable, room = usable, residual.room / rows.unit
        while True:
            # New limits leave the basis dual feasible, and new columns leave it primal feasible.
            solver.setOptionValue("simplex_strategy", _DUAL_SIMPLEX if limited else _PRIMAL_SIMPLEX)
            self._run()
            solution = solver.getSolution()
            cars = np.maximum(solution.col_value[self._slacks :], 0)
            loads, absent = rows.loads(self._columns, cars), self._slot_row < 0
            if not (absent & (loads > room + 1e-7)).any():
                break
            self._add_rows(absent & (loads > _NEARLY_FULL * room + 1e-7))
            limited = True
        duals = np.append(solution.row_dual, 0)
        weights = np.append(np.maximum(-duals[: self._slacks], 0), 1.0)
        prices = np.maximum(duals[self._slot_row], 0)
        return Estimate(cars, prices, weights, solver.getObjectiveValue())

    def _limit(self, residual: Residual) -> bool:
        """Give the rows their new limits, and say whether any changed."""
        before, self._residual, unit = self._residual, residual, self._goal.freight.rows.unit
        slots = (residual.room != before.room) & (self._slot_row >= 0)
        demands = (residual.left != before.left) & (self._demand_row >= 0)
        numbers: Ints = np.append(self._slot_row[slots], self._demand_row[demands])
        most = np.append((residual.room / unit)[slots], residual.left[demands])
        for row, limit in zip(numbers.tolist(), most.tolist(), strict=True):
            self._solver.changeRowBounds(row, -np.inf, limit)
        for row in np.flatnonzero(residual.floors != before.floors).tolist():
            self._solver.changeRowBounds(row, residual.floors[row], np.inf)
        return bool(len(numbers))

    def _add_rows(self, added: Flags) -> None:
        rows, columns = self._goal.freight.rows, self._columns
        numbers = np.full(added.shape, -1)
        numbers[added] = np.arange(added.sum())
        self._slot_row[added] = numbers[added] + self._solver.getNumRow()
        entries = rows.entries(*columns.slots(), columns.demand, numbers)
        entries = entries._replace(column=entries.column + self._slacks)
        add_rows(self._solver, (self._residual.room / rows.unit)[added], entries)

    def _run(self) -> None:
        self._solver.run()
        if self._budget.spent():
            raise OutOfTime
        if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            # The program always has an optimum, so the warm start ran into numerical trouble.
            self._solver.clearSolver()
            self._solver.run()
