"""A bar for each of the limits that the train has on leaving."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from railsched_gui.model.base.units import METRIC, Units
from railsched_gui.model.plan.gauges import Gauge
from railsched_gui.views.kit.theme import colours

_BAR, _GAP = 6, 10


class GaugeRow(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName="Limits")
        self.setFixedHeight(self.fontMetrics().height() + _BAR + 3)
        self._gauges: list[Gauge] = []
        self.texts: list[str] = []

    def show_gauges(self, gauges: list[Gauge], units: Units = METRIC) -> None:
        self._gauges, self.texts = gauges, [gauge.text(units) for gauge in gauges]
        self.setAccessibleDescription(", ".join(self.texts))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, metrics, x = colours(), self.fontMetrics(), 0.0
        needed = [metrics.horizontalAdvance(text) + 2 * _GAP for text in self.texts]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1.0 if self.isEnabled() else 0.45)
            for gauge, text, need in zip(self._gauges, self.texts, needed, strict=True):
                width = (self.width() + _GAP) * need / sum(needed) - _GAP
                painter.setPen(QColor(shades.warning if gauge.full else shades.text))
                shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(width) + _GAP)
                painter.drawText(QRectF(x, 0, width + _GAP, metrics.height()), shown)
                painter.setPen(Qt.PenStyle.NoPen)
                fill = shades.loads[3 if gauge.full else 1 + (gauge.share > 0.5)]
                for colour, share in ((shades.line, 1.0), (fill, min(gauge.share, 1.0))):
                    painter.setBrush(QColor(colour))
                    bar = QRectF(x, self.height() - _BAR - 1, width * share, _BAR)
                    painter.drawRoundedRect(bar, 2, 2)
                x += width + _GAP
