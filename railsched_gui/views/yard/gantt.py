"""The Gantt chart, with a row for each task or for each crew. It knows no controller."""

from collections.abc import Collection
from enum import StrEnum
from itertools import pairwise
from math import ceil, floor
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QHelpEvent, QPainter
from PySide6.QtWidgets import QGraphicsItem, QToolTip

from railsched_gui.controller.tasks.work import Scheduled
from railsched_gui.model.work.curves import stretches
from railsched_gui.model.work.yard import Spell, Task
from railsched_gui.views.plots import Plot
from railsched_gui.views.text import tooltip
from railsched_gui.views.theme import Colours, colours
from railsched_gui.views.timeline.canvas import Frame, Layer, pen, shade
from railsched_gui.views.yard.axes import PeriodAxis, RowAxis

_TALLEST_ROW = 56
_LEAST_ROW_FOR_MARKS = 5
_MOST_DETAILED_BARS = 1500
_WIDEST_NAMES = 170
_FEWEST_PERIODS = 12
_MARKS = {"release": ((-1.3, -1), (0, 0), (-1.3, 1)), "due": ((-1, 0), (0, -1.2), (1, 0), (0, 1.2))}


class Rows(StrEnum):
    TASKS = "A row for each task"
    CREWS = "A row for each crew"


