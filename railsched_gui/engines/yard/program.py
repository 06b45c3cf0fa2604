"""A linear program with some whole-number columns, minimised by HiGHS within a budget."""

from collections.abc import Iterable, Mapping
from math import ceil, inf, isfinite
from typing import Any, NamedTuple

import highspy
import numpy as np

from railsched_gui.engines.budget import Budget


class Answer(NamedTuple):
    """The best solution found, if any, and a whole number that no solution's cost is below."""

    values: list[float] | None
    bound: int


class Program:
    """Columns run from 0, and no cost is negative."""

    def __init__(self) -> None:
        self._costs: list[float] = []
        self._most: list[float] = []
        self._whole: list[int] = []
        self._limits: list[tuple[float, float]] = []
        self._starts: list[int] = []
        self._terms: list[tuple[int, float]] = []

    def column(self, most: float, cost: float = 0, *, whole: bool = False) -> int:
        if whole:
            self._whole.append(len(self._costs))
        self._costs.append(cost)
        self._most.append(most)
        return len(self._costs) - 1

    def row(self, terms: Iterable[tuple[int, float]], most: float, least: float = -inf) -> None:
        self._starts.append(len(self._terms))
        self._terms += terms
        self._limits.append((least, most))

    def solve(self, budget: Budget, start: Mapping[int, float] | None = None) -> Answer:
        highs = self._loaded()
        if start:
            columns = np.array(list(start), np.int32)
            highs.setSolution(len(start), columns, np.array(list(start.values()), float))
        highs.setOptionValue("time_limit", max(budget.remaining(), 1e-3))

        def interrupt(event: Any) -> None:
            if budget.spent():
                event.interrupt()

        highs.cbMipInterrupt.subscribe(interrupt)
        highs.cbSimplexInterrupt.subscribe(interrupt)
        highs.run()
        info = highs.getInfo()
        finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        bound = info.objective_function_value if finished else 0.0
        if self._whole:
            bound = info.mip_dual_bound
        found = info.primal_solution_status == 2 and bool(self._whole or finished)
        values = list(highs.getSolution().col_value) if found else None
        return Answer(values, max(0, ceil(bound - 1e-3 - 1e-9 * bound)) if isfinite(bound) else 0)

    def _loaded(self) -> Any:
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0.0)
        size = len(self._costs)
        highs.addVars(size, np.zeros(size), np.array(self._most, float))
        highs.changeColsCost(size, np.arange(size, dtype=np.int32), np.array(self._costs, float))
        limits, terms = np.array(self._limits, float), np.array(self._terms, float)
        highs.addRows(
            len(limits),
            limits[:, 0].copy(),
            limits[:, 1].copy(),
            len(terms),
            np.array(self._starts, np.int32),
            terms[:, 0].astype(np.int32),
            terms[:, 1].copy(),
        )
        if self._whole:
            kinds = np.ones(len(self._whole), np.uint8)
            highs.changeColsIntegrality(len(kinds), np.array(self._whole, np.int32), kinds)
        else:
            # A vertex is wanted: in a transportation problem it is in whole numbers.
            highs.setOptionValue("solver", "simplex")
        return highs
