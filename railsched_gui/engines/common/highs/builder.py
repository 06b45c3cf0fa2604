"""A program that is written a column and a row at a time, and minimised."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from math import ceil, inf, isfinite
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.highs.entries import Entries
from railsched_gui.engines.common.highs.integer import IntegerSolver
from railsched_gui.engines.common.highs.programs import Program

_ANY_NODES = 2**31 - 1


class Minimum(NamedTuple):
    """The best values found, rounded, and a whole number that no solution's cost is below."""

    values: list[int] | None
    bound: int
    finished: bool


class Builder:
    """Columns run from 0, and no cost is negative."""

    def __init__(self) -> None:
        self._costs: list[float] = []
        self._most: list[float] = []
        self._continuous: list[int] = []
        self._limits: list[tuple[float, float]] = []
        self._entries: list[tuple[int, int, float]] = []

    def column(self, most: float = inf, cost: float = 0, *, whole: bool = False) -> int:
        if not whole:
            self._continuous.append(len(self._costs))
        self._costs.append(cost)
        self._most.append(most)
        return len(self._costs) - 1

    def row(self, terms: Iterable[tuple[int, float]], most: float, least: float = -inf) -> None:
        self._entries += ((column, len(self._limits), value) for column, value in terms)
        self._limits.append((least, most))

    def minimise(
        self, budget: Budget, start: Mapping[int, float] | None = None, nodes: int = _ANY_NODES
    ) -> Minimum:
        """`start` has the values of all the whole columns in a known solution."""
        columns, rows, values = np.array(self._entries, float).T
        least, most = np.array(self._limits, float).T.copy()
        program = Program(
            -np.array(self._costs, float),
            np.array(self._most, float),
            Entries(columns.astype(np.int64), rows.astype(np.int64), values),
            least,
            most,
            self._continuous,
            start,
        )
        with closing(IntegerSolver(budget)) as solver:
            found, finished, gain = solver.solve(program, nodes)
        bound = ceil(-gain - 1e-3 + 1e-9 * gain) if isfinite(gain) else 0
        return Minimum(None if found is None else found.tolist(), max(0, bound), finished)