class Gantt(Plot):
    """`clicked` carries the task under the pointer, or an empty name, and the period."""

    clicked = Signal(str, int)

    def __init__(self) -> None:
        super().__init__("Gantt chart", bottom=PeriodAxis("bottom"), left=RowAxis())
        self.rows = Rows.TASKS
        self.scheduled: Scheduled | None = None
        self._tasks: dict[str, Task] = {}
        self._row_of: dict[str, int] = {}
        self._bars = np.zeros((0, 5))
        self._selected: Collection[str] = ()
        self._period: int | None = None
        self._stale = self._moved = False
        self.view = self.getViewBox()
        self.view.invertY()
        self.view.setLimits(minXRange=_FEWEST_PERIODS, minYRange=3, yMin=0)
        self._chart = Layer(self.view, 1, self._paint_chart)
        self._chart.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._playhead = Layer(self.view, 2, self._paint_playhead)
        self.view.sigRangeChanged.connect(self._redraw)
        self.view.sigResized.connect(self._keep_fitted)
        self.view.sigRangeChangedManually.connect(self._note_moved)
        self.scene().sigMouseClicked.connect(self._click)

    def paint_in(self, chosen: Colours) -> None:
        super().paint_in(chosen)
        self.getAxis("left").setTextPen(chosen.text)
        for item in self.scene().items():
            item.update()

    def show_schedule(self, scheduled: Scheduled | None, rows: Rows) -> None:
        self.scheduled, self.rows = scheduled, rows
        self._tasks = {task.name: task for task in scheduled.yard.tasks} if scheduled else {}
        spells = scheduled.schedule.spells if scheduled else ()
        names = list(dict.fromkeys(spell.task for spell in spells))
        self._row_of = {name: row for row, name in enumerate(names)}
        if scheduled and rows is Rows.CREWS:
            most = max(shift.crews for shift in scheduled.yard.pool)
            names = [f"Crew {crew}" for crew in range(1, most + 1)]
        self._bars = np.array([self._bar(spell) for spell in spells], float).reshape(-1, 5)
        axis, width = self.getAxis("left"), self.fontMetrics().horizontalAdvance
        axis.names, axis.picture = names, None
        axis.setWidth(min(max(map(width, names[:300]), default=0) + 12, _WIDEST_NAMES))
        axis.update()
        self._keep_fitted()

    def emphasise(self, selected: Collection[str], stale: bool) -> None:
        self._selected, self._stale = set(selected), stale
        self._chart.refresh()

    def show_period(self, period: int | None) -> None:
        self._period = period
        self._playhead.refresh()

    def zoom(self, factor: float) -> None:
        self._moved = True
        self.view.scaleBy((1 / factor, 1 / factor))

    def fit(self) -> None:
        """The chart then stays fitted until the user pans or zooms."""
        self._moved = False
        if self.scheduled:
            start, end = self.scheduled.rankings.start, self.scheduled.rankings.end
            dues = (task.due or 0 for task in self._tasks.values())
            end = max(end, min(max(dues), 2 * end - start))
            rows = max(len(self.getAxis("left").names), self.view.height() / _TALLEST_ROW)
            end = max(end, start + _FEWEST_PERIODS)
            margin = (end - start) * 0.02
            self.view.setRange(xRange=(start - margin, end + margin), yRange=(0, rows), padding=0)

    def bring_into_view(self, task: str) -> None:
        """Pan to a task's first spell unless some of its work is on screen."""
        if self.scheduled and task in self._tasks:
            bars = [self._bar(spell) for spell in self.scheduled.rankings.spells_of[task]]
            boxes = [QRectF(QPointF(*bar[:2]), QPointF(*bar[2:4])) for bar in bars]
            if not any(map(self.view.viewRect().intersects, boxes)):
                self.view.translateBy(boxes[0].center() - self.view.viewRect().center())

    def position_of(self, spell: Spell) -> QPoint:
        """The middle of a spell's bar, in the viewport."""
        start, top, end, bottom, _ = self._bar(spell)
        middle = self.view.mapViewToScene(QPointF((start + end) / 2, (top + bottom) / 2))
        point: QPoint = self.mapFromScene(middle)
        return point

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            name = self._task_at(self.view.mapSceneToView(self.mapToScene(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip(self._describe(name)), self)
            return True
        return bool(super().viewportEvent(event))

    def _bar(self, spell: Spell) -> tuple[float, float, float, float, float]:
        """Start, top, end, bottom and due."""
        task = self._tasks[spell.task]
        row = self._row_of[spell.task] if self.rows is Rows.TASKS else spell.crew - 1
        return (
            spell.start,
            row + 0.12,
            spell.end,
            row + 0.88,
            np.inf if task.due is None else task.due,
        )

    def _task_at(self, point: QPointF) -> str:
        if self.rows is Rows.TASKS:
            names = self.getAxis("left").names
            return str(names[floor(point.y())]) if 0 <= point.y() < len(names) else ""
        spells = self.scheduled.schedule.spells if self.scheduled else ()
        crew = floor(point.y()) + 1
        return next((s.task for s in spells if s.crew == crew and s.start <= point.x() < s.end), "")

    def _describe(self, name: str) -> str:
        if not (name and self.scheduled):
            return ""
        task, spells = self._tasks[name], self.scheduled.rankings.spells_of[name]
        due = "" if task.due is None else f", due {task.due:,}"
        lines = [f"Crew {spell.crew}: {spell.start:,} to {spell.end:,}" for spell in spells[:8]]
        return "\n".join([name, f"Released {task.release:,}{due}", *lines])

    def _click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            point = self.view.mapSceneToView(event.scenePos())
            self.clicked.emit(self._task_at(point), floor(point.x()))

    def _note_moved(self) -> None:
        self._moved = True

    def _keep_fitted(self) -> None:
        if not self._moved:
            self.fit()
        self._redraw()

    def _redraw(self) -> None:
        self._chart.refresh()
        self._playhead.refresh()

    def _paint_playhead(self, painter: QPainter, frame: Frame) -> None:
        if self._period is not None:
            left, right = frame.x(self._period), frame.x(self._period + 1)
            painter.fillRect(
                QRectF(left, 0, right - left, frame.rect.height()), shade(colours().text, 26)
            )
            painter.setPen(pen(colours().text))
            painter.drawLine(QLineF(left, 0, left, frame.rect.height()))

    def _paint_chart(self, painter: QPainter, frame: Frame) -> None:
        if self.scheduled is None:
            return
        painter.setOpacity(0.45 if self._stale else 1.0)
        top, bottom = self.view.viewRange()[1]
        row_height = frame.rect.height() / (bottom - top)
        marked = [(name, 0.0) for name in self._selected if name in self._tasks][:1]
        if self.rows is Rows.CREWS:
            self._paint_off_duty(painter, frame, self.scheduled)
            spells_of = self.scheduled.rankings.spells_of
            marked = [(name, spells_of[name][-1].crew - 0.5) for name, _ in marked]
        elif row_height >= _LEAST_ROW_FOR_MARKS:
            rows = list(self._row_of)[max(floor(top), 0) : ceil(bottom)]
            marked = [(name, self._row_of[name] + 0.5) for name in rows]
        else:
            marked = [(name, self._row_of[name] + 0.5) for name, _ in marked]
        for name, row in marked:
            self._paint_window(painter, frame, self._tasks[name], row, row_height)
        self._paint_bars(painter, frame, self.scheduled, top, bottom)
        for name, row in marked:
            task, y = self._tasks[name], frame.point(0, row).y()
            size = min(max(row_height * 0.28, 2.5), 6)
            for kind, at in (("release", task.release), ("due", task.due)):
                if at is not None:
                    paint_mark(painter, kind, QPointF(frame.x(at), y), size)

    def _paint_off_duty(self, painter: QPainter, frame: Frame, scheduled: Scheduled) -> None:
        most = len(self.getAxis("left").names)
        hatch = QBrush(shade(colours().muted, 130), Qt.BrushStyle.BDiagPattern)
        pool = scheduled.yard.pool
        for start, end, crews in stretches(pool, max(floor(frame.start), 0), ceil(frame.end)):
            if crews < most:
                painter.fillRect(QRectF(frame.point(start, crews), frame.point(end, most)), hatch)

    def _paint_window(
        self, painter: QPainter, frame: Frame, task: Task, row: float, height: float
    ) -> None:
        y = frame.point(0, row).y()
        if self.rows is Rows.TASKS and task.name in self._selected:
            band = QRectF(0, y - height / 2, frame.rect.width(), height)
            painter.fillRect(band, shade(colours().selection, 36))
        assert self.scheduled
        last = max(self.scheduled.schedule.ends[task.name], task.due or 0)
        painter.setPen(pen(colours().muted, alpha=140))
        painter.drawLine(QLineF(frame.x(task.release), y, frame.x(last), y))

    def _paint_bars(
        self, painter: QPainter, frame: Frame, scheduled: Scheduled, top: float, bottom: float
    ) -> None:
        bars, shades = self._bars, colours()
        seen = (bars[:, 2] > frame.start) & (bars[:, 0] < frame.end)
        shown = np.flatnonzero(seen & (bars[:, 3] > top) & (bars[:, 1] < bottom))
        bars = bars[shown]
        bars[:, 0], bars[:, 2] = (
            np.maximum(bars[:, 0], frame.start),
            np.minimum(bars[:, 2], frame.end),
        )
        late = bars[bars[:, 2] > bars[:, 4]]
        late[:, 0] = np.maximum(late[:, 0], late[:, 4])
        boxes, late_boxes = _boxes(frame, bars), _boxes(frame, late)
        detailed = len(boxes) <= _MOST_DETAILED_BARS
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        hatch = QBrush(shade(shades.surface, 150), Qt.BrushStyle.BDiagPattern)
        for brush, each in (
            (QColor(shades.accent), boxes),
            (QColor(shades.bad), late_boxes),
            (hatch, late_boxes),
        ):
            painter.setBrush(brush)
            painter.drawRects(each)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        spells = [scheduled.schedule.spells[number] for number in shown.tolist()]
        if detailed:
            self._paint_labels(painter, frame, scheduled, list(zip(spells, boxes, strict=True)))
        painter.setPen(pen(shades.selection, 2.5))
        painter.drawRects(
            [b for s, b in zip(spells, boxes, strict=True) if s.task in self._selected]
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _paint_labels(
        self,
        painter: QPainter,
        frame: Frame,
        scheduled: Scheduled,
        bars: list[tuple[Spell, QRectF]],
    ) -> None:
        metrics, shades = painter.fontMetrics(), colours()
        if not bars or bars[0][1].height() < metrics.ascent() - 2:
            return
        if self.rows is Rows.CREWS:
            labels = [(spell.task, box) for spell, box in bars]
        else:
            labels = []
            for name, box in {spell.task: box for spell, box in bars}.items():
                for start, end, crews in _gangs(scheduled.rankings.spells_of[name]):
                    left, right = max(frame.x(start), 0), min(frame.x(end), frame.rect.width())
                    labels.append((crews, QRectF(left, box.top(), right - left, box.height())))
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
        for text, box in labels:
            if box.width() > 4:
                painter.setPen(pen(shades.surface))
                painter.drawLine(box.topLeft(), box.bottomLeft())
                shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()) - 4)
                painter.setPen(pen(shades.on_accent))
                # Half a name still says something; half a list of crews misleads.
                if shown == text or (self.rows is Rows.CREWS and shown != "…"):
                    painter.drawText(box, flags, shown)


def paint_mark(painter: QPainter, kind: str, at: QPointF, size: float) -> None:
    painter.setPen(pen(colours().surface))
    painter.setBrush(QColor(colours().good if kind == "release" else colours().text))
    painter.drawPolygon([at + QPointF(x, y) * size for x, y in _MARKS[kind]])


def _boxes(frame: Frame, bars: np.typing.NDArray[np.float64]) -> list[QRectF]:
    corners = frame.pixels(bars[:, :4]).tolist()
    return [QRectF(x, y, max(right - x, 1), max(low - y, 1)) for x, y, right, low in corners]


def _gangs(spells: list[Spell]) -> list[tuple[int, int, str]]:
    """A task's stretches of work, each with the crews on it."""
    edges = sorted({edge for spell in spells for edge in (spell.start, spell.end)})
    gangs = (
        (start, end, sorted(s.crew for s in spells if s.start <= start < s.end))
        for start, end in pairwise(edges)
    )
    return [(start, end, "+".join(map(str, crews))) for start, end, crews in gangs if crews]
