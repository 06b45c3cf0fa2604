"""Linear and integer programs in the form that HiGHS takes."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from railsched_gui.engines.common.budget import Budget, Unwanted
from railsched_gui.engines.common.highs.entries import NO_ENTRIES, Entries

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class Program(NamedTuple):
    """Maximise `gain` over numbers from 0 to `most`, all whole but the `continuous` columns.

    `start` has the values of all the whole columns in a known solution.
    """

    gain: Floats
    most: Floats
    entries: Entries
    row_least: Floats
    row_most: Floats
    continuous: Sequence[int] = ()
    start: Mapping[int, float] | None = None


class IntegerResult(NamedTuple):
    """The best values found, if any, rounded. `finished` means that there are no better ones.

    No values gain more than `bound`.
    """

    values: Ints | None
    finished: bool
    bound: float = inf


def new_solver(row_least: Floats, row_most: Floats) -> highspy.Highs:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    none = np.zeros(0, np.int32)
    solver.addRows(len(row_least), row_least, row_most, 0, none, none, np.zeros(0))
    return solver


def add_columns(solver: highspy.Highs, gain: Floats, most: Floats, entries: Entries) -> None:
    packed = _packed(entries.column, entries.row, entries.value, len(gain))
    solver.addCols(len(gain), gain, np.zeros(len(gain)), most, *packed)


def add_rows(solver: highspy.Highs, most: Floats, entries: Entries = NO_ENTRIES) -> None:
    """`entries` number the new rows from 0."""
    packed = _packed(entries.row, entries.column, entries.value, len(most))
    solver.addRows(len(most), np.full(len(most), -inf), most, *packed)


def _packed(major: Ints, minor: Ints, values: Floats, count: int) -> tuple[int, Any, Any, Floats]:
    order = major.argsort(kind="stable")
    sizes = np.bincount(major, minlength=count)
    starts = (sizes.cumsum() - sizes).astype(np.int32)
    return len(order), starts, minor[order].astype(np.int32), values[order]


def interrupt_if_spent(event: Any, budget: Budget) -> None:
    """No exception may pass through HiGHS; the next look at the budget raises it again."""
    try:
        event.interrupt(budget.spent())
    except Unwanted:
        event.interrupt(True)


def branch_and_bound(
    program: Program, nodes: int, budget: Budget, on_better: Callable[[Ints | float], None]
) -> IntegerResult:
    """Search at most so many nodes. `on_better` is given better values, and tighter bounds."""
    count = len(program.gain)
    if not count:
        holds = bool((program.row_least <= 0).all())
        return IntegerResult(np.zeros(0, np.int64) if holds else None, True)
    solver = new_solver(program.row_least, program.row_most)
    add_columns(solver, program.gain, program.most, program.entries)
    whole = np.full(count, highspy.HighsVarType.kInteger.value, np.uint8)
    whole[list(program.continuous)] = highspy.HighsVarType.kContinuous.value
    solver.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)
    if start := program.start:
        solver.setSolution(
            len(start), np.fromiter(start, np.int32), np.fromiter(start.values(), float)
        )
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_detect_symmetry", False)
    solver.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    solver.setOptionValue("mip_max_nodes", nodes)
    solver.setOptionValue("time_limit", budget.remaining())
    bound = inf

    def look_up(event: Any) -> None:
        nonlocal bound
        if event.data_out.mip_dual_bound < bound:
            on_better(bound := event.data_out.mip_dual_bound)
        interrupt_if_spent(event, budget)

    solver.cbMipInterrupt.subscribe(look_up)
    solver.cbMipImprovingSolution.subscribe(
        lambda event: on_better(_whole(event.data_out.mip_solution))
    )
    solver.run()
    status = solver.getModelStatus()
    finished = status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    found = solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    values = _whole(solver.getSolution().col_value) if found else None
    if status == highspy.HighsModelStatus.kOptimal:
        bound = solver.getInfo().objective_function_value
    solver.clear()
    return IntegerResult(values, finished, bound)


def _whole(values: ArrayLike) -> Ints:
    return np.rint(np.asarray(values, np.float64)).astype(np.int64)
