"""The part of the map that stands still: track, stations, names and what is lit."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from railsched_gui.controller.core.marks import TrackMark
from railsched_gui.model.base.units import Unit
from railsched_gui.model.scenario import StationKind
from railsched_gui.views.kit.theme import Colours, faded
from railsched_gui.views.network.camera import Camera
from railsched_gui.views.network.painting import symbols
from railsched_gui.views.network.painting.chart import Chart
from railsched_gui.views.network.painting.labels import Label, LabelPlacer, measured
from railsched_gui.views.network.painting.space import Space
from railsched_gui.views.network.painting.symbols import STATION_RADIUS, font, pen

Stretch = tuple[int, int]
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_ROOMY = 26
_LEAST_ARROWED = 24


class Lit(NamedTuple):
    """What the selection picks out, by station number. `wanted` has no train to carry it."""

    stations: frozenset[int] = frozenset()
    tracks: frozenset[Stretch] = frozenset()
    route: frozenset[Stretch] = frozenset()
    wanted: frozenset[Stretch] = frozenset()
    calls: frozenset[int] = frozenset()
    rides: tuple[tuple[Stretch, str], ...] = ()


class Extras(NamedTuple):
    """`busy` stations keep room for a badge with `digits` characters."""

    lit: Lit = Lit()
    marks: tuple[TrackMark, ...] = ()
    busy: frozenset[int] = frozenset()
    digits: int = 1
    grid: bool = False
    sidings: bool = False


class BaseMap:
    """A chart as one camera sees it."""

    def __init__(self, chart: Chart, camera: Camera, extras: Extras) -> None:
        self.chart, self.camera, self.extras = chart, camera, extras
        self.coordinates: list[list[float]] = camera.project(chart.points).tolist()
        self.pixels = [QPointF(x, y) for x, y in self.coordinates]
        self._lines = self.lines(chart.ends.tolist())
        span = chart.usual_span
        roominess = 1.0 if span is None else min(1.0, span * camera.scale / _ROOMY)
        self.radius = max(2.4, STATION_RADIUS * roominess**0.6)
        self.roomy, self._packed = roominess > 0.8, roominess < 0.2
        self.space = Space(camera.width, camera.height, self._lines)
        self._scale_bar = self._place_scale_bar()
        self.labels = LabelPlacer(chart, self.pixels, self.space, camera.rect, self.radius)
        lit = extras.lit
        self.labels.name_stations(lit.stations, self.roomy)
        self._marks = [
            (mark, line, self.labels.beside(line, mark.label, 11, 4) if mark.label else None)
            for mark in extras.marks
            if (line := self.line_between(mark.start, mark.end)) is not None
        ]
        self.labels.reserve_badges(extras.busy, extras.digits, self.roomy)
        if extras.sidings:
            self.labels.reserve_sidings(self.roomy)
        self._rides = [
            self.labels.beside(self.lines([stretch])[0], train, 10, 4)
            for stretch, train in lit.rides
        ]
        self.labels.measure_tracks(self._lines)

    def lines(self, stretches: Iterable[Sequence[int]]) -> list[QLineF]:
        return [QLineF(self.pixels[start], self.pixels[end]) for start, end in stretches]

    def line_between(self, start: str, end: str) -> QLineF | None:
        number = self.chart.number
        if start not in number or end not in number:
            return None
        return QLineF(self.pixels[number[start]], self.pixels[number[end]])

    def paint(self, painter: QPainter, colours: Colours) -> None:
        painter.fillRect(self.camera.rect, QColor(colours.surface))
        if self.extras.grid:
            self._paint_grid(painter, colours)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_track(painter, colours)
        self._paint_lit(painter, colours)
        self._paint_marks(painter, colours)
        painter.setPen(pen(colours.text, 0.8, alpha=170))
        painter.drawLines(list(self.labels.leaders.values()))
        self._paint_stations(painter, colours)
        self._paint_labels(painter, colours)

    def _paint_grid(self, painter: QPainter, colours: Colours) -> None:
        camera = self.camera
        gap, origin = camera.grid_step * camera.scale, camera.to_screen((0, 0))
        xs = [round(origin.x() % gap + n * gap) for n in range(int(camera.width / gap) + 1)]
        ys = [round(origin.y() % gap + n * gap) for n in range(int(camera.height / gap) + 1)]
        painter.setPen(faded(colours.line, 110))
        painter.drawLines([QLineF(x, 0, x, camera.height) for x in xs])
        painter.drawLines([QLineF(0, y, camera.width, y) for y in ys])

    def _paint_track(self, painter: QPainter, colours: Colours) -> None:
        width = max(1.5, self.radius * 0.6)
        painter.setPen(pen(colours.muted, width))
        painter.drawLines(self._lines)
        for track, line in zip(self.chart.tracks, self._lines, strict=True):
            if track.oneway and line.length() >= _LEAST_ARROWED:
                symbols.draw_arrow(painter, line, 0.62, width + 3.5, colours.muted)

    def _paint_lit(self, painter: QPainter, colours: Colours) -> None:
        lit = self.extras.lit
        lines = self.lines({(min(pair), max(pair)) for pair in lit.route | lit.tracks})
        painter.setPen(pen(colours.selection, self.radius * 1.4 + 4, alpha=50))
        painter.drawLines(lines)
        painter.setPen(pen(colours.selection, self.radius * 0.6 + 0.6))
        painter.drawLines(lines)
        painter.setPen(pen(colours.selection, 2, dashed=True))
        painter.drawLines(self.lines(lit.wanted))
        one_way = (pair for pair in lit.route if pair[::-1] not in lit.route)
        for line in self.lines([*one_way, *lit.wanted]):
            if line.length() >= _LEAST_ARROWED:
                symbols.draw_arrow(painter, line, 0.62, self.radius * 0.6 + 3.5, colours.selection)

    def _paint_marks(self, painter: QPainter, colours: Colours) -> None:
        """Each runs on the right of its direction, so that both directions can be marked."""
        for mark, line, _ in self._marks:
            if line.length():
                beside = line.translated(QPointF(-line.dy(), line.dx()) * (4 / line.length()))
                painter.setPen(pen(colours.tone(mark.tone), 4))
                painter.drawLine(beside)
                symbols.draw_arrow(painter, beside, 0.55, 6.5, colours.tone(mark.tone))

    def _paint_stations(self, painter: QPainter, colours: Colours) -> None:
        lit = self.extras.lit
        for n in reversed(self.labels.visible):
            kind = self.chart.stations[n].kind
            minor = kind is StationKind.STATION and n not in lit.stations
            if self._packed and minor and n not in self.labels.names and self.chart.degree[n]:
                continue
            if n in lit.stations:
                symbols.draw_halo(painter, self.pixels[n], self.radius + 5.5, colours.selection)
            ink = colours.selection if n in lit.stations or n in lit.calls else colours.text
            symbols.draw_station(painter, self.pixels[n], kind, self.radius, ink, colours.surface)

    def _paint_labels(self, painter: QPainter, colours: Colours) -> None:
        ground = faded(colours.surface, 205)
        for n, label in self.labels.names.items():
            painter.fillRect(label.box, ground)
            lit = n in self.extras.lit.stations
            _write(painter, label, colours.selection if lit else colours.text)
        for label in self.labels.lengths:
            _write(painter, label, colours.muted)
        tags = [(label, colours.tone(mark.tone)) for mark, _, label in self._marks]
        for tag, ink in [*tags, *((label, colours.selection) for label in self._rides)]:
            if tag:
                painter.setFont(font(tag.pixels))
                symbols.draw_tag(painter, tag.box, tag.text, ink, colours.surface, ink)
        if self._scale_bar:
            label, bar = self._scale_bar
            _write(painter, label, colours.muted)
            painter.setPen(pen(colours.muted, 1))
            rise = QPointF(0, -4)
            painter.drawPolyline([bar.p1() + rise, bar.p1(), bar.p2(), bar.p2() + rise])

    def _place_scale_bar(self) -> tuple[Label, QLineF] | None:
        """Shown with the grid, while drawing: it tells how long a new track will be."""
        if not self.extras.grid:
            return None
        unit = self.chart.units.distance
        per_pixel = Unit.KM.convert(1, unit) * self.chart.km_per_unit / self.camera.scale
        power = 10.0 ** math.floor(math.log10(per_pixel * 70))
        span = max(
            power * factor
            for factor in (1, 2, 5)
            if factor == 1 or power * factor <= per_pixel * 70
        )
        text, width = measured(f"{span:g} {unit}", 10, False, 100)
        y = int(self.camera.height) - 8
        bar = QLineF(8.5, y + 0.5, 8.5 + round(span / per_pixel), y + 0.5)
        label = Label(text, QRect(int(bar.x2()) + 4, y - 9, width, 12), 10)
        self.space.take(QRectF(0, y - 10, label.box.right(), 20))
        return label, bar


def room_in(camera: Camera) -> QRectF:
    """The part of a pane that stations may fill, leaving room for the names at the edges."""
    across = min(camera.width * 0.17, 110)
    return camera.rect.adjusted(across * 0.75, 26, -across * 1.25, -26)


def fitted(camera: Camera, chart: Chart) -> Camera:
    return camera.showing(chart.points, room_in(camera))


def _write(painter: QPainter, label: Label, ink: str) -> None:
    painter.setFont(font(label.pixels, label.bold))
    painter.setPen(QColor(ink))
    painter.drawText(label.box, _CENTRED, label.text)
