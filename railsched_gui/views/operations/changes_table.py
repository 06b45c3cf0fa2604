"""The cars that fare differently than in the issued plan, as an item model."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.times import Clock
from railsched_gui.model.operations.changes import Change, ChangeKind, outcome_of, trains_of
from railsched_gui.model.plan import Part
from railsched_gui.views.kit.listing import Index, Listing, Role
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours

_TITLES = ("Job", "Cars", "Change", "Issued", "Now")
_TONES = {
    ChangeKind.STRANDED: Tone.BAD,
    ChangeKind.DROPPED: Tone.BAD,
    ChangeKind.LATE: Tone.WARNING,
    ChangeKind.LATER: Tone.WARNING,
    ChangeKind.RESCUED: Tone.GOOD,
}


class ChangesTable(Listing):
    def __init__(self, parent: QObject) -> None:
        self._headers = list(_TITLES)
        super().__init__(self._headers, parent)
        self._clock = Clock()

    def call_the_earlier_plan(self, title: str) -> None:
        column = _TITLES.index("Issued")
        self._headers[column] = title
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, column, column)

    def show_changes(self, changes: list[Change], clock: Clock) -> None:
        if (changes, clock) != (self.rows, self._clock):
            self._clock = clock
            self.reset_rows(changes)

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if not index.isValid():
            return None
        change = self.rows[index.row()]
        if role == Role.DisplayRole:
            return self._cells(change)[index.column()]
        if role == Role.ToolTipRole:
            why = change.after.reason.text if change.after and change.after.reason else ""
            return tooltip(f"{self._cells(change)[index.column()]}\n{why}".strip())
        if role == Role.ForegroundRole and _TITLES[index.column()] == "Change":
            return QColor(colours().tone(_TONES.get(change.kind, Tone.PLAIN)))
        return None

    def _cells(self, change: Change) -> tuple[str, ...]:
        kind, job, cars, before, after = change
        return job, f"{cars:,}", kind.value, self._journey(before), self._journey(after)

    def _journey(self, part: Part | None) -> str:
        return ": ".join(filter(None, (trains_of(part), outcome_of(part, self._clock))))
