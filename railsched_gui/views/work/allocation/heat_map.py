"""Sites down, periods across: the crews in each cell, on the colour of its risk or penalty."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from railsched_gui.controller.tasks.work import Shared
from railsched_gui.model.base.wording import count
from railsched_gui.model.work.allocation import Aim, Round
from railsched_gui.model.work.allocation.terms import terms_of
from railsched_gui.model.work.curves import number_text, value_at
from railsched_gui.views.kit.listing import ROOT, Index, Role
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours, theme
from railsched_gui.views.timeline.canvas import pen
from railsched_gui.views.work.allocation.shading import heat

_LEAST_CELL = 44, 34
_TALLEST_CELL = 64
_WIDEST_NAMES = 190


class HeatModel(QAbstractTableModel):
    """A last row gives the crews used of the pool."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shown: tuple[Shared, Round] | None = None
        self.selected: list[str] = []

    def show_round(self, shared: Shared, attempt: Round) -> None:
        if self.shown and self.shown[0].allocation.rows == shared.allocation.rows:
            resized = self.shown[0].crews.horizon != shared.crews.horizon
        else:
            resized = True
        if resized:
            self.beginResetModel()
        self.shown = shared, attempt
        if resized:
            self.endResetModel()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
        self.dataChanged.emit(
            self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1)
        )

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.shown[1].sharing.crews) + 1 if self.shown and not parent.isValid() else 0

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.shown[0].crews.horizon if self.shown and not parent.isValid() else 0

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole or not self.shown:
            return None
        if orientation is Qt.Orientation.Horizontal:
            return "\n".join(terms_of(self.shown[0].crews).heading(section))
        rows = self.shown[0].allocation.rows
        return rows[section] if section < len(rows) else "Gangs at work"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        wanted = (Role.DisplayRole, Role.ToolTipRole, Role.AccessibleTextRole)
        if not (self.shown and index.isValid() and role in wanted):
            return None
        (shared, attempt), row, period = self.shown, index.row(), index.column()
        sharing = attempt.sharing
        if row == len(sharing.crews):
            used = sum(own[period] for own in sharing.crews)
            return f"{used} of {value_at(shared.crews.pool, period)}"
        sent, level = sharing.crews[row][period], sharing.levels[row][period]
        if role == Role.DisplayRole:
            return str(sent or "")
        when = terms_of(shared.crews).label(period)
        text = f"{shared.allocation.rows[row]}, {when}: {count(sent, 'gang')}, "
        if level is None:
            text += "already clear"
        elif shared.crews.aim is Aim.PENALTY:
            text += f"penalty {number_text(level)} if cleared now"
        else:
            text += f"risk {number_text(level)}"
        text += " (the worst)" if (row, period) == sharing.worst else ""
        return tooltip(text) if role == Role.ToolTipRole else text


class _HeatCells(QStyledItemDelegate):
    def __init__(self, model: HeatModel) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        assert self._model.shown
        (shared, attempt), shades = self._model.shown, colours()
        sharing, cell = attempt.sharing, (index.row(), index.column())
        box = QRectF(option.rect).adjusted(1, 1, -1, -1)
        painter.save()
        if index.row() == len(sharing.crews):
            painter.setPen(shades.muted)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, index.data())
            painter.restore()
            return
        level = sharing.levels[cell[0]][cell[1]]
        worst = cell == sharing.worst and sharing.value > 0
        painter.fillRect(box, QColor(shades.stripe))
        painter.fillRect(box, heat(shared, level))
        self._paint_figures(painter, box, index.data(), level, worst)
        if attempt.obstacle:
            by = [need.by for need in attempt.obstacle.needs if need.row == cell[0]]
            if cell == attempt.obstacle.floor or (by and cell[1] <= by[0]):
                painter.setPen(pen(shades.accent, 3, Qt.PenStyle.DotLine))
                painter.drawLine(box.bottomLeft(), box.bottomRight())
        if worst:
            painter.setPen(pen(shades.bad, 3))
            painter.drawRect(box.adjusted(1, 1, -1, -1))
        if shared.allocation.rows[cell[0]] in self._model.selected:
            painter.setPen(pen(shades.selection, 2))
            painter.drawLine(option.rect.topLeft(), option.rect.topRight())
            painter.drawLine(option.rect.bottomLeft(), option.rect.bottomRight())
        painter.restore()

    def _paint_figures(
        self, painter: QPainter, box: QRectF, crews: str, level: float | None, worst: bool
    ) -> None:
        large, small = QFont(painter.font()), QFont(painter.font())
        large.setBold(True)
        large.setPointSizeF(large.pointSizeF() * 1.2)
        small.setPointSizeF(small.pointSizeF() * 0.85)
        painter.setPen(colours().text)
        painter.setFont(large)
        painter.drawText(
            box.adjusted(0, 0, 0, -box.height() * 0.32), Qt.AlignmentFlag.AlignCenter, crews
        )
        if level is not None:
            painter.setFont(small)
            lower = box.adjusted(0, box.height() * 0.5, 0, -1)
            figure = f"{level:.3g}" if level < 1000 else f"{level:.0f}"
            painter.drawText(
                lower, Qt.AlignmentFlag.AlignCenter, f"▲ {figure}" if worst else figure
            )


class HeatMap(QTableView):
    chosen = Signal(str)
    period_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Heat map")
        self.cells = HeatModel(self)
        self.setModel(self.cells)
        self.setItemDelegate(_HeatCells(self.cells))
        self.setShowGrid(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        # The arrow keys stay with playback; the table below gives the same sites to the keyboard.
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.verticalHeader().setMaximumWidth(_WIDEST_NAMES)
        self.clicked.connect(self._choose)
        self.horizontalHeader().sectionClicked.connect(self.period_chosen)
        theme().changed.connect(self.viewport().update)

    def show_round(self, shared: Shared, attempt: Round, selected: list[str]) -> None:
        another = not self.cells.shown or self.cells.shown[1] is not attempt
        self.cells.selected = selected
        self.cells.show_round(shared, attempt)
        self._fill()
        if another:
            self.scrollTo(self.cells.index(*attempt.sharing.worst))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fill()

    def _fill(self) -> None:
        if self.cells.shown:
            room = self.maximumViewportSize()
            width = max(
                room.width() // self.cells.columnCount(), _LEAST_CELL[0], self._widest_heading()
            )
            height = max(room.height() // self.cells.rowCount(), _LEAST_CELL[1])
            self.horizontalHeader().setDefaultSectionSize(width)
            self.verticalHeader().setDefaultSectionSize(min(height, _TALLEST_CELL))

    def _widest_heading(self) -> int:
        periods = range(min(self.cells.columnCount(), 40))
        return max(map(self.horizontalHeader().sectionSizeHint, periods))

    def _choose(self, index: Index) -> None:
        self.period_chosen.emit(index.column())
        if self.cells.shown and index.row() < self.cells.rowCount() - 1:
            self.chosen.emit(self.cells.shown[0].allocation.rows[index.row()])
