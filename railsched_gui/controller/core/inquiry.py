"""A question about the document that a worker answers, but only while somebody is looking."""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.marks import RideMark, TrackMark
from railsched_gui.controller.workers.worker import GRACE_MS
from railsched_gui.model.faults import InputError

_Answer = TypeVar("_Answer")
Question = tuple[Any, ...]


class Inquiry(QObject, Generic[_Answer]):
    """`answer`, whole or in part, always belongs to the present question.

    `refusal` says why there is none, and `stopped` that the user cut the work short.
    """

    changed = Signal()
    grace_ms = GRACE_MS
    """How long the task may take to finish after Stop."""

    def __init__(self, controller: Controller, task: Callable[..., _Answer]) -> None:
        super().__init__(controller)
        self.controller, self._task = controller, task
        self.answer: _Answer | None = None
        self.refusal = ""
        self.stopped = self.watched = False
        self._asked: Question | None = None
        self._worker = controller.new_worker(self, self._take, self._fail)
        self._worker.progressed.connect(self._take)
        self._worker.abandoned.connect(self.changed)
        controller.session.changed.connect(self.refresh)
        controller.planner.state_changed.connect(self.refresh)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def question(self) -> Question | None:
        """The task's arguments, or None while there is nothing to ask."""
        raise NotImplementedError

    def watch(self, watched: bool) -> None:
        self.watched = watched
        if watched:
            self.refresh()
            self.changed.emit()
        elif self.busy:
            self._forget()

    def refresh(self) -> None:
        if not self.watched or (question := self.question()) == self._asked:
            return
        self._forget()
        self._asked = question
        if question is not None:
            self._worker.submit(self._task, *question)
        self.changed.emit()

    def mark(self, marks: Iterable[RideMark | TrackMark]) -> None:
        """Point out the answer on the timeline and the map, in place of earlier marks."""
        self.controller.marks.show(type(self).__name__, marks)

    def stop(self) -> None:
        self.stopped = True
        self._worker.stop(self.grace_ms)

    def ask_again(self) -> None:
        self._forget()
        self.refresh()

    def _forget(self) -> None:
        self._worker.cancel()
        self._asked = self.answer = None
        self.refusal, self.stopped = "", False

    def _take(self, answer: _Answer) -> None:
        self.answer = answer
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.refusal = str(error)
        else:
            self.refusal = "This could not be worked out."
            self.controller.report_error(error)
        self.changed.emit()
