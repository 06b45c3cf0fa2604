"""Linear and integer programs in the form that HiGHS takes."""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from railsched_gui.engines.budget import Budget
from railsched_gui.engines.optimiser.arrays import Floats, Ints, offsets


class Entries(NamedTuple):
    """Nonzeros of a matrix, in any order."""

    column: Ints
    row: Ints
    value: Floats


def together(*parts: Entries) -> Entries:
    return Entries(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


class Program(NamedTuple):
    """Maximise `gain` over whole numbers from 0 to `most`."""

    gain: Floats
    most: Floats
    entries: Entries
    row_least: Floats
    row_most: Floats


class Outcome(NamedTuple):
    """The best values found, if any. `finished` means that there are no better ones."""

    values: Ints | None
    finished: bool


def new_solver(row_least: Floats, row_most: Floats) -> highspy.Highs:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    none = np.zeros(0, np.int32)
    solver.addRows(len(row_least), row_least, row_most, 0, none, none, np.zeros(0))
    return solver


def add_columns(solver: highspy.Highs, gain: Floats, most: Floats, entries: Entries) -> None:
    order = entries.column.argsort(kind="stable")
    starts = offsets(np.bincount(entries.column, minlength=len(gain)))[:-1].astype(np.int32)
    rows, values = entries.row[order].astype(np.int32), entries.value[order]
    solver.addCols(len(gain), gain, np.zeros(len(gain)), most, len(rows), starts, rows, values)


def branch_and_bound(
    program: Program, nodes: int, budget: Budget, on_better: Callable[[Ints], None]
) -> Outcome:
    """Search at most so many nodes."""
    count = len(program.gain)
    if not count:
        holds = bool((program.row_least <= 0).all())
        return Outcome(np.zeros(0, np.int64) if holds else None, True)
    solver = new_solver(program.row_least, program.row_most)
    add_columns(solver, program.gain, program.most, program.entries)
    whole = np.full(count, highspy.HighsVarType.kInteger.value, np.uint8)
    solver.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_detect_symmetry", False)
    solver.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    solver.setOptionValue("mip_max_nodes", nodes)
    solver.setOptionValue("time_limit", budget.remaining())
    solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.spent()))
    solver.cbMipImprovingSolution.subscribe(
        lambda event: on_better(_whole(event.data_out.mip_solution))
    )
    solver.run()
    status = solver.getModelStatus()
    finished = status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    found = solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    values = _whole(solver.getSolution().col_value) if found else None
    solver.clear()
    return Outcome(values, finished)


def _whole(values: ArrayLike) -> Ints:
    return np.rint(np.asarray(values, np.float64)).astype(np.int64)
