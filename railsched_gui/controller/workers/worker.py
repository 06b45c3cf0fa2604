"""Runs tasks in another process, where only the newest request counts.

A busy Python thread would slow every repaint; a process does not, and it can be killed.
"""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Concatenate, NamedTuple, ParamSpec

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from railsched_gui.controller.workers.loop import DROP, FINISH, Answer, Control, TaskError
from railsched_gui.controller.workers.pool import return_process, take_process
from railsched_gui.controller.workers.process import WorkerProcess

_Arguments = ParamSpec("_Arguments")
GRACE_MS = 800
_numbers = count(1)


class _Submission(NamedTuple):
    number: int
    task: Callable[..., object]
    arguments: tuple[object, ...]
    retried: bool = False


class Worker(QObject):
    """The newest request ends in exactly one of `finished`, `failed` and `abandoned`.

    `abandoned` means that it did not answer `stop` in time and was killed. A process that dies
    is replaced, and its request is tried once more. A worker borrows a process from the pool for
    each request; a `dedicated` one keeps its own, so that it never waits for one to start.
    """

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(Exception)
    abandoned = Signal()
    _received = Signal(object)

    def __init__(self, parent: QObject, dedicated: bool = False) -> None:
        super().__init__(parent)
        self._dedicated = dedicated
        self.process: WorkerProcess | None = None
        self._newest: _Submission | None = None
        self._running: int | None = None
        self._grace = QTimer(self, singleShot=True)
        self._grace.timeout.connect(self._give_up)
        self._received.connect(self._call, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._newest is not None

    def submit(
        self,
        task: Callable[Concatenate[Control, _Arguments], object],
        *arguments: _Arguments.args,
        **_: _Arguments.kwargs,
    ) -> None:
        """Run a module-level function, with positional arguments, in place of any earlier one."""
        self._newest = _Submission(next(_numbers), task, arguments)
        if self._running is None:
            self._start()
        else:
            self._interrupt(DROP)

    def stop(self, grace_ms: int = GRACE_MS) -> None:
        """Ask the task to finish now with what it has."""
        if self._newest and self._newest.number == self._running:
            self._interrupt(FINISH, grace_ms)
        elif self._newest:
            self._newest = None
            self.abandoned.emit()

    def cancel(self) -> None:
        """Drop the request; nothing more is heard of it."""
        self._newest = None
        self._interrupt(DROP)

    def close(self) -> None:
        self._grace.stop()
        if self.process and self._running is None:
            return_process(self.process)
        elif self.process:
            self.process.kill()
        self.process = self._newest = self._running = None

    def _interrupt(self, how: int, grace_ms: int = GRACE_MS) -> None:
        if self.process and self._running is not None:
            self.process.wanted.value = how
            if not 0 <= self._grace.remainingTime() <= grace_ms:
                self._grace.start(grace_ms)

    def _start(self) -> None:
        """Start the newest request. Without one, the process is free for others."""
        if newest := self._newest:
            self.process = self.process or take_process(self._listen)
            self._running = newest.number
            self.process.start(newest.number, newest.task, newest.arguments)
        elif not self._dedicated:
            self.close()

    def _listen(self, process: WorkerProcess, number: int, kind: Answer, payload: object) -> None:
        self._received.emit(partial(self._handle, process, number, kind, payload))

    @Slot(object)
    def _call(self, handle: Callable[[], None]) -> None:
        handle()

    def _handle(self, process: WorkerProcess, number: int, kind: Answer, payload: object) -> None:
        if process is not self.process or (kind is not Answer.DIED and number != self._running):
            return
        current = self._newest is not None and self._newest.number == number
        if kind is Answer.DIED:
            self._recover()
        elif kind is Answer.PROGRESS:
            if current:
                self.progressed.emit(payload)
        else:
            self._grace.stop()
            self._running = None
            if current:
                self._newest = None
            self._start()
            if current:
                (self.finished if kind is Answer.DONE else self.failed).emit(payload)

    def _recover(self) -> None:
        self._grace.stop()
        self.process = self._running = None
        if self._newest and self._newest.retried:
            self._newest = None
            self.failed.emit(TaskError("the background process ended twice; memory may be short"))
        elif self._newest:
            self._newest = self._newest._replace(retried=True)
            self._start()

    def _give_up(self) -> None:
        was_stopped = self._newest is not None and self._newest.number == self._running
        if self.process:
            self.process.kill()
        self.process = self._running = None
        if was_stopped:
            self._newest = None
            self.abandoned.emit()
        else:
            self._start()
