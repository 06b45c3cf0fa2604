"""Finds room for labels: each takes pixels that nothing else on the map has."""

import math
from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen

Corner = tuple[float, float]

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
    """Each row of pixels is the bits of one integer, which is far quicker to test than an array."""

    def __init__(self, width: float, height: float, tracks: list[QLineF]) -> None:
        self._width, self._height = max(1, math.ceil(width)), max(1, math.ceil(height))
        image = QImage(self._width, self._height, QImage.Format.Format_Grayscale8)
        image.fill(0)
        with QPainter(image) as painter:
            painter.setPen(QPen(Qt.GlobalColor.white, 0))
            painter.drawLines(tracks)
        pixels = np.frombuffer(image.constBits(), np.uint8).reshape(self._height, -1)
        rows = np.packbits(pixels[:, : self._width], axis=1, bitorder="little")
        self._track = [int.from_bytes(row.tobytes(), "little") for row in rows]
        self._taken = [0] * self._height

    def take(self, box: QRect | QRectF) -> None:
        x, y = box.x(), box.y()
        columns = (1 << max(0, int(x + box.width()))) - (1 << max(0, int(x)))
        rows = slice(max(0, int(y)), max(0, int(y + box.height())))
        self._taken[rows] = [row | columns for row in self._taken[rows]]

    def find(
        self, corners: Iterable[Corner], width: int, height: int, over_track: bool = False
    ) -> QRect | None:
        """The first free box that lies wholly in the pane."""
        columns, last_left = (1 << width + 2) - 1, self._width - _EDGE - width
        for x, y in corners:
            left, top = int(x + 0.5), int(y + 0.5)
            if not (_EDGE <= left <= last_left and _EDGE <= top <= self._height - height):
                continue
            meets, rows = (columns << left - 1).__and__, slice(top, top + height)
            if any(map(meets, self._taken[rows])):
                continue
            if over_track or not any(map(meets, self._track[rows])):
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
