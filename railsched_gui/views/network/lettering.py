"""Which names, badges and lengths there is room for, and where. None overlaps or is cut off."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics

from railsched_gui.model.scenario import StationKind, Track
from railsched_gui.views.network.chart import Chart
from railsched_gui.views.network.space import Corner, Space, around
from railsched_gui.views.network.symbols import WAGON_HEIGHT, font, wagon_width

_MOST_TRIED = 260
_CROWD = 60
_LEAST_LABELLED_TRACK = 62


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


def track_text(track: Track) -> str:
    limit = "" if track.max_cars is None else f" · max {track.max_cars:,}"
    return f"{round(track.km, 1):g} km{limit}"


class Lettering:
    """Hands out the free space in the order of the calls made to it."""

    def __init__(
        self, chart: Chart, pixels: Sequence[QPointF], space: Space, pane: QRectF, radius: float
    ) -> None:
        self.names: dict[int, Label] = {}
        self.badges: dict[int, QRect] = {}
        self.lengths: list[Label] = []
        self._chart, self._pixels, self._space, self._pane = chart, pixels, space, pane
        self._gap = 2 * radius + 3.5
        self.visible = [n for n in chart.by_importance if pane.contains(pixels[n])]
        for n in self.visible:
            half = radius + 1 + (chart.stations[n].kind is StationKind.YARD)
            space.take(QRectF(pixels[n].x() - half, pixels[n].y() - half, 2 * half, 2 * half))

    def name_stations(self, first: Collection[int], roomy: bool) -> None:
        """The stations in `first` go ahead of the rest."""
        widest = int(min(max(self._pane.width() * 0.4, 90), 260))
        order = sorted(self.visible, key=lambda n: n not in first)[:_MOST_TRIED]
        size, crowded = 12 if roomy else 11, len(self.visible) > _CROWD
        for n in order:
            station, at = self._chart.stations[n], self._pixels[n]
            bold = station.kind is StationKind.YARD
            insists = n in first or bold or roomy
            text, width = measured(station.name, size, bold, widest)
            height = size + 2 + 3 * crowded
            corners = around(at, self._gap, width, height, aslant=roomy or bold or n in first)
            if box := self._space.claim(corners, width, height, over_track=insists):
                self.names[n] = Label(text, box, size, bold)

    def reserve_badges(self, stations: Collection[int], digits: int, roomy: bool) -> None:
        """Beside the station, or failing that at either end of its name."""
        width = wagon_width(digits)
        for n in [n for n in self.visible if n in stations][:_MOST_TRIED]:
            at, name = self._pixels[n], self.names.get(n)
            if name is None and len(self.visible) > _CROWD:
                continue
            corners = around(at, self._gap, width, WAGON_HEIGHT, left=True, aslant=roomy)
            if name:
                top = name.box.center().y() - WAGON_HEIGHT / 2 + 1
                corners += [(name.box.right() + 3, top), (name.box.left() - width - 2, top)]
            if box := self._space.claim(corners, width, WAGON_HEIGHT, over_track=True):
                self.badges[n] = box

    def measure_tracks(self, lines: Iterable[QLineF]) -> None:
        done = set()
        for track, line in zip(self._chart.tracks, lines, strict=True):
            text = track_text(track)
            twin = frozenset(track[:2]), text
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
        box = self._space.claim(_flanking(line, width, height), width, height, padding > 0)
        return Label(text, box, size) if box else None


def _flanking(line: QLineF, width: int, height: int) -> Iterator[Corner]:
    across, down = line.dy() / line.length(), -line.dx() / line.length()
    if (down, across) > (0, 0):
        across, down = -across, -down
    reach = (abs(across) * width + abs(down) * height) / 2 + 6.5
    middle = line.center()
    for side in (reach, -reach):
        yield middle.x() + across * side - width / 2, middle.y() + down * side - height / 2
