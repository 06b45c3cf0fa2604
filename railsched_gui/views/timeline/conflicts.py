"""Single track and its conflicts, on the timeline and, as marks, on the map."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from PySide6.QtCore import QEvent, QLineF, QObject, QPointF, QRectF
from PySide6.QtGui import QHelpEvent, QPainter
from PySide6.QtWidgets import QToolTip

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.marks import Tone, TrackMark
from railsched_gui.controller.single_track import ShownConflicts
from railsched_gui.model.base.wording import count
from railsched_gui.model.single_track.conflicts import Conflict
from railsched_gui.model.single_track.sections import sections_of
from railsched_gui.model.single_track.wording import conflict_text
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import faded
from railsched_gui.views.timeline.canvas import Frame, Layer, pen
from railsched_gui.views.timeline.plot import TimelinePlot

_LEAST_PIXELS = 12
_CROSS = 3.5
_MOST_DRAWN = 400


class ConflictMarks(QObject):
    """A box covers the section for as long as both trains are in it."""

    def __init__(self, controller: Controller, plot: TimelinePlot) -> None:
        super().__init__(plot)
        self._controller, self._plot = controller, plot
        self.shown = ShownConflicts(controller)
        self._layer = Layer(plot.view, 1.5, self._paint)
        self.shown.changed.connect(self._follow)
        plot.ghost_moved.connect(self._follow_drag)
        plot.view.sigResized.connect(self._redraw)
        plot.viewport().installEventFilter(self)

    def boxes(self, frame: Frame) -> Iterator[tuple[Conflict, QRectF]]:
        """Of the conflicts in view."""
        for conflict in self.shown.conflicts:
            since, until = conflict.minutes
            if until < frame.start or since > frame.end:
                continue
            if span := self._span(conflict.stations):
                box = QRectF(frame.point(since, span[0]), frame.point(until, span[1]))
                wider, taller = (max(_LEAST_PIXELS - n, 0) / 2 for n in (box.width(), box.height()))
                yield conflict, box.adjusted(-wider, -taller, wider, taller)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and self._plot.diagram):
            return False
        point, clock = self._plot.in_view(event.pos()), self._plot.diagram.replay.scenario.clock
        here = [each for each, box in self.boxes(Frame(self._plot.view)) if box.contains(point)]
        if here:
            text = "\n".join(conflict_text(conflict, clock) for conflict in here[:5])
            QToolTip.showText(event.globalPos(), tooltip(text), self._plot)
        return bool(here)

    def _span(self, stations: tuple[str, ...]) -> tuple[float, float] | None:
        """The places between which a section lies, if any of its track is on the corridor."""
        places = self._plot.diagram.places if self._plot.diagram else {}
        ways = (way for way in pairwise(stations) if way[0] in places and way[1] in places)
        shown = [places[station] for way in ways for station in way]
        return (min(shown), max(shown)) if shown else None

    def _follow_drag(self) -> None:
        ghost = self._plot.ghost
        self.shown.try_shift(ghost and ghost.train, ghost.minutes if ghost else 0)

    def _redraw(self) -> None:
        self._layer.refresh()

    def _follow(self) -> None:
        self._redraw()
        marks: list[TrackMark] = []
        for section, number in Counter(each.section for each in self.shown.conflicts).items():
            ways = list(pairwise(section.stations))
            for start, end in ways:
                label = count(number, "conflict") if (start, end) == ways[len(ways) // 2] else ""
                marks += TrackMark(start, end, Tone.BAD, label), TrackMark(end, start, Tone.BAD)
        self._controller.marks.show(type(self).__name__, marks)

    def _paint(self, painter: QPainter, frame: Frame) -> None:
        diagram, shades = self._plot.diagram, self._plot.shades
        if diagram is None:
            return
        painter.setPen(pen(shades.muted, 3))
        for section in sections_of(diagram.replay.scenario).plain:
            if span := self._span(section.stations):
                top, bottom = (frame.point(0, place).y() for place in span)
                gap = min(3.0, (bottom - top) / 4)
                painter.drawLine(QLineF(3, top + gap, 3, bottom - gap))
        painter.setOpacity(0.4 if self._controller.planner.dimmed else 1.0)
        painter.setBrush(faded(shades.bad, 55))
        for _, box in islice(self.boxes(frame), _MOST_DRAWN):
            painter.setPen(pen(shades.bad, 1.2))
            painter.drawRoundedRect(box, 2, 2)
            painter.setPen(pen(shades.bad, 2))
            for arm in QPointF(_CROSS, _CROSS), QPointF(_CROSS, -_CROSS):
                painter.drawLine(QLineF(box.center() - arm, box.center() + arm))
