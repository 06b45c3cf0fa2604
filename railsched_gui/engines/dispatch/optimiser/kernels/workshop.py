"""One search's use of the kernels and the cores.

Most kernels have a slower form that agrees with them to the last bit, so a search may change over
at any moment and still gives the same plan. Work is cut into pieces by its size and never by the
number of cores, which therefore changes no plan either.
"""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.optimiser.kernels.compiler import COMPILER

_Kernel = TypeVar("_Kernel", bound=Callable[..., Any])
_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")

_PATIENCE = 2.0
"""Seconds that a search runs before it has the kernels loaded, unless it is known to be long."""
_THREADS = ThreadPoolExecutor(min(os.cpu_count() or 1, 8), "kernel")
POLL_SECONDS = 0.01


class Workshop:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget

    def compiled(self, kernel: _Kernel) -> _Kernel | None:
        """None for as long as the slower form must do."""
        if self._budget.elapsed() >= _PATIENCE:
            COMPILER.start()
        return COMPILER.compiled.get(kernel)

    def awaited(self, kernel: _Kernel) -> _Kernel | None:
        """None if it is still being compiled, the budget ends first, or Numba does not run here."""
        COMPILER.start()
        while kernel not in COMPILER.compiled:
            if COMPILER.slow or COMPILER.done or self._budget.spent():
                break
            time.sleep(POLL_SECONDS)
        return COMPILER.compiled.get(kernel)

    def run(self, kernel: Callable[..., None], changed: int, *arguments: Any) -> None:
        """A kernel that is its own slower form. It writes to its first `changed` arguments."""
        if compiled := self.compiled(kernel):
            compiled(*arguments)
            return
        plain = [each.tolist() if isinstance(each, np.ndarray) else each for each in arguments]
        kernel(*plain)
        for array, values in zip(arguments[:changed], plain, strict=False):
            array[:] = values

    def map(self, work: Callable[[_Piece], _Result], pieces: Sequence[_Piece]) -> Iterable[_Result]:
        """On every core, since a compiled kernel lets other threads run."""
        return _THREADS.map(work, pieces) if len(pieces) > 1 else map(work, pieces)
