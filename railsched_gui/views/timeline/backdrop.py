"""What stands still during playback: the grid, the trains, and whatever is pointed out."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPolygonF

from railsched_gui.controller.core.marks import RideMark
from railsched_gui.model.base.days import WEEKDAYS, Almanac
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.wording import count
from railsched_gui.model.operations import DisruptionKind, Operations
from railsched_gui.views.kit.theme import Colours, faded
from railsched_gui.views.timeline.canvas import Frame, Tags, load_pen, pen
from railsched_gui.views.timeline.diagram import Diagram

_DENSE = 700
_PIXELS_PER_NAME = 22
_MOST_LIT = 12
_MOST_RUNS = 1000
_LEAST_DAY = 12
_LEAST_RULING = 6
_FULL_SIDING = 10


class Emphasis(NamedTuple):
    """What the timeline points out, besides the trains. With an `almanac`, it names the days."""

    selected: Sequence[Ref] = ()
    marks: Sequence[RideMark] = ()
    operations: Operations = Operations()
    stale: bool = False
    almanac: Almanac | None = None


class Backdrop:
    """Paints one diagram into one frame."""

    def __init__(self, painter: QPainter, frame: Frame, diagram: Diagram, colours: Colours) -> None:
        self._painter, self._frame, self._diagram, self._colours = painter, frame, diagram, colours
        self._tags = Tags(painter, frame, colours)

    def paint(self, ticks: Sequence[float], emphasis: Emphasis) -> list[QRectF]:
        """Returns where its labels are."""
        painter, replay = self._painter, self._diagram.replay
        lit = emphasis.selected
        if emphasis.almanac and len(lit) > _MOST_LIT:
            lit = list(filter(self._in_view, lit[-_MOST_RUNS:]))
        lit = lit[-_MOST_LIT:]
        jobs = [r.name for r in lit if r.kind is Kind.JOB and r.name in replay.scenario.job_named]
        self._grid(ticks, {ref.name for ref in lit if ref.kind is Kind.STATION})
        if emphasis.almanac:
            self._days(emphasis.almanac)
        self._closures(emphasis.operations)
        opacity = 0.4 if emphasis.stale else 1.0
        painter.setOpacity(opacity)
        self._sidings()
        for ref in lit:
            if ref.kind is Kind.TRAIN:
                self._halo(replay.timetable.spans.get(ref.name), self._colours.selection)
        for mark in emphasis.marks:
            colour = self._colours.muted if mark.instead else self._colours.tone(mark.tone)
            self._halo(replay.timetable.legs_of(mark.ride), colour)
        painter.setOpacity(opacity * (0.55 if jobs else 1.0))
        self._cancelled_lines()
        self._trains()
        painter.setOpacity(opacity)
        if emphasis.operations.now is not None:
            self._past(emphasis.operations.now)
        for job in jobs:
            self._journey(job, named=len(jobs) == 1)
        for mark in emphasis.marks:
            self._point_out(mark)
        self._cancelled_names()
        self._names()
        self._siding_names()
        return self._tags.taken

    def _grid(self, ticks: Sequence[float], selected: set[str]) -> None:
        painter, frame, colours = self._painter, self._frame, self._colours
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for tick in ticks:
            painter.setPen(
                pen(colours.line, alpha=110) if tick % DAY else pen(colours.muted, alpha=130)
            )
            painter.drawLine(QLineF(frame.x(tick), 0, frame.x(tick), frame.rect.height()))
        stations = self._diagram.replay.scenario.station_named
        ruled = -math.inf
        for name, place in self._diagram.places.items():
            y, yard = frame.point(0, place).y(), stations[name].kind == "yard"
            if abs(y - ruled) < _LEAST_RULING and not yard and name not in selected:
                continue
            ruled, plain = y, pen(colours.line, alpha=255 if yard else 120)
            painter.setPen(pen(colours.selection, 2) if name in selected else plain)
            painter.drawLine(QLineF(0, y, frame.rect.width(), y))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _in_view(self, ref: Ref) -> bool:
        replay, frame = self._diagram.replay, self._frame
        if ref.kind is Kind.TRAIN and (legs := replay.timetable.spans.get(ref.name)):
            return bool(
                replay.depart[legs[0]] <= frame.end and replay.arrive[legs[-1]] >= frame.start
            )
        if ref.kind is Kind.JOB and (job := replay.scenario.job_named.get(ref.name)):
            return bool(frame.start - DAY <= job.ready <= frame.end)
        return True

    def _days(self, almanac: Almanac) -> None:
        """A line at each midnight, or each Monday's if days are narrow, and the day's name."""
        painter, frame, colours = self._painter, self._frame, self._colours
        width, metrics = DAY * frame.pixels_per_minute, painter.fontMetrics()
        for day in range(max(int(frame.start // DAY), 0) + 1, int(frame.end // DAY) + 2):
            weekday, x = almanac.weekday(day), frame.x((day - 1) * DAY)
            if width < _LEAST_DAY and weekday:
                continue
            painter.setPen(pen(colours.muted, 1.5, alpha=190))
            painter.drawLine(QLineF(x, 0, x, frame.rect.height()))
            room = min(frame.x(day * DAY), frame.rect.width()) - max(x, 0) - 12
            names = almanac.title(day), WEEKDAYS[weekday]
            if name := next((n for n in names if metrics.horizontalAdvance(n) <= room), None):
                self._tags.put(name, QPointF(max(x, 0), 0), colours.text, boxed=False)

    def _trains(self) -> None:
        diagram = self._diagram
        frame, painter = self._frame, self._painter
        bands = [frame.visible(diagram.pieces[diagram.bands == band]) for band in range(4)]
        # Wide antialiased pens take seconds on thousands of lines, and would only blot.
        dense = sum(map(len, bands)) > _DENSE
        for band, pieces in enumerate(bands):
            if dense:
                ends = frame.pixels(pieces).reshape(-1, 2)
                path = pg.arrayToQPath(ends[:, 0], ends[:, 1], "pairs", finiteCheck=False)
                painter.strokePath(path, pen(self._colours.loads[band]))
            else:
                painter.setPen(load_pen(self._colours, band))
                painter.drawLines(frame.lines(pieces))

    def _sidings(self) -> None:
        """A bar on the station's line, as thick as its siding is full."""
        frame, diagram, colours = self._frame, self._diagram, self._colours
        for name, changes in diagram.sidings.items():
            room = diagram.replay.scenario.station_named[name].max_waiting or 0
            y = frame.point(0, diagram.places[name]).y()
            for (since, cars), (until, _) in pairwise([*changes, (math.ceil(frame.end), 0)]):
                if cars and since < until:
                    height = max(2.0, _FULL_SIDING * min(cars / max(room, 1), 1))
                    left, right = frame.x(since), frame.x(until)
                    fill = faded(colours.loads[3] if cars >= room else colours.muted, 110)
                    self._painter.fillRect(QRectF(left, y - height / 2, right - left, height), fill)

    def _siding_names(self) -> None:
        """Each where it is fullest, among the times in view."""
        frame, diagram = self._frame, self._diagram
        for name, changes in diagram.sidings.items():
            seen = [change for change in changes if frame.start <= change[0] <= frame.end]
            since, cars = max(seen, key=lambda change: change[1], default=(0, 0))
            at = frame.point(since, diagram.places[name]) + QPointF(0, _FULL_SIDING / 4)
            if cars and frame.rect.contains(at):
                text = (
                    f"siding {cars:,}/{diagram.replay.scenario.station_named[name].max_waiting:,}"
                )
                self._tags.put(text, at, self._colours.muted, below=True, boxed=False)

    def _cancelled_lines(self) -> None:
        self._painter.setPen(pen(self._colours.bad, 1.4, Qt.PenStyle.DashDotLine, alpha=130))
        for pieces in self._diagram.cancelled.values():
            self._painter.drawLines(self._frame.lines(pieces))

    def _cancelled_names(self) -> None:
        for name, pieces in self._diagram.cancelled.items():
            middles = (line.center() for line in self._frame.lines(pieces))
            if shown := list(filter(self._frame.rect.contains, middles)):
                at = shown[len(shown) // 2]
                self._tags.put(f"{name} cancelled", at, self._colours.bad, boxed=False)

    def _halo(self, legs: range | None, colour: str) -> None:
        self._painter.setPen(pen(colour, 9, alpha=95))
        self._painter.drawLines(
            self._frame.lines(self._diagram.pieces[self._diagram.of_legs(legs)])
        )

    def _point_out(self, mark: RideMark) -> None:
        diagram = self._diagram
        if mark.instead:
            lines = self._frame.lines(diagram.line_of(mark.instead))
            self._painter.setPen(pen(self._colours.tone(mark.tone), 2.5, Qt.PenStyle.DotLine))
            self._painter.drawLines(lines)
        else:
            legs = diagram.replay.timetable.legs_of(mark.ride)
            lines = self._frame.lines(diagram.pieces[diagram.of_legs(legs)])
        if mark.label and lines:
            middle = lines[len(lines) // 2].center()
            self._tags.put(mark.label, middle, self._colours.tone(mark.tone))

    def _journey(self, name: str, named: bool) -> None:
        painter, frame, diagram = self._painter, self._frame, self._diagram
        replay, colour = diagram.replay, self._colours.selection
        job = replay.scenario.job_named[name]
        for part in replay.parts_of(name):
            waits, station, since = [], job.origin, job.ready
            painter.setPen(pen(colour, 3.5))
            for ride in part.rides:
                ridden = diagram.of_legs(replay.timetable.legs_of(ride))
                painter.drawLines(frame.lines(diagram.pieces[ridden]))
                waits.append((station, since, float(ride.depart)))
                station, since = ride.end, ride.arrive
            if not part.delivered:
                waits.append((station, since, max(frame.end, since)))
            painter.setPen(pen(colour, 2, Qt.PenStyle.DotLine))
            for station, start, end in waits:
                if station in diagram.places:
                    y = frame.point(0, diagram.places[station]).y()
                    painter.drawLine(QLineF(frame.x(start), y, frame.x(end), y))
        for word, station, time in (
            ("ready", job.origin, job.ready),
            ("due", job.destination, job.due),
        ):
            if time is not None and station in diagram.places and frame.start <= time <= frame.end:
                at = frame.point(time, diagram.places[station])
                painter.setPen(pen(colour, 2))
                painter.setBrush(faded(self._colours.surface, 255))
                corners = (0, -6), (6, 0), (0, 6), (-6, 0)
                if word == "due":
                    painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in corners]))
                else:
                    painter.drawEllipse(at, 4, 4)
                if named:
                    self._tags.put(f"{name} {word}", at, colour, below=word == "due")

    def _closures(self, operations: Operations) -> None:
        frame, diagram = self._frame, self._diagram
        closures = [d for d in operations.disruptions if d.kind is DisruptionKind.CLOSE_TRACK]
        if not closures:
            return
        shown = set(map(frozenset, pairwise(diagram.corridor)))
        for closure in closures:
            if frozenset((closure.station, closure.onward)) in shown:
                one = frame.point(closure.start, diagram.places[closure.station])
                other = frame.point(closure.end, diagram.places[closure.onward])
                box = QRectF(one, other).normalized() & frame.rect
                if not box.isEmpty():
                    self._painter.setPen(pen(self._colours.bad))
                    hatch = QBrush(faded(self._colours.bad, 150), Qt.BrushStyle.BDiagPattern)
                    self._painter.setBrush(hatch)
                    self._painter.drawRect(box)
                    self._tags.put("closed", box.topLeft(), self._colours.bad)

    def _past(self, now: int) -> None:
        painter, frame, colours = self._painter, self._frame, self._colours
        x, height = frame.x(now), frame.rect.height()
        past = QRectF(0, 0, max(x, 0), height)
        painter.fillRect(past, faded(colours.window, 150))
        painter.fillRect(past, QBrush(faded(colours.muted, 45), Qt.BrushStyle.FDiagPattern))
        painter.setPen(pen(colours.text, 2))
        painter.drawLine(QLineF(x, 0, x, height))
        if frame.start <= now <= frame.end:
            clock = self._diagram.replay.scenario.clock
            self._tags.put(f"Now {clock.show(now)}", QPointF(x - 4, height), colours.text)

    def _names(self) -> None:
        frame, diagram, muted = self._frame, self._diagram, self._colours.muted
        starts = diagram.pieces[diagram.openings, 0]
        if later := int(np.count_nonzero(starts > frame.end)):
            corner = frame.rect.bottomRight()
            self._tags.put(f"{count(later, 'later train')} ›", corner, muted, boxed=False)
        visible = diagram.openings[(frame.start <= starts) & (starts <= frame.end)]
        if len(visible) * _PIXELS_PER_NAME > frame.rect.width() * 2:
            return
        for piece in visible.tolist():
            time, place, _, towards = diagram.pieces[piece]
            at = frame.point(time, place)
            if frame.rect.contains(at):
                name = diagram.replay.timetable.legs[diagram.legs[piece]].train
                self._tags.put(name, at, muted, below=towards < place, boxed=False)
