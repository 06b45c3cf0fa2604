"""The train's places, drawn as a row of cars."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from railsched_gui.views.kit.theme import colours

_WIDEST_CAR = 30
_NARROWEST_CAR = 7
_GAP = 3


class ConsistPicture(QWidget):
    """Cars that stay on come first, then those picked up, then the empty places."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(20)
        self._counts = (0, 0, 0)

    def show_load(self, kept: int, picked_up: int, capacity: int) -> None:
        self._counts = kept, picked_up, capacity - kept - picked_up
        self.setToolTip(f"{kept:,} stay on, {picked_up:,} picked up, {self._counts[2]:,} empty")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        places, shades = sum(self._counts), colours()
        if not places:
            return
        pitch, x = min((self.width() - 1) / places, _WIDEST_CAR), 0.5
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for cars, fill in zip(self._counts, (shades.muted, shades.accent, None), strict=True):
                painter.setPen(QColor(fill or shades.loads[0]))
                painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
                if pitch < _NARROWEST_CAR:
                    if cars:
                        painter.drawRect(QRectF(x, 3.5, cars * pitch, 11))
                    x += cars * pitch
                    continue
                for _ in range(cars):
                    body = QRectF(x, 2.5, pitch - _GAP, 11)
                    painter.drawRoundedRect(body, 2, 2)
                    for share in (0.25, 0.75) if pitch > 14 else ():
                        painter.drawEllipse(QRectF(x + body.width() * share - 1.5, 15, 3, 3))
                    x += pitch
