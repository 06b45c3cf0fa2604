"""The decision as a list: one row per group of cars, with rules between the sections."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from railsched_gui.controller.core.selection import Selection
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.plan import Status
from railsched_gui.model.plan.consist import describes_cars, facts_of, marks_of_part
from railsched_gui.model.plan.decisions import FULL, Action, Decision, DecisionRow
from railsched_gui.model.plan.ranking import heading
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.settings import Method
from railsched_gui.views.kit.listing import Index, Listing, Role
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.plan.decisions.scale_train import paint_hazard

_MOST_WITH_SECOND_LINES = 300


class Entry(NamedTuple):
    """A row's cars, and what its second line says of them, if it has one."""

    line: DecisionRow
    about: str = ""
    hazardous: bool = False


Row = Entry | str


def rows_of(decision: Decision, replay: Replay, asked: Method) -> list[Row]:
    """The ranking is shown where the user asked for its rule, or where it explains the choice."""
    method = replay.plan.method
    ranked = asked is method or decision.by_rank

    def entries(lines: list[DecisionRow]) -> Iterator[Entry]:
        for line in lines:
            job = replay.scenario.job_named[line.part.job]
            words = [line.obstacle, line.standing if ranked else ""]
            if line.action is Action.LEAVE and line.part.reason and not line.obstacle:
                words[0] = line.part.reason.text.removesuffix(".")
            if describes_cars(job):
                marks = listing(marks_of_part(replay, line.part), 2)
                facts = facts_of(job, replay.scenario.units)
                size = ", ".join(filter(None, (facts.weight, facts.length)))
                each = " each" if size and line.part.cars > 1 else ""
                words += facts.hazard, marks, facts.car_type, size + each
            yield Entry(line, " · ".join(filter(None, words)), job.is_hazardous)

    rows: list[Row] = [*entries(decision.set_out)]
    if decision.aboard:
        rows += [heading(method) if ranked else "On leaving", *entries(decision.aboard)]
    if decision.aboard or decision.left_behind:
        rows += [decision.cut, *entries(decision.left_behind)]
    return rows or ["Nothing to set out or pick up"]


class DecisionList(Listing):
    @property
    def compact(self) -> bool:
        """A long list keeps to rows of one height, which need no measuring."""
        return len(self.rows) > _MOST_WITH_SECOND_LINES

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        if not index.isValid() or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        row = self.rows[index.row()]
        text = row if isinstance(row, str) else _sentence(row)
        return text if role == Role.DisplayRole else tooltip(text)


def _sentence(entry: Entry) -> str:
    line, part = entry.line, entry.line.part
    reason = part.reason.text if part.reason else ""
    told = reason.removesuffix(".") in entry.about
    sentence = f"{line.action} {part.job}, {count(part.cars, 'car')}: {line.note}"
    return "\n".join(filter(None, (sentence, entry.about, "" if told else reason)))


class LinePainter(QStyledItemDelegate):
    def __init__(self, lines: DecisionList, selection: Selection) -> None:
        super().__init__(lines)
        self._lines, self._selection = lines, selection

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        row = self._lines.rows[index.row()]
        second = isinstance(row, Entry) and row.about and not self._lines.compact
        return QSize(1, option.fontMetrics.height() * (2 if second else 1) + 5)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, box = self._lines.rows[index.row()], option.rect.adjusted(8, 0, -6, 0)
        painter.save()
        painter.setOpacity(1.0 if option.state & QStyle.StateFlag.State_Enabled else 0.45)
        if isinstance(row, str):
            self._paint_rule(painter, box, row)
        else:
            if self._selection.covers(Ref(Kind.JOB, row.line.part.job)):
                painter.fillRect(option.rect, QColor(colours().accent_soft))
            height = option.fontMetrics.height()
            if row.about and not self._lines.compact:
                self._paint_about(painter, box.adjusted(12, height + 2, 0, -2), row)
                box.setHeight(height + 5)
            self._paint_line(painter, box, row.line)
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(
                option.rect.adjusted(0, 0, 3 - option.rect.width(), 0), colours().accent
            )
        painter.restore()

    def _paint_rule(self, painter: QPainter, box: QRect, text: str) -> None:
        shades, full = colours(), text.startswith(FULL)
        width = _write(painter, box, text, shades.warning if full else shades.muted, bold=full)
        painter.setPen(QColor(shades.warning if full else shades.line))
        if width + 8 < box.width():
            painter.drawLine(
                QLineF(box.left() + width + 8, box.center().y(), box.right(), box.center().y())
            )

    def _paint_about(self, painter: QPainter, box: QRect, entry: Entry) -> None:
        if entry.hazardous:
            paint_hazard(painter, QPointF(box.left() - 8, box.center().y() + 1), 4.5)
        _write(painter, box, entry.about, colours().muted)

    def _paint_line(self, painter: QPainter, box: QRect, line: DecisionRow) -> None:
        shades, part = colours(), line.part
        on_time = part.status is Status.ON_TIME
        tones = {
            Action.PICK_UP: shades.accent,
            Action.LEAVE: shades.warning,
            Action.SET_OUT: shades.good if on_time else shades.muted,
        }
        _write(painter, box, line.action, tones.get(line.action, shades.muted))
        box.setLeft(box.left() + painter.fontMetrics().horizontalAdvance(Action.LEAVE) + 8)
        name = QRect(box.left(), box.top(), box.width() * 2 // 5, box.height())
        cars = f"{part.cars}× " if part.cars > 1 else ""
        used = _write(painter, name, f"{cars}{part.job}", shades.text, bold=True)
        box.setLeft(box.left() + max(used + 8, box.width() // 5))
        _write(painter, box, line.note, shades.muted if on_time else shades.bad)


def _write(painter: QPainter, box: QRect, text: str, colour: str, bold: bool = False) -> int:
    """Draw one elided line, and return its width."""
    font = painter.font()
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)
    return painter.fontMetrics().horizontalAdvance(text)
