"""Integer programs solved so that Stop is always answered.

HiGHS can go for seconds without looking up from a program of any size. All but small ones are
therefore solved in a child process, which is killed when the budget ends. The child is this module,
and it ends as soon as its input closes, so it cannot outlive its parent.
"""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.common.child import python_child
from railsched_gui.engines.common.highs.programs import IntegerResult, Program, branch_and_bound

_SMALL_ENTRIES = 6000
_POLL_SECONDS = 0.02


class IntegerSolver:
    """The answers are the same in either process. Call `close` when done."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._child: _Child | None = None
        self._child_failed = False

    def solve(self, program: Program, nodes: int) -> IntegerResult:
        if len(program.entries.row) > _SMALL_ENTRIES and not self._child_failed:
            try:
                return self._solve_in_child(program, nodes)
            except OSError:
                self._child_failed = True
                self.close()
        return branch_and_bound(program, nodes, self._budget, lambda _: None)

    def close(self) -> None:
        if self._child:
            self._child.end()
            self._child = None

    def _solve_in_child(self, program: Program, nodes: int) -> IntegerResult:
        self._child = self._child or _Child()
        _send(self._child.requests, (program, nodes))
        best = IntegerResult(None, False)
        while not self._budget.spent():
            with suppress(Empty):
                answer = self._child.answers.get(timeout=_POLL_SECONDS)
                if answer is None:
                    raise ChildProcessError
                if isinstance(answer, IntegerResult):
                    return answer
                if isinstance(answer, float):
                    best = best._replace(bound=answer)
                else:
                    best = best._replace(values=answer)
        self.close()
        return best


class _Child:
    """`answers` gets each better solution or bound and then the outcome, or None if it dies."""

    def __init__(self) -> None:
        self._process = python_child(__name__)
        assert self._process.stdin
        self.requests = self._process.stdin
        self.answers: SimpleQueue[Any] = SimpleQueue()
        self._listener = _listen(self._process.stdout, self.answers, lambda: self.answers.put(None))

    def end(self) -> None:
        self._process.kill()
        self._listener.join()
        # Leaving the block closes the pipes and waits for the process.
        with suppress(OSError), self._process:
            pass


def _send(stream: IO[bytes], message: object) -> None:
    pickle.dump(message, stream)
    stream.flush()


def _listen(stream: Any, messages: SimpleQueue[Any], on_end: Callable[[], None]) -> Thread:
    def relay() -> None:
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    messages.put(pickle.load(stream))
        finally:
            on_end()

    listener = Thread(target=relay, daemon=True)
    listener.start()
    return listener


def _serve() -> None:
    requests: SimpleQueue[tuple[Program, int]] = SimpleQueue()
    _listen(sys.stdin.buffer, requests, lambda: os._exit(0))
    # Anything that HiGHS prints must stay out of the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    while True:
        program, nodes = requests.get()
        endless = Budget(float("inf"))
        _send(answers, branch_and_bound(program, nodes, endless, lambda x: _send(answers, x)))


if __name__ == "__main__":
    try:
        _serve()
    finally:
        os._exit(1)
