"""A bar on its way to a new start or crew."""

from math import floor

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from railsched_gui.model.work.yard import Spell
from railsched_gui.views.kit.theme import colours, faded
from railsched_gui.views.timeline.canvas import Frame, Tags, pen
from railsched_gui.views.work.yard.bars import BarLayout, Bars

_STEADY_PIXELS = 6
_ROUND_MINUTES = 5


class BarDrag:
    """`start` and `crew` are what the task would be fixed to.

    Where rows are crews, a move straight up or down leaves the start as free as it was.
    """

    def __init__(self, bars: Bars, spell: Spell, grip: QPointF) -> None:
        self._bars, self._grip = bars, grip
        self.task = bars.tasks[spell.task]
        self.start, self.crew = self.task.fixed_start, self.task.fixed_crew
        self._first = self._shown = bars.scheduled.rankings.spells_of[spell.task][0].start
        self._row = floor(bars.bar(spell)[1])

    def move_to(self, point: QPointF, pixels_per_period: float) -> None:
        shift, by_crew = point.x() - self._grip.x(), self._bars.layout is BarLayout.CREWS
        if by_crew:
            self._row = min(max(floor(point.y()), 0), len(self._bars.names) - 1)
            self.crew = self._row + 1
        if by_crew and abs(shift) * pixels_per_period < _STEADY_PIXELS:
            self.start, self._shown = self.task.fixed_start, self._first
            return
        coarse = self._bars.scale.minutes == 1 and pixels_per_period < _STEADY_PIXELS
        step = _ROUND_MINUTES if coarse else 1
        self.start = self._shown = max(round((self._first + shift) / step) * step, 0)

    @property
    def readout(self) -> str:
        when = "at any time"
        if self.start is not None:
            when = self._bars.scale.span(self.start, self.start + self.task.duration)
        return f"Crew {self.crew}, {when}" if self.crew else when

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shades, end = colours(), self._shown + self.task.duration
        box = QRectF(frame.point(self._shown, self._row + 0.08), frame.point(end, self._row + 0.92))
        painter.setPen(pen(shades.selection, 2))
        painter.setBrush(faded(shades.selection, 90))
        painter.drawRect(box)
        Tags(painter, frame, shades).put(self.readout, box.topLeft(), shades.selection)
