"""The decision as a list: one row per group of cars, with rules between the sections."""

from PySide6.QtCore import QLineF, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from railsched_gui.controller.core.selection import Selection
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Status
from railsched_gui.model.plan.decisions import FULL, Action, DecisionRow
from railsched_gui.views.kit.listing import Index, Listing, Role
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours

Row = DecisionRow | str


class DecisionList(Listing):
    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        if not index.isValid() or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        row = self.rows[index.row()]
        text = row if isinstance(row, str) else _sentence(row)
        return text if role == Role.DisplayRole else tooltip(text)


def _detail(line: DecisionRow) -> str:
    return "; ".join(filter(None, (line.standing, line.note)))


def _sentence(line: DecisionRow) -> str:
    part = line.part
    sentence = f"{line.action} {part.job}, {count(part.cars, 'car')}: {_detail(line)}"
    return f"{sentence}\n{part.reason.text}" if part.reason else sentence


class LinePainter(QStyledItemDelegate):
    def __init__(self, lines: DecisionList, selection: Selection) -> None:
        super().__init__(lines)
        self._lines, self._selection = lines, selection

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(1, option.fontMetrics.height() + 5)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, box = self._lines.rows[index.row()], option.rect.adjusted(8, 0, -6, 0)
        painter.save()
        painter.setOpacity(1.0 if option.state & QStyle.StateFlag.State_Enabled else 0.45)
        if isinstance(row, str):
            self._paint_rule(painter, box, row)
        else:
            if Ref(Kind.JOB, row.part.job) in self._selection:
                painter.fillRect(option.rect, QColor(colours().accent_soft))
            self._paint_line(painter, box, row)
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(
                option.rect.adjusted(0, 0, 3 - option.rect.width(), 0), colours().accent
            )
        painter.restore()

    def _paint_rule(self, painter: QPainter, box: QRect, text: str) -> None:
        shades = colours()
        colour = shades.warning if text == FULL else shades.muted
        width = _write(painter, box, text, colour, bold=text == FULL)
        painter.setPen(QColor(shades.warning if text == FULL else shades.line))
        if width + 8 < box.width():
            painter.drawLine(
                QLineF(box.left() + width + 8, box.center().y(), box.right(), box.center().y())
            )

    def _paint_line(self, painter: QPainter, box: QRect, line: DecisionRow) -> None:
        shades, part = colours(), line.part
        tones = {
            Action.PICK_UP: shades.accent,
            Action.LEAVE: shades.warning,
            Action.SET_OUT: shades.good,
        }
        _write(painter, box, line.action, tones.get(line.action, shades.muted))
        box.setLeft(box.left() + painter.fontMetrics().horizontalAdvance(Action.LEAVE) + 8)
        name = QRect(box.left(), box.top(), box.width() * 2 // 5, box.height())
        cars = f"{part.cars}× " if part.cars > 1 else ""
        used = _write(painter, name, f"{cars}{part.job}", shades.text, bold=True)
        box.setLeft(box.left() + max(used + 8, box.width() // 5))
        in_trouble = part.status is not Status.ON_TIME and line.action in (
            Action.LEAVE,
            Action.SET_OUT,
        )
        _write(painter, box, _detail(line), shades.bad if in_trouble else shades.muted)


def _write(painter: QPainter, box: QRect, text: str, colour: str, bold: bool = False) -> int:
    """Draw one elided line, and return its width."""
    font = painter.font()
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)
    return painter.fontMetrics().horizontalAdvance(text)
