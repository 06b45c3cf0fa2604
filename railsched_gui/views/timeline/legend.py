"""The key to the trains' lines."""

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from railsched_gui.model.plan.gauges import LOAD_BANDS
from railsched_gui.views.kit.text import set_tooltip
from railsched_gui.views.kit.theme import Colours, colours
from railsched_gui.views.timeline.canvas import load_pen, pen
from railsched_gui.views.timeline.diagram import Diagram

_SAMPLE = 18
_TIGHTEST = (
    "Each leg is coloured {}, whichever is tightest; point at it to see which. "
    "Full means that not even the smallest car would fit."
)


def legend_note(diagram: Diagram | None) -> str:
    """Which limits the colours go by, unless it is just the count of cars."""
    if diagram is None or diagram.gauges.cars_only:
        return ""
    *others, last = diagram.gauges.measures
    return f"by {', '.join(others)} or {last}" if others else f"by {last}"


def paint_legend(painter: QPainter, room: QRectF, shades: Colours, note: str) -> None:
    """Where the note needs the room, the middle bands are named in signs."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    x, y, metrics = room.left() + 8, room.center().y(), painter.fontMetrics()
    words = list(LOAD_BANDS)
    needed = metrics.horizontalAdvance("".join((*words, note))) + len(words) * (_SAMPLE + 16)
    if note and x + needed > room.right():
        words[1:3] = "≤½", ">½"
    for band, word in enumerate(words):
        box = QRectF(x + _SAMPLE + 4, room.top(), 0, room.height())
        box.setWidth(metrics.horizontalAdvance(word) + 2)
        if box.right() > room.right():
            return
        painter.setPen(load_pen(shades, band))
        painter.drawLine(QLineF(x, y, x + _SAMPLE, y))
        painter.setPen(pen(shades.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, word)
        x = box.right() + 10
    box = QRectF(x, room.top(), room.right() - x, room.height())
    shown = metrics.elidedText(note, Qt.TextElideMode.ElideRight, int(box.width()))
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown)


class Legend(QWidget):
    note = ""

    def show_for(self, diagram: Diagram | None) -> None:
        self.note = legend_note(diagram)
        set_tooltip(self, _TIGHTEST.format(self.note) if self.note else "")
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_legend(painter, QRectF(self.rect()), colours(), self.note)
