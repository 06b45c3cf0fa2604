"""Takes the past, and the itineraries to keep, from exported assignments."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.session import plans_alike
from railsched_gui.controller.tasks.exchange import run_file_work
from railsched_gui.files.operations import InForce, read_plan_in_force
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.model.document import Document
from railsched_gui.model.faults import InputError
from railsched_gui.model.plan import Part


class Source(NamedTuple):
    path: Path
    now: int
    options: ReadOptions = NO_OPTIONS


class Resuming(QObject):
    """`resumed` carries the source and the notes on reading it; `refused`, the `InputError`."""

    resumed = Signal(object, object)
    refused = Signal(object, object)

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._controller, self._session = controller, controller.session
        self._source, self._checked = Source(Path(), 0), Document()
        self._worker = controller.new_worker(self, self._adopt, self._fail)
        self._session.replaced.connect(self._worker.cancel)

    def resume(self, source: Source) -> None:
        self._source = source
        self._checked = replace(self._session.document, plan=None, issued=None)
        self._worker.submit(run_file_work, partial(read_plan_in_force, self._checked, *source))

    def _adopt(self, read: InForce) -> None:
        if not plans_alike(self._checked, self._session.document):
            self.resume(self._source)
            return
        step = f"Continue from {self._source.path.name}"
        # The file's later rides were not checked, so they guide the plan but are not saved.
        operations = read.operations._replace(past=_begun(read.operations.past, self._source.now))
        if self._session.edit(step, partial(replace, operations=operations)):
            self._controller.planner.start_from(read.operations.past)
            self.resumed.emit(self._source, read.notes)

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.refused.emit(self._source, error)
        else:
            self._controller.report_error(error)


def _begun(parts: tuple[Part, ...], now: int) -> tuple[Part, ...]:
    return tuple(
        part._replace(rides=rides)
        for part in parts
        if (rides := tuple(ride for ride in part.rides if ride.depart < now))
    )
