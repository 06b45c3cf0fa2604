"""The parts of the window's state, joined up."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.marks import Marks
from railsched_gui.controller.core.planner import Planner
from railsched_gui.controller.core.playback import Playback
from railsched_gui.controller.core.selection import Selection
from railsched_gui.controller.core.session import Session
from railsched_gui.controller.core.storage import Storage
from railsched_gui.controller.workers.worker import Worker
from railsched_gui.files.base.error_log import log_error
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.faults import EditRefused, InputError
from railsched_gui.model.settings import Settings

Failure = Callable[[Exception], object]
_MINUTES_PER_SECOND = {f"{minutes} min a second": float(minutes) for minutes in (1, 5, 15, 60)}


class Place(NamedTuple):
    """Where the user is pointing or is being sent; any part may be missing."""

    ref: Ref | None = None
    call: int | None = None
    time: int | None = None
    column: str = ""


class Controller(QObject):
    """Panes that do not know each other talk through the signals here."""

    revealed = Signal(object)
    now_requested = Signal(int)
    pin_requested = Signal(str, str)
    complained = Signal(str)
    closing = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.selection = Selection(self)
        self.session = Session(self.selection, self)
        self.storage = Storage(self.session)
        self.planner = Planner(self.session, Worker(self, dedicated=True))
        self.playback = Playback(_MINUTES_PER_SECOND, "15 min a second", self)
        self.marks = Marks(self)
        self.session.refused.connect(self.complained)
        self.planner.planned.connect(self._load_steps)
        self.planner.worker.failed.connect(self.report_error)

    def new_worker(
        self, owner: QObject, finished: Callable[[Any], object], failed: Failure | None = None
    ) -> Worker:
        """One that stops when the window closes. Unless `failed` takes them, errors are shown."""
        worker = Worker(owner)
        worker.finished.connect(finished)
        worker.failed.connect(failed or self.report_error)
        self.closing.connect(worker.close)
        return worker

    def change_settings(self, name: str, settings: Settings) -> None:
        self.session.edit(name, lambda document: replace(document, settings=settings))

    def reveal(self, place: Place) -> None:
        """Select a record and have every pane bring it into view."""
        if place.ref:
            self.selection.select([place.ref])
        self.revealed.emit(place)

    def show_call(self, train: str, call: int) -> None:
        outcome = self.planner.outcome
        if outcome and (step := outcome.steps.index_of(train, call)) is not None:
            self.playback.go_to(step)

    def report_error(self, error: BaseException) -> None:
        if isinstance(error, InputError | EditRefused):
            self.complained.emit(str(error))
        else:
            self.complained.emit(f"{log_error(error)} Your document is intact.")

    def close(self) -> None:
        self.closing.emit()
        self.playback.pause()
        self.planner.worker.close()
        self.storage.close()
        # The stack announces its own destruction as a change, to views that are already gone.
        self.session.history.blockSignals(True)

    def _load_steps(self) -> None:
        if outcome := self.planner.outcome:
            self.playback.load(outcome.steps.times, outcome.steps.leaves_cars)
        else:
            self.playback.load(())
