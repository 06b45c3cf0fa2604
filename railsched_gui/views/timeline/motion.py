"""What moves: the playhead, the trains on it, and a train or a time being dragged."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from railsched_gui.views.kit.theme import Colours, faded
from railsched_gui.views.timeline.canvas import Frame, Tags, pen
from railsched_gui.views.timeline.diagram import Diagram

_MOST_LABELLED = 14


class Playhead(NamedTuple):
    """`call` is the time and station of the current step."""

    time: float
    call: tuple[int, str] | None


class Ghost(NamedTuple):
    """A drag in progress: `train` moved by `minutes`, or without a train a line at that time."""

    train: str | None
    minutes: int
    readout: str
    pointer: QPointF


def paint_motion(
    painter: QPainter,
    frame: Frame,
    diagram: Diagram,
    colours: Colours,
    playhead: Playhead | None,
    ghost: Ghost | None,
    labelled: list[QRectF],
) -> None:
    tags = Tags(painter, frame, colours)
    if ghost:
        painter.setPen(pen(colours.selection, 2.5))
        if ghost.train is None:
            x = frame.x(ghost.minutes)
            painter.drawLine(QLineF(x, 0, x, frame.rect.height()))
        else:
            pieces = diagram.pieces[
                diagram.of_legs(diagram.replay.timetable.spans.get(ghost.train))
            ]
            painter.drawLines(frame.lines(pieces + np.array([ghost.minutes, 0, ghost.minutes, 0])))
        tags.put(ghost.readout, ghost.pointer + QPointF(8, -4), colours.selection)
    tags.taken += labelled
    if playhead is None or not frame.start <= playhead.time <= frame.end:
        return
    x = frame.x(playhead.time)
    painter.setPen(pen(colours.accent, 1.5))
    painter.setBrush(faded(colours.accent, 255))
    painter.drawLine(QLineF(x, 0, x, frame.rect.height()))
    painter.drawPolygon(QPolygonF([QPointF(x - 5, 0), QPointF(x + 5, 0), QPointF(x, 6)]))
    if playhead.call and playhead.call[1] in diagram.places:
        painter.setPen(pen(colours.text, 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(frame.point(playhead.call[0], diagram.places[playhead.call[1]]), 8, 8)
    _paint_trains(painter, frame, diagram, colours, playhead.time, tags)


def _paint_trains(
    painter: QPainter, frame: Frame, diagram: Diagram, colours: Colours, time: float, tags: Tags
) -> None:
    pieces, replay = diagram.pieces, diagram.replay
    running = np.flatnonzero((pieces[:, 0] <= time) & (time < pieces[:, 2]))
    for piece in running.tolist():
        start, here, end, there = pieces[piece].tolist()
        at = frame.point(time, here + (there - here) * (time - start) / (end - start))
        colour, leg = colours.loads[diagram.bands[piece]], diagram.legs[piece]
        painter.setPen(pen(colours.surface, 1.5))
        painter.setBrush(faded(colour, 255))
        painter.drawEllipse(at, 5, 5)
        if len(running) <= _MOST_LABELLED and frame.rect.contains(at):
            tags.put(diagram.gauges.tightest(leg).brief(replay.scenario.units), at, colour)
