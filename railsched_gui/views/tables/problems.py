"""The list of what is wrong with the scenario, and of warnings about its plan."""

from typing import Any

from PySide6.QtCore import QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QTableView

from railsched_gui.controller.core.planner import Planner
from railsched_gui.model.base.wording import nouns_once
from railsched_gui.model.single_track.wording import CONFLICT
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.listing import Index, Listing, Role
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.tables.records.cell_editor import ENTER_KEYS
from railsched_gui.views.tables.records.column_widths import style_table

_WIDTHS = {"Effect": 110, "Where": 230, "Problem": 520, "What to do": 200}


class ProblemsModel(Listing):
    def __init__(self, planner: Planner, parent: QObject) -> None:
        super().__init__(list(_WIDTHS), parent)
        self._planner, self._left_out = planner, 0

    def refresh(self) -> None:
        outcome = self._planner.outcome
        self._left_out = len(outcome.flaws) if outcome else 0
        self.show_rows(outcome.flaws + outcome.warnings if outcome else ())

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        flaw, left_out = self.rows[index.row()], index.row() < self._left_out
        conflict = flaw.column == CONFLICT
        if role in (Role.DisplayRole, Role.ToolTipRole):
            where = f"{flaw.ref.kind.capitalize()} {flaw.ref.name}"
            where += "" if flaw.call is None else f", call {flaw.call + 1}"
            texts = (
                "Left out" if left_out else "Conflict" if conflict else "Warning",
                where,
                flaw.text,
                flaw.remedy,
            )
            text = nouns_once(texts[index.column()])
            return text if role == Role.DisplayRole else tooltip(text)
        if role == Role.DecorationRole and not index.column():
            grave = left_out or conflict
            return icon("warning", colours().bad) if grave else icon("info", colours().warning)
        if role == Role.ForegroundRole and self._planner.dimmed:
            return QColor(colours().muted)
        return None


class ProblemsView(QTableView):
    """A click, or Enter, asks to be taken to the place."""

    chosen = Signal(object)

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self.rows = ProblemsModel(planner, self)
        self.setModel(self.rows)
        self.setAccessibleName("Problems")
        style_table(self)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setSectionsClickable(False)
        for number, width in enumerate(_WIDTHS.values()):
            self.setColumnWidth(number, width)
        self.clicked.connect(self._choose)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self._choose(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                centre = Qt.AlignmentFlag.AlignCenter
                painter.drawText(self.viewport().rect(), centre, "No problems found.")

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self.chosen.emit(self.rows.rows[index.row()])
