"""The timeline's axes and layers. It shows what it is given and knows no controller."""

import bisect
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem

from railsched_gui.model.base import limits
from railsched_gui.model.base.times import DAY
from railsched_gui.model.scenario import StationKind
from railsched_gui.views.kit.plots import ClockAxis, Plot
from railsched_gui.views.kit.theme import Colours, colours
from railsched_gui.views.timeline.backdrop import Backdrop, Emphasis
from railsched_gui.views.timeline.canvas import Frame, Layer, pen
from railsched_gui.views.timeline.diagram import Diagram
from railsched_gui.views.timeline.motion import Ghost, Playhead, paint_motion

_PLACES = (-0.075, 1.075)
_REACH_PIXELS = 6


class Hit(NamedTuple):
    """A train under the pointer: the leg it is on, and its nearest call."""

    train: str
    leg: int
    call: int


class _StationAxis(pg.AxisItem):  # type: ignore[misc]
    """Names as many stations as fit, taking `names` in their order of importance."""

    def __init__(self) -> None:
        super().__init__("left")
        self.names: dict[float, str] = {}
        self.setStyle(tickLength=0, tickTextOffset=5)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        gap = abs(high - low) * (self.getViewWidget().fontMetrics().height() - 1) / max(size, 1)
        shown: list[float] = []
        for place in self.names:
            at = bisect.bisect(shown, place)
            crowded = any(abs(place - other) < gap for other in shown[max(at - 1, 0) : at + 1])
            if min(low, high) <= place <= max(low, high) and not crowded:
                shown.insert(at, place)
        return [(gap, shown)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        metrics, room = self.getViewWidget().fontMetrics(), int(self.width()) - 7
        return [
            metrics.elidedText(self.names[v], Qt.TextElideMode.ElideRight, room) for v in values
        ]


class TimelinePlot(Plot):
    ghost_moved = Signal()

    def __init__(self, cached: bool = True) -> None:
        super().__init__("Timeline", bottom=ClockAxis(), left=_StationAxis())
        self.diagram: Diagram | None = None
        self.emphasis = Emphasis()
        self.playhead: Playhead | None = None
        self.ghost: Ghost | None = None
        self.placeholder = ""
        self.shades = colours()
        self._labelled: list[QRectF] = []
        self._fitted: list[float] = []
        self.view = self.getViewBox()
        self.view.invertY()
        self.view.setLimits(xMin=-DAY, xMax=limits.MAX_MINUTES + DAY, minXRange=10, minYRange=0.01)
        self.view.setLimits(yMin=_PLACES[0], yMax=_PLACES[1])
        self.getAxis("bottom").setHeight(self.fontMetrics().height() * 2 + 4)
        self._backdrop = Layer(self.view, 1, self._paint_backdrop)
        if cached:
            self._backdrop.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._motion = Layer(self.view, 2, self._paint_motion)
        self.view.sigRangeChanged.connect(self._redraw)
        self.view.sigResized.connect(self._lay_out_axes)
        self.fit()

    def paint_in(self, chosen: Colours) -> None:
        super().paint_in(chosen)
        self.shades = chosen
        self.getAxis("left").setTextPen(chosen.text)
        for item in self.scene().items():
            item.update()

    def show_diagram(self, diagram: Diagram | None, placeholder: str = "") -> None:
        self.diagram, self.placeholder = diagram, placeholder
        self._lay_out_axes()

    def emphasise(self, emphasis: Emphasis) -> None:
        if emphasis != self.emphasis:
            self.emphasis = emphasis
            self._backdrop.refresh()

    def show_playhead(self, playhead: Playhead | None) -> None:
        self.playhead = playhead
        self._motion.refresh()

    def show_ghost(self, ghost: Ghost | None) -> None:
        self.ghost = ghost
        self._motion.refresh()
        self.ghost_moved.emit()

    def fit(self) -> None:
        start, end = (self.diagram and self.diagram.time_span()) or (0, DAY)
        margin = max((end - start) * 0.05, 5)
        self.view.setRange(xRange=(start - margin, end + margin), yRange=_PLACES, padding=0)
        self._fitted = list(self.view.viewRange()[0])

    @property
    def zoomed(self) -> bool:
        """Whether the user has moved the view since it was fitted."""
        return bool(self._fitted != self.view.viewRange()[0])

    def take_in(self, start: float, end: float) -> None:
        """Show all of a stretch of time. A fitted view widens, and so loses nothing that it had."""
        (left, right), zoomed = self.view.viewRange()[0], self.zoomed
        if left <= start and end <= right:
            return
        margin = max((end - start) * 0.05, (right - left) * 0.05)
        start, end = start - margin, end + margin
        if zoomed:
            width = max(right - left, end - start)
            start = min(start, max(left, end - width))
            self.view.setXRange(start, start + width, padding=0)
        else:
            self.view.setXRange(min(left, start), max(right, end), padding=0)
            self._fitted = list(self.view.viewRange()[0])

    def bring_into_view(self, time: float, until: float | None = None) -> None:
        """Pan to `time`, unless some of the stretch from there to `until` can be seen."""
        frame = Frame(self.view)
        if time > frame.end or (time if until is None else until) < frame.start:
            self.view.translateBy(x=time - frame.start - (frame.end - frame.start) * 0.2)

    def in_view(self, position: QPoint) -> QPointF:
        """A position in the widget, measured from the corner of the plotting area."""
        point: QPointF = self.view.mapFromScene(self.mapToScene(position))
        return point

    def position_of(self, time: float, place: float) -> QPoint:
        scene = self.view.mapToScene(Frame(self.view).point(time, place))
        position: QPoint = self.mapFromScene(scene)
        return position

    def train_at(self, point: QPointF) -> Hit | None:
        diagram, frame = self.diagram, Frame(self.view)
        if diagram is None or not len(diagram.legs) or not frame.rect.contains(point):
            return None
        pixels = frame.pixels(diagram.pieces)
        along, offset = (
            pixels[:, 2:] - pixels[:, :2],
            np.array([point.x(), point.y()]) - pixels[:, :2],
        )
        share = np.clip((offset * along).sum(1) / np.maximum((along**2).sum(1), 1e-9), 0, 1)
        apart = np.hypot(*(offset - along * share[:, None]).T)
        piece = int(apart.argmin())
        if apart[piece] > _REACH_PIXELS:
            return None
        number, (start, _, end, _) = int(diagram.legs[piece]), diagram.pieces[piece]
        leg, spans = diagram.replay.timetable.legs[number], diagram.replay.timetable.spans
        past_halfway = start + share[piece] * (end - start) > (leg.depart + leg.arrive) / 2
        return Hit(leg.train, number, number - spans[leg.train].start + bool(past_halfway))

    def _lay_out_axes(self) -> None:
        left, bottom = self.getAxis("left"), self.getAxis("bottom")
        left.names = {}
        if self.diagram and self.diagram.places:
            corridor, scenario = self.diagram.corridor, self.diagram.replay.scenario
            yards = [s for s in corridor if scenario.station_named[s].kind is StationKind.YARD]
            ranked = corridor[0], corridor[-1], *yards, *corridor
            left.names = {self.diagram.places[name]: name for name in ranked}
            bottom.clock = scenario.clock
        widest = max(map(self.fontMetrics().horizontalAdvance, left.names.values()), default=0)
        left.setWidth(min(widest + 12, max(self.width() // 5, 60)))
        for axis in (left, bottom):
            axis.picture = None
            axis.update()
        self._redraw()

    def _redraw(self) -> None:
        self._backdrop.refresh()
        self._motion.refresh()

    def _paint_backdrop(self, painter: QPainter, frame: Frame) -> None:
        if self.diagram:
            levels = self.getAxis("bottom").tickValues(frame.start, frame.end, frame.rect.width())
            backdrop = Backdrop(painter, frame, self.diagram, self.shades)
            self._labelled = backdrop.paint(levels[0][1], self.emphasis)
        if self.placeholder:
            painter.setPen(pen(self.shades.muted))
            centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(frame.rect.adjusted(20, 0, -20, 0), centred, self.placeholder)

    def _paint_motion(self, painter: QPainter, frame: Frame) -> None:
        if self.diagram:
            paint_motion(
                painter, frame, self.diagram, self.shades, self.playhead, self.ghost, self._labelled
            )
