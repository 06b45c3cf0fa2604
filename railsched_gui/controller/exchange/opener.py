"""Opens a folder or a workbook, keeping hold of the notes and questions that it raises."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.files.documents import load_document
from railsched_gui.files.tables.dating import DateOrderNeeded
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault


class Opener(QObject):
    """`noted` carries what was adjusted; `order_needed` the path and its ambiguous date."""

    noted = Signal(object)
    order_needed = Signal(object, object)

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._storage, self._session = controller.storage, controller.session
        self._read: tuple[Document, list[Fault]] | None = None
        self._ambiguous_path: Path | None = None
        self._session.replaced.connect(self._announce)
        self._storage.failed.connect(self._inspect)

    def open(self, path: Path, order: DateOrder | None = None) -> None:
        def load(path: Path) -> Document:
            notes: list[Fault] = []
            try:
                document = load_document(path, ReadOptions(order), notes.append)
            except DateOrderNeeded:
                self._ambiguous_path = path
                raise
            self._read = document, notes
            return document

        self._storage.open(path, load)

    def _announce(self) -> None:
        if self._read and self._read[0].scenario is self._session.scenario:
            notes, self._read = self._read[1], None
            if notes:
                self.noted.emit(notes)

    def _inspect(self, _: str, error: Exception) -> None:
        if isinstance(error, DateOrderNeeded) and self._ambiguous_path:
            self.order_needed.emit(self._ambiguous_path, error.ambiguous_date)
