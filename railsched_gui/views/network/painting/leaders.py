"""Lines that tie a name to its station where nearness alone would not."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRect, QRectF

from railsched_gui.model.scenario.layout import Floats
from railsched_gui.views.network.painting.space import Corner

_REACHES = (20, 32, 48, 70, 95)
_BEARINGS = (0, 180, -30, 30, -150, 150, -60, 60, -120, 120, -90, 90)
_BESIDE = 16
_CLEARLY_NEARER = 2


def at_a_distance(at: QPointF, width: int, height: int) -> Iterator[Corner]:
    """Top-left corners for a box at the end of a leader, nearest first."""
    for reach in _REACHES:
        for bearing in map(math.radians, _BEARINGS):
            across, down = math.cos(bearing), math.sin(bearing)
            side = max(-1.0, min(1.0, 3 * across))
            yield (
                at.x() + reach * across + (side - 1) * width / 2,
                at.y() + reach * down + (down - 1) * height / 2,
            )


def leader(at: QPointF, box: QRect) -> QLineF:
    """From a point to the nearest side of a box."""
    edges, inset = QRectF(box), box.height() / 2
    x = min(max(at.x(), edges.left()), edges.right())
    inset *= x != at.x()
    return QLineF(at, QPointF(x, min(max(at.y(), edges.top() + inset), edges.bottom() - inset)))


def speaks_for_itself(at: QPointF, box: QRect, stations: Floats) -> bool:
    """Whether the box is beside this station, and clearly nearer to it than to any other."""
    middle, half = QRectF(box).center(), np.array([box.width(), box.height()]) / 2
    points = np.vstack([[at.x(), at.y()], stations])
    gaps = np.hypot(*np.maximum(np.abs(points - (middle.x(), middle.y())) - half, 0).T)
    return bool(gaps[0] <= _BESIDE and (gaps[1:] < gaps[0] + _CLEARLY_NEARER).sum() <= 1)


def dots_along(line: QLineF) -> list[QPointF]:
    steps = max(1, round(line.length() / 3))
    return [line.pointAt(step / steps) for step in range(steps + 1)]
