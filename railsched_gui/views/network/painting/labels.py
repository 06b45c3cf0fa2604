"""Which names, badges and lengths there is room for, and where. None overlaps or is cut off."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics

from railsched_gui.model.base.units import Units
from railsched_gui.model.scenario import StationKind, Track
from railsched_gui.views.network.painting.chart import Chart
from railsched_gui.views.network.painting.leaders import (
    at_a_distance,
    dots_along,
    leader,
    speaks_for_itself,
)
from railsched_gui.views.network.painting.space import Corner, Space, around
from railsched_gui.views.network.painting.symbols import WAGON_HEIGHT, brief, font, wagon_width

SIDING_PIXELS = 10
_MOST_TRIED = 260
_CROWD = 60
_AREA_FOR_A_LEADER = 7000
_MOST_BADGES_IN_A_CROWD = 16
_LEAST_LABELLED_TRACK = 56


class Label(NamedTuple):
    text: str
    box: QRect
    pixels: int
    bold: bool = False


@lru_cache(maxsize=4096)
def measured(text: str, pixels: int, bold: bool, widest: int) -> tuple[str, int]:
    """Text on one line, shortened to fit, and its width."""
    metrics = QFontMetrics(font(pixels, bold))
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, widest)
    return text, metrics.horizontalAdvance(text) + 2


def track_text(track: Track, units: Units) -> str:
    limit = "" if track.max_cars is None else f" · max {track.max_cars:,}"
    return f"{units.show_distance(track.km)}{limit}"


def siding_text(cars: int, room: int) -> str:
    return f"siding {brief(cars)}/{brief(room)}"


class LabelPlacer:
    """Hands out the free space in the order of the calls made to it."""

    def __init__(
        self, chart: Chart, pixels: Sequence[QPointF], space: Space, pane: QRectF, radius: float
    ) -> None:
        self.names: dict[int, Label] = {}
        self.leaders: dict[int, QLineF] = {}
        self.badges: dict[int, QRect] = {}
        self.sidings: dict[int, QRect] = {}
        self.lengths: list[Label] = []
        self._chart, self._pixels, self._space, self._pane = chart, pixels, space, pane
        self._gap = max(2 * radius + 3.5, 10)
        self.visible = [n for n in chart.by_importance if pane.contains(pixels[n])]
        self._points = np.array([pixels[n].toTuple() for n in self.visible]).reshape(-1, 2)
        for n in self.visible:
            half = radius + 1 + (chart.stations[n].kind is StationKind.YARD)
            space.take(QRectF(pixels[n].x() - half, pixels[n].y() - half, 2 * half, 2 * half))

    def name_stations(self, first: Collection[int], roomy: bool) -> None:
        """The stations in `first` go ahead of the rest. In a crowd, minor names keep apart.

        A major station's name that has no room beside it goes farther off, on a leader.
        """
        order = sorted(self.visible, key=lambda n: n not in first)[:_MOST_TRIED]
        size, crowded = 12 if roomy else 11, self._crowded(roomy)
        most = self._pane.width() * self._pane.height() / _AREA_FOR_A_LEADER
        for place, n in enumerate(order):
            major = n in first or place < most
            self._name(n, size, insist=major or roomy, margin=12 * (crowded and not major))
        if not (roomy or crowded):
            for n in order:
                if n not in self.names:
                    self._name(n, size, insist=False, aslant=True)

    def _name(self, n: int, size: int, insist: bool, margin: int = 0, aslant: bool = False) -> None:
        station, at, space = self._chart.stations[n], self._pixels[n], self._space
        bold, widest = station.kind is StationKind.YARD, min(max(self._pane.width() * 0.4, 90), 260)
        text, width = measured(station.name, size, bold, int(widest))
        corners = around(at, self._gap, width, size + 2, aslant=insist or aslant)
        box = space.find(corners, width, size + 2)
        if box is None and insist:
            box = self._led_to(at, width, size + 2) or space.find(corners, width, size + 2, True)
        if box is None:
            return
        space.take(box.adjusted(-margin, -margin, margin, margin))
        self.names[n] = Label(text, box, size, bold)
        if not speaks_for_itself(at, box, self._points):
            self.leaders[n] = leader(at, box)
            for dot in dots_along(self.leaders[n]):
                space.take(QRectF(dot.x() - 1, dot.y() - 1, 2, 2))

    def _led_to(self, at: QPointF, width: int, height: int) -> QRect | None:
        """The nearest free place whose leader crosses no name and no other leader."""
        for corner in at_a_distance(at, width, height):
            if box := self._space.find([corner], width, height):
                line, crossing = leader(at, box), QLineF.IntersectionType.BoundedIntersection
                if any(line.intersects(other)[0] is crossing for other in self.leaders.values()):
                    continue
                extent = QRectF(line.p1(), line.p2()).normalized().adjusted(-1, -1, 1, 1).toRect()
                near = [label.box for label in self.names.values() if label.box.intersects(extent)]
                if not any(b.contains(dot.toPoint()) for b in near for dot in dots_along(line)):
                    return box
        return None

    def _crowded(self, roomy: bool) -> bool:
        return not roomy and len(self.visible) > _CROWD

    def reserve_badges(self, stations: Collection[int], digits: int, roomy: bool) -> None:
        """Beside the station, or failing that at either end of its name."""
        width = wagon_width(digits)
        most = _MOST_BADGES_IN_A_CROWD if self._crowded(roomy) else _MOST_TRIED
        for n in [n for n in self.visible if n in stations][:most]:
            at, name = self._pixels[n], self.names.get(n)
            corners = around(at, self._gap, width, WAGON_HEIGHT, left=True, aslant=roomy)
            if name and n in self.leaders:
                corners = []
            if name:
                top = name.box.center().y() - WAGON_HEIGHT / 2 + 1
                corners += [(name.box.right() + 3, top), (name.box.left() - width - 2, top)]
            if box := self._space.claim(corners, width, WAGON_HEIGHT, over_track=True):
                self.badges[n] = box

    def reserve_sidings(self, roomy: bool) -> None:
        """Under the station's name or over it, or failing that beside the station."""
        limited = [n for n in self.names if self._chart.stations[n].max_waiting is not None]
        for n in limited[: _MOST_BADGES_IN_A_CROWD if self._crowded(roomy) else _MOST_TRIED]:
            room, name = self._chart.stations[n].max_waiting or 0, self.names[n].box
            width = measured(siding_text(room, room), SIDING_PIXELS, False, 200)[1] + 6
            height, left = SIDING_PIXELS + 4, name.center().x() - width / 2
            corners: list[Corner] = [
                (x, y)
                for y in (name.bottom() + 3, name.top() - height - 2)
                for x in (left, name.left(), name.right() - width)
            ]
            corners += around(self._pixels[n], self._gap, width, height, aslant=True)
            if box := self._space.claim(corners, width, height, over_track=True):
                self.sidings[n] = box

    def measure_tracks(self, lines: Iterable[QLineF]) -> None:
        done = set()
        for track, line in zip(self._chart.tracks, lines, strict=True):
            text = track_text(track, self._chart.units)
            twin = frozenset((track.start, track.end)), text
            if line.length() < _LEAST_LABELLED_TRACK or twin in done:
                continue
            done.add(twin)
            if label := self.beside(line, text, 10):
                self.lengths.append(label)

    def beside(self, line: QLineF, text: str, size: int, padding: int = 0) -> Label | None:
        """A label by the middle of a line; one with `padding` has a ground and may cover track."""
        if not line.length() or not self._pane.contains(line.center()):
            return None
        text, width = measured(text, size, False, int(self._pane.width() * 0.6))
        width, height = width + 2 * padding, size + 2 + padding
        shares = (0.5, 0.7, 0.3, 0.85) if padding else (0.5,)
        box = self._space.claim(_flanking(line, shares, width, height), width, height, padding > 0)
        return Label(text, box, size) if box else None


def _flanking(line: QLineF, shares: Iterable[float], width: int, height: int) -> Iterator[Corner]:
    across, down = line.dy() / line.length(), -line.dx() / line.length()
    if (down, across) > (0, 0):
        across, down = -across, -down
    reach = (abs(across) * width + abs(down) * height) / 2 + 6.5
    for at in map(line.pointAt, shares):
        for side in (reach, -reach):
            yield at.x() + across * side - width / 2, at.y() + down * side - height / 2
