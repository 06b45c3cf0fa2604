"""The part of the map that moves with the clock: trains, waiting cars and closed track."""

import math
from bisect import bisect_right
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from railsched_gui.model.operations import Disruption, DisruptionKind
from railsched_gui.model.plan.gauges import gauges_of
from railsched_gui.model.plan.replay import Replay
from railsched_gui.views.kit.theme import Colours, faded
from railsched_gui.views.network.painting import symbols
from railsched_gui.views.network.painting.base_map import BaseMap
from railsched_gui.views.network.painting.labels import SIDING_PIXELS, measured, siding_text
from railsched_gui.views.network.painting.space import around
from railsched_gui.views.network.painting.symbols import font, pen

_LARGE, _SMALL = 8.5, 4.0
_MOST_LARGE = 24
_HEADING_STEP = 10


class Marker(NamedTuple):
    """A train on the screen; `heading` is in degrees, clockwise from the right.

    `loaded` is the leg whose load it has, which is None once it has ended.
    """

    train: str
    leg: int
    x: float
    y: float
    heading: float
    loaded: int | None
    cars: int
    band: int


def markers(base: BaseMap, replay: Replay, time: float) -> list[Marker]:
    """The trains in view, each on the track that its leg really takes."""
    found, bands = [], gauges_of(replay).bands
    legs, pixels, camera = replay.timetable.legs, base.coordinates, base.camera
    for position in replay.positions(time):
        (number, share), leg = position, legs[position.leg]
        way = base.chart.way(leg.start, leg.end)
        if way is None:
            continue
        end = min(bisect_right(way.shares, share), len(way.shares) - 1)
        along = (share - way.shares[end - 1]) / (way.shares[end] - way.shares[end - 1] or 1)
        (x, y), (to_x, to_y) = pixels[way.stations[end - 1]], pixels[way.stations[end]]
        across, down = to_x - x, to_y - y
        x, y = x + across * along, y + down * along
        if -_LARGE <= x <= camera.width + _LARGE and -_LARGE <= y <= camera.height + _LARGE:
            heading = math.degrees(math.atan2(down, across))
            loaded = replay.loaded_leg(position)
            load = (0, 0) if loaded is None else (int(replay.load[loaded]), int(bands[loaded]))
            found.append(Marker(leg.train, number, x, y, heading, loaded, *load))
    return found


def busiest(replay: Replay) -> tuple[list[str], int]:
    """The stations where cars ever wait, and the characters that the longest count needs."""
    stays = replay.stays
    cars, stations = replay.part_cars[stays.part], np.tile(stays.station, 2)
    changes = np.concatenate([-cars, cars])
    order = np.lexsort((np.concatenate([stays.until, stays.since]), stations))
    most = int(changes[order].cumsum().max(initial=0))
    names = [
        replay.scenario.stations[n].name
        for n in np.flatnonzero(np.bincount(stays.station)).tolist()
    ]
    return names, max(len(symbols.brief(most)), len(str(min(most, 999))))


def paint_waiting(
    painter: QPainter, base: BaseMap, waiting: dict[str, int], colours: Colours
) -> None:
    ratio = painter.device().devicePixelRatioF()
    for n, room in base.labels.badges.items():
        if cars := waiting.get(base.chart.stations[n].name):
            badge = symbols.wagon(symbols.brief(cars), colours, ratio)
            spare = room.width() - round(badge.width() / ratio)
            side = room.center().x() - base.pixels[n].x()
            shift = spare if side < -4 else 0 if side > 4 else spare // 2
            painter.drawPixmap(room.left() + shift, room.top(), badge)


