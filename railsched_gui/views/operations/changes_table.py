"""The cars that fare differently than in the issued plan, as an item model."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.times import Clock
from railsched_gui.model.operations.changes import Change, ChangeKind, outcome_of, trains_of
from railsched_gui.model.plan import Part
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_TITLES = ("Job", "Cars", "Change", "Issued", "Now")
_TONES = {
    ChangeKind.STRANDED: Tone.BAD,
    ChangeKind.DROPPED: Tone.BAD,
    ChangeKind.LATE: Tone.WARNING,
    ChangeKind.RESCUED: Tone.GOOD,
}


class ChangesTable(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.changes: list[Change] = []
        self._clock = Clock()

    def show(self, changes: list[Change], clock: Clock) -> None:
        if (changes, clock) != (self.changes, self._clock):
            self.beginResetModel()
            self.changes, self._clock = changes, clock
            self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.changes)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation is Qt.Orientation.Horizontal
        return _TITLES[section] if shown else None

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if not index.isValid():
            return None
        change = self.changes[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return self._cells(change)[index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            why = change.after.reason.text if change.after and change.after.reason else ""
            return tooltip(f"{self._cells(change)[index.column()]}\n{why}".strip())
        if role == Qt.ItemDataRole.ForegroundRole and _TITLES[index.column()] == "Change":
            return QColor(colours().tone(_TONES.get(change.kind, Tone.PLAIN)))
        return None

    def _cells(self, change: Change) -> tuple[str, ...]:
        kind, job, cars, before, after = change
        return job, f"{cars:,}", kind.value, self._journey(before), self._journey(after)

    def _journey(self, part: Part | None) -> str:
        return ": ".join(filter(None, (trains_of(part), outcome_of(part, self._clock))))
