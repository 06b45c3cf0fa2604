"""The list of problems and notes under a preview."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from railsched_gui.model.faults import Fault
from railsched_gui.views.icons import icon
from railsched_gui.views.theme import colours

_ABOUT_A_FLAG = re.compile(r"[^.?]*\s--[a-z][^.]*\.")
_WRAPPED_UP_TO = 300


def worded(fault: Fault) -> str:
    """As the window says it: without the advice on flags that is meant for commands."""
    sentence = str(fault._replace(remedy=_ABOUT_A_FLAG.sub("", fault.remedy).strip()))
    return sentence[:1].upper() + sentence[1:] if not fault.file else sentence


class Remarks(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Problems and notes")
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setAlternatingRowColors(True)
        self.setIconSize(QSize(16, 16))

    def show_remarks(self, problems: Sequence[Fault], notes: Sequence[Fault]) -> None:
        """Problems come first, so that a problem's row is its index."""
        self.clear()
        # Measuring thousands of wrapped lines would stall the window.
        few = len(problems) + len(notes) <= _WRAPPED_UP_TO
        self.setWordWrap(few)
        self.setUniformItemSizes(not few)
        marks = icon("warning", colours().bad), icon("info", colours().muted)
        for faults, mark in zip((problems, notes), marks, strict=True):
            for fault in faults:
                self.addItem(QListWidgetItem(mark, worded(fault)))
