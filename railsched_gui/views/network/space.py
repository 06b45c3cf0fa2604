"""Finds room for labels: each takes pixels that nothing else on the map has."""

import math
from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen

Corner = tuple[float, float]

_TRACK, _TAKEN = 1, 2
_EDGE = 2


def around(
    at: QPointF, gap: float, width: int, height: int, left: bool = False, aslant: bool = True
) -> list[Corner]:
    """Top-left corners for a box near a point, best first, preferring the `left` or the right.

    A box set `aslant` may seem to belong to a close neighbour.
    """
    x, y, slant = at.x(), at.y(), gap * 0.7
    sides = [(x + gap, x + slant), (x - gap - width, x - slant - width)][:: -1 if left else 1]
    corners = []
    for beside, near in sides:
        corners.append((beside, y - height / 2))
        if aslant:
            corners += [((beside + near) / 2, y - height + 2), ((beside + near) / 2, y - 2)]
    corners += [(x - width / 2, y - gap - height + 1), (x - width / 2, y + gap - 1)]
    if aslant:
        corners += [(near, top) for _, near in sides for top in (y - slant - height, y + slant)]
    return corners


class Space:
    def __init__(self, width: float, height: float, tracks: list[QLineF]) -> None:
        self._width, self._height = max(1, math.ceil(width)), max(1, math.ceil(height))
        image = QImage(self._width, self._height, QImage.Format.Format_Grayscale8)
        image.fill(0)
        with QPainter(image) as painter:
            painter.setPen(QPen(Qt.GlobalColor.white, 0))
            painter.drawLines(tracks)
        rows = np.frombuffer(image.constBits(), np.uint8).reshape(self._height, -1)
        self._used = np.minimum(rows[:, : self._width], _TRACK)

    def take(self, box: QRect | QRectF) -> None:
        top, left = max(0, int(box.y())), max(0, int(box.x()))
        bottom, right = max(0, int(box.y() + box.height())), max(0, int(box.x() + box.width()))
        self._used[top:bottom, left:right] = _TAKEN

    def find(
        self, corners: Iterable[Corner], width: int, height: int, over_track: bool = False
    ) -> QRect | None:
        """The first free box that lies wholly in the pane."""
        allowed = _TRACK if over_track else 0
        for x, y in corners:
            left, top = math.floor(x + 0.5), math.floor(y + 0.5)
            right, bottom = left + width, top + height
            if min(left, top) < _EDGE or right > self._width - _EDGE or bottom > self._height:
                continue
            if self._used[top:bottom, left - 1 : right + 1].max() <= allowed:
                return QRect(left, top, width, height)
        return None

    def claim(
        self, corners: Iterable[Corner], width: int, height: int, over_track: bool = False
    ) -> QRect | None:
        """As `find`, and keep others out. With `over_track`, track is covered as a last resort."""
        corners = list(corners)
        box = self.find(corners, width, height)
        if box is None and over_track:
            box = self.find(corners, width, height, over_track=True)
        if box is not None:
            self.take(box)
        return box
