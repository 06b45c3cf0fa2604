"""The list of problems and notes under a preview."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, QStringListModel, Qt
from PySide6.QtWidgets import QListView

from railsched_gui.model.faults import Fault
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.theme import colours

_ABOUT_A_FLAG = re.compile(r"[^.?]*\s--[a-z][^.]*\.")
_WRAPPED_UP_TO = 300


def worded(fault: Fault) -> str:
    """As the window says it: without the advice on flags that is meant for commands."""
    sentence = str(fault._replace(remedy=_ABOUT_A_FLAG.sub("", fault.remedy).strip()))
    return sentence[:1].upper() + sentence[1:] if not fault.file else sentence


class _RemarkModel(QStringListModel):
    """Worded only when shown. The base class counts the rows, which is too slow in Python."""

    problems: Sequence[Fault] = ()
    notes: Sequence[Fault] = ()
    source = ""

    def data(self, index: QModelIndex | QPersistentModelIndex, role: int = 0) -> object:
        note = index.row() - len(self.problems)
        if index.isValid() and role == Qt.ItemDataRole.DisplayRole:
            fault = self.problems[note] if note < 0 else self.notes[note]
            return worded(fault._replace(file="") if fault.file == self.source else fault)
        if index.isValid() and role == Qt.ItemDataRole.DecorationRole:
            return icon("warning", colours().bad) if note < 0 else icon("info", colours().muted)
        return None


class Remarks(QListView):
    """Problems come first, so that a problem's row is its index."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Problems and notes")
        self._lines = _RemarkModel(self)
        self.setModel(self._lines)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setAlternatingRowColors(True)
        self.setIconSize(QSize(16, 16))

    def show_remarks(
        self, problems: Sequence[Fault], notes: Sequence[Fault], source: str = ""
    ) -> None:
        """The file `source` goes without saying."""
        lines, rows = self._lines, len(problems) + len(notes)
        lines.setStringList([])
        lines.problems, lines.notes, lines.source = problems, notes, source
        # Measuring thousands of wrapped lines would stall the window.
        self.setWordWrap(rows <= _WRAPPED_UP_TO)
        self.setUniformItemSizes(rows > _WRAPPED_UP_TO)
        lines.setStringList([""] * rows)
