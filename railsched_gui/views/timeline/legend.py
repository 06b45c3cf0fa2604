"""The key to the trains' lines."""

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from railsched_gui.views.kit.theme import LOAD_BANDS, Colours, colours
from railsched_gui.views.timeline.canvas import load_pen, pen

_SAMPLE = 18


def paint_legend(painter: QPainter, room: QRectF, shades: Colours) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    x, y = room.left() + 8, room.center().y()
    for band, word in enumerate(LOAD_BANDS):
        box = QRectF(x + _SAMPLE + 4, room.top(), 0, room.height())
        box.setWidth(painter.fontMetrics().horizontalAdvance(word) + 2)
        if box.right() > room.right():
            return
        painter.setPen(load_pen(shades, band))
        painter.drawLine(QLineF(x, y, x + _SAMPLE, y))
        painter.setPen(pen(shades.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, word)
        x = box.right() + 10


class Legend(QWidget):
    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_legend(painter, QRectF(self.rect()), colours())
