"""A curve as steps, each holding until the next."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from railsched_gui.model.work.allocation.curve_forms import CurveForm, Steps
from railsched_gui.model.work.curves import number_text
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.timeline.canvas import pen

_Align = Qt.AlignmentFlag
_GAP = 8


class CurvePlot(QWidget):
    """It reaches to `span` at least."""

    def __init__(self, form: CurveForm, span: int) -> None:
        super().__init__()
        self.setAccessibleName("Plot of the curve")
        self.setMinimumSize(320, 200)
        self._form, self._span = form, span
        self.steps: Steps = ()

    def show_steps(self, steps: Steps) -> None:
        self.steps = steps
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), QColor(colours().surface))
        painter.setPen(colours().muted)
        if self.steps:
            self._paint_steps(painter)
        else:
            painter.drawText(self.rect(), _Align.AlignCenter, "Pick a shape, or fill in the table.")
        painter.end()

    def _paint_steps(self, painter: QPainter) -> None:
        shades, metrics = colours(), painter.fontMetrics()
        line, top = metrics.height(), max(value for _, value in self.steps) or 1
        last = self.steps[-1][0]
        end = max(self._span, last + max(1, last // 8))
        left = metrics.horizontalAdvance(number_text(top)) + 2 * _GAP
        box = QRectF(self.rect()).adjusted(max(left, 40), 2 * line, -2 * _GAP, -2 * line - 2 * _GAP)

        def place(at: int, value: float) -> QPointF:
            return QPointF(
                box.left() + box.width() * at / end, box.bottom() - box.height() * value / top
            )

        painter.drawText(QPointF(_GAP, line), self._form.up)
        painter.drawText(
            self.rect().adjusted(0, 0, 0, -4),
            _Align.AlignBottom | _Align.AlignHCenter,
            self._form.across,
        )
        for value in (0, top):
            beside = QRectF(0, place(0, value).y() - line / 2, box.left() - _GAP, line)
            painter.drawText(beside, _Align.AlignRight | _Align.AlignVCenter, number_text(value))
        free = 0.0
        for at in sorted({0, *(at for at, _ in self.steps), max(self._span - 1, 0)}):
            width = metrics.horizontalAdvance(text := self._form.label(at))
            x = min(max(place(at, 0).x() - width / 2, 2), self.width() - width - 2)
            if x >= free:
                painter.drawText(QPointF(x, box.bottom() + line + 2), text)
                free = x + width + _GAP
        corners, held = [place(0, 0)] * bool(self.steps[0][0]), 0.0
        for at, value in self.steps:
            corners += [place(at, held)] * bool(at) + [place(at, value)]
            held = value
        corners.append(place(end, held))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(shades.accent_soft))
        painter.drawPolygon(QPolygonF([box.bottomLeft(), *corners, box.bottomRight()]))
        painter.setPen(pen(shades.muted))
        painter.drawPolyline(QPolygonF([box.topLeft(), box.bottomLeft(), box.bottomRight()]))
        painter.setPen(pen(shades.accent, 2))
        painter.drawPolyline(QPolygonF(corners))
        painter.setBrush(QColor(shades.accent))
        for at, value in self.steps:
            painter.drawEllipse(place(at, value), 3, 3)
