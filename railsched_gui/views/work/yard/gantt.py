"""The Gantt chart, with a row for each task or for each crew. It knows no controller."""

from collections.abc import Collection
from math import floor
from typing import Any

from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QGraphicsItem, QToolTip

from railsched_gui.controller.tasks.work import Scheduled
from railsched_gui.model.work.yard import Spell
from railsched_gui.views.kit.plots import Plot
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import Colours, colours, faded
from railsched_gui.views.timeline.canvas import Frame, Layer, pen
from railsched_gui.views.work.yard.axes import PeriodAxis, RowAxis
from railsched_gui.views.work.yard.bars import BarLayout, Bars
from railsched_gui.views.work.yard.dragging import BarDrag

_TALLEST_ROW = 56
_WIDEST_NAMES = 170
_FEWEST_PERIODS = 12


class Gantt(Plot):
    """`clicked` carries the task under the pointer, or an empty name, and the period.

    `dropped` carries a task and the start and crew that it was dragged to, each or None.
    """

    clicked = Signal(str, int)
    dropped = Signal(str, object, object)
    menu_wanted = Signal(str, QPoint)

    def __init__(self) -> None:
        super().__init__("Gantt chart", bottom=PeriodAxis("bottom"), left=RowAxis())
        self.bars: Bars | None = None
        self._selected: Collection[str] = ()
        self._period: int | None = None
        self._stale = self._moved = False
        self._held: tuple[QPoint, BarDrag] | None = None
        self._dragging = self._gripped = False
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

    def show_schedule(self, scheduled: Scheduled | None, layout: BarLayout) -> None:
        self.bars = Bars(scheduled, layout) if scheduled else None
        names = self.bars.names if self.bars else []
        axis, width = self.getAxis("left"), self.fontMetrics().horizontalAdvance
        axis.names, axis.picture = names, None
        axis.setWidth(min(max(map(width, names[:300]), default=0) + 12, _WIDEST_NAMES))
        axis.update()
        if self.bars:
            self.getAxis("bottom").show_scale(self.bars.scale)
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
        if bars := self.bars:
            start, end = bars.scheduled.rankings.start, bars.scheduled.rankings.end
            dues = (task.due or 0 for task in bars.scheduled.yard.tasks)
            end = max(end, min(max(dues), 2 * end - start))
            rows = max(len(bars.names), self.view.height() / _TALLEST_ROW)
            end = max(end, start + _FEWEST_PERIODS)
            margin = (end - start) * (0.035 if bars.scale.minutes else 0.02)
            self.view.setRange(xRange=(start - margin, end + margin), yRange=(0, rows), padding=0)

    def bring_into_view(self, task: str) -> None:
        """Pan to a task's first spell unless some of its work is on screen."""
        if self.bars and (spells := self.bars.scheduled.rankings.spells_of.get(task)):
            bars = map(self.bars.bar, spells)
            boxes = [QRectF(QPointF(*bar[:2]), QPointF(*bar[2:4])) for bar in bars]
            if not any(map(self.view.viewRect().intersects, boxes)):
                self.view.translateBy(boxes[0].center() - self.view.viewRect().center())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            name = self._task_at(self._place(event.pos()))
            text = self.bars.describe(name) if self.bars and name else ""
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return bool(super().viewportEvent(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        spell = self._spell_at(at) if event.button() == Qt.MouseButton.LeftButton else None
        if self.bars and spell:
            self._held, self._gripped = (at, BarDrag(self.bars, spell, self._place(at))), True
            self.setFocus()
        elif not self._gripped:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        if self._held:
            origin, drag = self._held
            self._dragging |= (at - origin).manhattanLength() >= QApplication.startDragDistance()
            drag.move_to(self._place(at), Frame(self.view).pixels_per_minute)
            self._playhead.refresh()
        elif not self._gripped:
            over = (
                Qt.CursorShape.OpenHandCursor if self._spell_at(at) else Qt.CursorShape.ArrowCursor
            )
            self.viewport().setCursor(over)
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._gripped:
            super().mouseReleaseEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            held, dragged, self._gripped = self._held, self._dragging, False
            self._let_go()
            if held and dragged:
                self.dropped.emit(held[1].task.name, held[1].start, held[1].crew)
            elif held:
                self.clicked.emit(held[1].task.name, floor(self._place(held[0]).x()))

    def event(self, event: QEvent) -> bool:
        # Esc ends a drag before the window's own shortcut can take it.
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if escape and self._held:
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self._let_go()
            return True
        return bool(super().event(event))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(self._task_at(self._place(event.pos())), event.globalPos())

    def _let_go(self) -> None:
        self._held, self._dragging = None, False
        self._playhead.refresh()

    def _place(self, at: QPoint) -> QPointF:
        place: QPointF = self.view.mapSceneToView(self.mapToScene(at))
        return place

    def _spell_at(self, at: QPoint) -> Spell | None:
        inside = self.view.sceneBoundingRect().contains(self.mapToScene(at))
        return self.bars.spell_at(self._place(at)) if self.bars and inside else None

    def _task_at(self, point: QPointF) -> str:
        return self.bars.task_at(point) if self.bars else ""

    def _click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            point = self.view.mapSceneToView(event.scenePos())
            self.clicked.emit(self._task_at(point), floor(point.x()))

    def _note_moved(self) -> None:
        self._moved = True

    def _keep_fitted(self) -> None:
        if not self._moved and not self._held:
            self.fit()
        self._redraw()

    def _redraw(self) -> None:
        self._chart.refresh()
        self._playhead.refresh()

    def _paint_playhead(self, painter: QPainter, frame: Frame) -> None:
        if self._period is not None:
            left, right = frame.x(self._period), frame.x(self._period + 1)
            painter.fillRect(
                QRectF(left, 0, right - left, frame.rect.height()), faded(colours().text, 26)
            )
            painter.setPen(pen(colours().text))
            painter.drawLine(QLineF(left, 0, left, frame.rect.height()))
        if self._held and self._dragging:
            self._held[1].paint(painter, frame)

    def _paint_chart(self, painter: QPainter, frame: Frame) -> None:
        if self.bars:
            painter.setOpacity(0.45 if self._stale else 1.0)
            top, bottom = self.view.viewRange()[1]
            self.bars.paint(painter, frame, top, bottom, self._selected)
