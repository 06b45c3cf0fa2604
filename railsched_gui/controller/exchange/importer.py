"""Previews imports in a worker process. Nothing changes until one is applied."""

from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.exchange.recipes import known_recipes, remember_recipe
from railsched_gui.controller.tasks.exchange import run_file_work
from railsched_gui.files.base.error_log import log_error
from railsched_gui.files.gtfs.importer import Choices, Imported, feed_choices, import_feed
from railsched_gui.files.table_import import Cell, ImportRequest, Preview, preview_import
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.faults import Fault, InputError


class _Previewer(QObject):
    """`changed` follows each request and each answer. `faults` say why there is no result."""

    changed = Signal()

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._controller = controller
        self.faults: tuple[Fault, ...] = ()
        self._worker = controller.new_worker(self, self._finish, self._fail)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def close(self) -> None:
        self._worker.close()
        self.deleteLater()

    def _submit(self, work: partial[Any]) -> None:
        self._worker.submit(run_file_work, work)
        self.changed.emit()

    def _take(self, result: Any) -> None:
        """Keep a task's result, or None if it failed."""
        raise NotImplementedError

    def _finish(self, result: object) -> None:
        self.faults = ()
        self._take(result)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.faults = error.faults
        else:
            self.faults = (Fault(log_error(error), ""),)
        self._take(None)
        self.changed.emit()


class TableImport(_Previewer):
    def __init__(self, controller: Controller, request: ImportRequest) -> None:
        super().__init__(controller)
        self.request = request._replace(recipes=known_recipes())
        self.preview: Preview | None = None
        self.revise()

    def revise(self, **changes: Any) -> None:
        """Preview again with these fields of the request changed."""
        self.request = self.request._replace(**changes)
        document = replace(self._controller.session.document, plan=None, issued=None)
        self._submit(partial(preview_import, self.request, document))

    def revise_options(self, **changes: Any) -> None:
        self.revise(options=self.request.options._replace(**changes))

    def correct(self, cells: dict[Cell, str]) -> None:
        self.revise(corrections=tuple((dict(self.request.corrections) | cells).items()))

    def apply(self) -> str:
        """Make the previewed change as one undo step; return its name, or "" if it was not made."""
        change = self.preview.change if self.preview and not self.busy else None
        if change is None:
            return ""
        noun = DOCUMENT_TABLES[change.table].table.noun
        name = f"Import {count(change.added + change.replaced, noun)}"
        if self.preview and self.preview.recipe:
            remember_recipe(self.preview.recipe)
        return name if self._controller.session.edit(name, change.apply) else ""

    def _take(self, result: Preview | None) -> None:
        self.preview = result


class FeedImport(_Previewer):
    def __init__(self, controller: Controller, path: Path) -> None:
        super().__init__(controller)
        self.path = path
        self.choices: Choices | None = None
        self.imported: Imported | None = None
        self._submit(partial(feed_choices, path))

    def preview(self, day: date, routes: list[str], days: int = 1) -> None:
        """The capacity changes nothing else, so it is filled in when the import is applied."""
        self._submit(partial(import_feed, self.path, day, 0, routes, days))

    def apply(self, capacity: int) -> None:
        """Open the previewed timetable as a new document."""
        assert self.imported is not None
        scenario = self.imported.scenario
        trains = tuple(train._replace(capacity=capacity) for train in scenario.trains)
        document = Document(replace(scenario, trains=trains))
        title = f"{self.path.stem} {scenario.start_date}"
        self._controller.storage.adopt(document, title, modified=True)

    def _take(self, result: Choices | Imported | None) -> None:
        if isinstance(result, Choices):
            self.choices = result
        else:
            self.imported = result
