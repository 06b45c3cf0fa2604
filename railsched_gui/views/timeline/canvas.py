"""Painting in pixels over the plot's view, so that pens and text keep their size at any zoom."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem

from railsched_gui.views.kit.theme import Colours, faded
from railsched_gui.views.timeline.diagram import Floats

_LOAD_WIDTHS = (1.0, 1.6, 2.2, 3.0)
_MARGIN = 2000


class Frame:
    """The visible times and places, and where they fall in the view."""

    def __init__(self, view: pg.ViewBox) -> None:
        self.rect = QRectF(0, 0, max(view.width(), 1), max(view.height(), 1))
        (self.start, self.end), (top, bottom) = view.viewRange()
        self.pixels_per_minute: float = self.rect.width() / (self.end - self.start)
        self._origin = np.array([self.start, top])
        self._scale = np.array([self.pixels_per_minute, self.rect.height() / (bottom - top)])

    def point(self, time: float, place: float) -> QPointF:
        return QPointF(*((np.array([time, place]) - self._origin) * self._scale).tolist())

    def x(self, time: float) -> float:
        """Kept near the view: a dashed line to a point far outside it takes long to draw."""
        x: float = (time - self.start) * self.pixels_per_minute
        return min(max(x, -_MARGIN), self.rect.width() + _MARGIN)

    def time_at(self, x: float) -> float:
        time: float = self.start + x / self.pixels_per_minute
        return time

    def pixels(self, pieces: Floats) -> Floats:
        pixels: Floats = (pieces - np.tile(self._origin, 2)) * np.tile(self._scale, 2)
        return pixels

    def visible(self, pieces: Floats) -> Floats:
        inside: Floats = pieces[(pieces[:, 2] >= self.start) & (pieces[:, 0] <= self.end)]
        return inside

    def lines(self, pieces: Floats) -> list[QLineF]:
        return [QLineF(*row) for row in self.pixels(self.visible(pieces)).tolist()]


class Layer(QGraphicsItem):
    def __init__(
        self, view: pg.ViewBox, depth: float, draw: Callable[[QPainter, Frame], None]
    ) -> None:
        super().__init__(view)
        self._view, self._draw = view, draw
        self._rect = QRectF()
        self.setZValue(depth)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def refresh(self) -> None:
        if self._rect != self._view.rect():
            self.prepareGeometryChange()
            self._rect = self._view.rect()
        self.update()

    def boundingRect(self) -> QRectF:
        return self._rect

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw(painter, Frame(self._view))


def pen(
    colour: str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine, alpha: int = 255
) -> QPen:
    return QPen(faded(colour, alpha), width, style, Qt.PenCapStyle.FlatCap)


def load_pen(colours: Colours, band: int) -> QPen:
    """Width and dashes repeat what the colour says."""
    style = Qt.PenStyle.SolidLine if band else Qt.PenStyle.DashLine
    return pen(colours.loads[band], _LOAD_WIDTHS[band], style)


class Tags:
    """Small labels, each kept inside the view and dropped rather than laid over another."""

    def __init__(self, painter: QPainter, frame: Frame, colours: Colours) -> None:
        self._painter, self._room, self._colours = painter, frame.rect, colours
        self.taken: list[QRectF] = []
        font = painter.font()
        font.setPointSizeF(max(font.pointSizeF() * 0.88, 7.0))
        painter.setFont(font)

    def put(
        self, text: str, near: QPointF, colour: str, below: bool = False, boxed: bool = True
    ) -> None:
        painter, room = self._painter, self._room
        metrics = painter.fontMetrics()
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room.width()) - 12)
        box = QRectF(0, 0, metrics.horizontalAdvance(text) + 8, metrics.height() + 1)
        lefts = (near.x() + 6, near.x() - box.width() - 6) if boxed else (near.x() + 3,)
        tops = near.y() + 4, near.y() - box.height() - 3
        for top, left in product((tops if below else tops[::-1])[: 1 + boxed], lefts):
            box.moveTo(
                min(max(left, 1), room.width() - box.width() - 1),
                min(max(top, 1), room.height() - box.height() - 1),
            )
            if not any(map(box.intersects, self.taken)):
                break
        else:
            return
        self.taken.append(box)
        painter.setPen(pen(colour) if boxed else Qt.PenStyle.NoPen)
        painter.setBrush(faded(self._colours.surface, 255 if boxed else 190))
        painter.drawRoundedRect(box, 3, 3)
        painter.setPen(pen(self._colours.text if boxed else colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
