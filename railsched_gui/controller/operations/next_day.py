"""Starts the next day, and exports the service record."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.preferences import preferences
from railsched_gui.controller.exchange.exporter import Export, Exporter
from railsched_gui.controller.tasks.next_day import close_day
from railsched_gui.files.exports.service_record import write_service_record
from railsched_gui.files.tables.writer import SEPARATORS
from railsched_gui.model.document import Request
from railsched_gui.model.edits.next_day import NextDay, with_next_day
from railsched_gui.model.faults import EditRefused


class DayCloser(QObject):
    """`started` carries the `NextDay`. Only a finished plan of the present document is closed."""

    started = Signal(object)

    def __init__(self, controller: Controller, exporter: Exporter) -> None:
        super().__init__(controller)
        self._session, self._planner = controller.session, controller.planner
        self._controller, self._exporter = controller, exporter
        self._worker = controller.new_worker(self, self._adopt)
        self._session.changed.connect(self._give_up)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def start_next_day(self) -> None:
        if (replay := self._planner.finished) is None:
            raise EditRefused("The plan is still being made. Wait for it, or stop the search.")
        document = self._session.document
        request = Request(document.scenario, document.settings, document.operations)
        self._worker.submit(close_day, request, replay.plan.parts)

    def export_record(self, path: Path) -> None:
        """A CSV file takes the separator last chosen in File > Export."""
        separator = SEPARATORS.get(str(preferences().value("export form", "")))
        work = partial(write_service_record, self._session.document.record, path, separator)
        self._exporter.write(Export("service record", path, separator), work)

    def _adopt(self, day: NextDay) -> None:
        self._session.changed.disconnect(self._give_up)
        done = self._session.edit("Start next day", partial(with_next_day, day=day), ())
        self._session.changed.connect(self._give_up)
        if done:
            # The itineraries on show are in yesterday's times.
            self._planner.start_from(day.request.operations.past)
            self.started.emit(day)

    def _give_up(self) -> None:
        if self.busy:
            self._worker.cancel()
            self._controller.complained.emit("The next day was not started, to keep your edit.")
