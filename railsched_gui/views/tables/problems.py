"""The list of what is wrong with the scenario, and of warnings about its plan."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QTableView

from railsched_gui.controller.core.planner import Planner
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.tables.records.cell_editor import ENTER_KEYS
from railsched_gui.views.tables.records.column_widths import style_table
from railsched_gui.views.tables.records.record_model import ROOT, Index, Role

_WIDTHS = {"Effect": 110, "Where": 230, "Problem": 520, "What to do": 200}


class ProblemsModel(QAbstractTableModel):
    def __init__(self, planner: Planner, parent: QObject) -> None:
        super().__init__(parent)
        self._planner = planner
        self.problems: tuple[Flaw, ...] = ()
        self._left_out = 0

    def refresh(self) -> None:
        """Rows come and go at the end, so that the current one and the scrolling stay."""
        outcome = self._planner.outcome
        problems = outcome.flaws + outcome.warnings if outcome else ()
        before, after = len(self.problems), len(problems)
        if after > before:
            self.beginInsertRows(ROOT, before, after - 1)
        elif after < before:
            self.beginRemoveRows(ROOT, after, before - 1)
        self.problems, self._left_out = problems, len(outcome.flaws) if outcome else 0
        if after > before:
            self.endInsertRows()
        elif after < before:
            self.endRemoveRows()
        if after:
            self.dataChanged.emit(self.index(0, 0), self.index(after - 1, len(_WIDTHS) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.problems)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_WIDTHS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        across = orientation is Qt.Orientation.Horizontal
        return list(_WIDTHS)[section] if across and role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        flaw, left_out = self.problems[index.row()], index.row() < self._left_out
        if role in (Role.DisplayRole, Role.ToolTipRole):
            where = f"{flaw.ref.kind.capitalize()} {flaw.ref.name}"
            where += "" if flaw.call is None else f", call {flaw.call + 1}"
            texts = "Left out" if left_out else "Warning", where, flaw.text, flaw.remedy
            text = texts[index.column()]
            return text if role == Role.DisplayRole else tooltip(text)
        if role == Role.DecorationRole and not index.column():
            return icon("warning", colours().bad) if left_out else icon("info", colours().warning)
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
        if not self.rows.problems:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                centre = Qt.AlignmentFlag.AlignCenter
                painter.drawText(self.viewport().rect(), centre, "No problems found.")

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self.chosen.emit(self.rows.problems[index.row()])