def paint_sidings(
    painter: QPainter, base: BaseMap, waiting: dict[str, int], colours: Colours
) -> None:
    """Each fills from the left with the cars that stand there between trains."""
    painter.setFont(font(SIDING_PIXELS))
    for n, box in base.labels.sidings.items():
        station = base.chart.stations[n]
        cars, room = waiting.get(station.name, 0), station.max_waiting or 0
        full = cars > 0 and cars >= room
        edge = colours.warning if full else colours.line
        symbols.draw_tag(painter, box, "", colours.text, colours.surface, edge)
        used = QRectF(box).adjusted(1, 1, -1, -1)
        used.setWidth(used.width() * min(cars / max(room, 1), 1))
        painter.fillRect(used, faded(colours.loads[3 if full else 1], 120))
        painter.setPen(QColor(colours.text if cars else colours.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, siding_text(cars, room))


def paint_closures(
    painter: QPainter,
    base: BaseMap,
    disruptions: Iterable[Disruption],
    time: float,
    colours: Colours,
) -> None:
    """Faint outside the hours of the closure."""
    for each in disruptions:
        if each.kind is not DisruptionKind.CLOSE_TRACK:
            continue
        line = base.line_between(each.station, each.onward)
        if line is None or not line.length():
            continue
        painter.setOpacity(1.0 if each.start <= time < each.end else 0.4)
        inset = min(0.4, (base.radius + 3) / line.length())
        ends = line.pointAt(inset), line.pointAt(1 - inset)
        painter.setPen(pen(colours.surface, 4))
        painter.drawLine(*ends)
        painter.setPen(pen(colours.bad, 2.4, dashed=True))
        painter.drawLine(*ends)
        symbols.draw_no_entry(painter, line.center(), colours)
    painter.setOpacity(1.0)


def paint_trains(
    painter: QPainter,
    base: BaseMap,
    trains: list[Marker],
    selected: Collection[str],
    current: str | None,
    colours: Colours,
) -> None:
    """Each shows its load in figures while there is room; the chosen ones always do."""
    large = base.radius >= 3 and len(trains) <= _MOST_LARGE
    ratio = painter.device().devicePixelRatioF()
    chosen = []
    for marker in trains:
        if marker.train == current or marker.train in selected:
            chosen.append(marker)
        elif large:
            _paint_large(painter, marker, colours.surface, colours)
        else:
            fill = colours.loads[marker.band]
            sprite = _small(round(marker.heading / _HEADING_STEP), fill, colours.surface, ratio)
            painter.drawPixmap(QPointF(marker.x - 2 * _SMALL, marker.y - 2 * _SMALL), sprite)
    for marker in chosen[-_MOST_LARGE * 8 :]:
        outline = colours.selection if marker.train in selected else colours.text
        _paint_large(painter, marker, outline, colours)


def paint_name(
    painter: QPainter, base: BaseMap, marker: Marker, replay: Replay, ink: str, paper: str
) -> None:
    """A train's name and load beside it, if there is a free spot."""
    name, _ = measured(marker.train, 11, False, 110)
    if marker.loaded is not None:
        name += f" · {gauges_of(replay).tightest(marker.loaded).brief(replay.scenario.units)}"
    text, width = measured(name, 11, False, 260)
    at, width, height = QPointF(marker.x, marker.y), width + 8, 17
    for gap in (15, 26):
        if box := base.space.find(around(at, gap, width, height, left=True), width, height):
            edge = QPointF(
                min(max(marker.x, box.left()), box.right()),
                min(max(marker.y, box.top()), box.bottom()),
            )
            painter.setPen(pen(ink, 1))
            reach = edge - at
            painter.drawLine(at + reach * (_LARGE / math.hypot(reach.x(), reach.y())), edge)
            painter.setFont(font(11))
            symbols.draw_tag(painter, box, text, paper, ink)
            return


def _paint_large(painter: QPainter, marker: Marker, outline: str, colours: Colours) -> None:
    fill, text = colours.loads[marker.band], symbols.brief(marker.cars)
    painter.save()
    painter.translate(marker.x, marker.y)
    painter.rotate(marker.heading)
    painter.setPen(pen(outline, 1.6))
    painter.setBrush(QColor(fill))
    painter.drawPath(symbols.train_shape(_LARGE))
    painter.rotate(-marker.heading)
    painter.setFont(font({1: 11, 2: 10}.get(len(text), 7), bold=True))
    painter.setPen(QColor(symbols.ink_on(fill)))
    painter.drawText(QRectF(-12, -12, 24, 24), Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()


@lru_cache(maxsize=512)
def _small(heading: int, fill: str, outline: str, ratio: float) -> QPixmap:
    sprite = symbols.blank(int(4 * _SMALL), int(4 * _SMALL), ratio)
    with QPainter(sprite) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(2 * _SMALL, 2 * _SMALL)
        painter.rotate(heading * _HEADING_STEP)
        painter.setPen(pen(outline, 1))
        painter.setBrush(QColor(fill))
        painter.drawPath(symbols.train_shape(_SMALL))
    return sprite
