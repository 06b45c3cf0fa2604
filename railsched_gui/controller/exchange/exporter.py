"""Writes exports in a worker process, one after another."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.tasks.exchange import run_file_work
from railsched_gui.files.assignments import write_assignments
from railsched_gui.files.documents import save_document
from railsched_gui.files.exports.decision_log import write_decision_log
from railsched_gui.files.tables.writer import write_table
from railsched_gui.model.base.columns import Table
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.faults import EditRefused, InputError
from railsched_gui.model.scenario.schema import rows_of

ASSIGNMENTS = "assignments"
DECISION_LOG = "decision log"
SCENARIO = "scenario"
OF_THE_PLAN = (ASSIGNMENTS, DECISION_LOG)

Result = tuple[Table, Sequence[Any]]


class Export(NamedTuple):
    """`subject` is one of the three above, a document table's name, or that of the `result`."""

    subject: str
    path: Path
    separator: str | None
    result: Result | None = None


class PlanState(Enum):
    """Whether the plan on show is the finished plan of the present document."""

    CURRENT = auto()
    SEARCHING = auto()
    OUT_OF_DATE = auto()
    MISSING = auto()


class Exporter(QObject):
    """`exported` carries the `Export`, and what in the scenario its plan leaves out."""

    exported = Signal(object, str)
    failed = Signal(Exception)

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._session, self._planner = controller.session, controller.planner
        self._storage = controller.storage
        self._worker = controller.new_worker(self, self._finish, self._fail)
        self._queue: deque[tuple[Export, str, Callable[[], None]]] = deque()
        self._waiting: list[Export] = []
        self._planner.state_changed.connect(self._release)
        self._session.replaced.connect(self._forget)

    @property
    def busy(self) -> bool:
        return bool(self._queue or self._waiting)

    @property
    def plan_state(self) -> PlanState:
        if self._planner.outcome is None:
            return PlanState.MISSING
        if self._planner.stale:
            return PlanState.OUT_OF_DATE
        return PlanState.SEARCHING if self._planner.busy else PlanState.CURRENT

    def export(self, export: Export) -> None:
        """Write what is on screen now, whatever the plan's state."""
        subject, path, separator = export.subject, export.path, export.separator
        document, outcome, left_out = self._session.document, self._planner.outcome, ""
        if result := export.result:
            work = partial(write_table, path, *result, separator)
        elif subject == SCENARIO:
            work = partial(save_document, document, path, separator)
        elif subject in DOCUMENT_TABLES:
            entry = DOCUMENT_TABLES[subject]
            rows = list(rows_of(entry.table, entry.records(document)))
            table = entry.table.in_units(document.scenario.units)
            written = entry.written(document) if entry.written else (table, rows)
            work = partial(write_table, path, *written, separator)
        else:
            assert outcome is not None
            left_out = outcome.left_out
            if subject == ASSIGNMENTS:
                replay = outcome.replay
                # The trains as entered give the names; the jobs as planned give the marks.
                named = replace(replay.scenario, trains=document.scenario.trains)
                work = partial(write_assignments, replay.plan.parts, path, separator, named)
            else:
                work = partial(write_decision_log, outcome.steps, path, separator)
        self.write(export, work, left_out)

    def write(self, export: Export, work: Callable[[], None], left_out: str = "") -> None:
        """Have `work` write the file, after those that were asked for earlier."""
        try:
            # Exporting the scenario is how the folder or workbook that was opened is saved.
            if export.subject != SCENARIO:
                self._storage.refuse_input(export.path, export.subject)
        except InputError as error:
            self.failed.emit(error)
            return
        self._queue.append((export, left_out, work))
        if len(self._queue) == 1:
            self._worker.submit(run_file_work, work)

    def export_when_planned(self, export: Export) -> None:
        """Write the next finished plan of this document."""
        self._waiting.append(export)
        if self.plan_state is not PlanState.CURRENT and not self._planner.busy:
            self._planner.replan()
        self._release()

    def _release(self) -> None:
        if self._planner.busy:
            return
        if self.plan_state is not PlanState.CURRENT:
            self._forget()
        while self._waiting:
            self.export(self._waiting.pop(0))

    def _forget(self) -> None:
        while self._waiting:
            name = self._waiting.pop().path.name
            self.failed.emit(EditRefused(f"{name} was not written: its plan was not finished."))

    def _finish(self, _: object) -> None:
        self.exported.emit(*self._next())

    def _fail(self, error: Exception) -> None:
        self._next()
        self.failed.emit(error)

    def _next(self) -> tuple[Export, str]:
        export, left_out, _ = self._queue.popleft()
        if self._queue:
            self._worker.submit(run_file_work, self._queue[0][2])
        return export, left_out
