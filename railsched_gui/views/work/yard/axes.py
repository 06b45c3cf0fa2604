"""The Gantt chart's axes, which show only as many labels as fit."""

from math import ceil

import pyqtgraph as pg
from PySide6.QtCore import Qt

from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.views.kit.plots import ClockAxis

_PIXELS_PER_TICK = 52


class PeriodAxis(ClockAxis):
    """Numbered periods, or times of day once `minutes` says how long a period is."""

    minutes: int | None = None

    def show_scale(self, scale: Timescale) -> None:
        self.minutes, self.clock, self.picture = scale.minutes, scale.clock, None
        # The first label has the day above the time.
        two_lines = 2 * self.getViewWidget().fontMetrics().height() + 6
        self.setHeight(two_lines if self.minutes else None)
        self.update()

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        if minutes := self.minutes:
            return [(super().tickSpacing(low * minutes, high * minutes, size)[0][0] / minutes, 0)]
        least = abs(high - low) * (_PIXELS_PER_TICK + 5 * len(f"{high:.0f}")) / max(size, 1)
        steps = (base * 10**power for power in range(14) for base in (1, 2, 5))
        return [(next((step for step in steps if step >= least), least), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.minutes:
            return super().tickStrings([value * self.minutes for value in values], scale, spacing)
        return [f"{value:,.0f}" if value >= 0 else "" for value in values]


class RowAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("left")
        self.names: list[str] = []
        self.setStyle(tickLength=0, tickTextOffset=5)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        step = ceil((high - low) * (self.getViewWidget().fontMetrics().height() - 2) / max(size, 1))
        rows = range(0, min(ceil(high), len(self.names)), max(step, 1))
        edge = step * 0.4
        return [(step, [row + 0.5 for row in rows if low + edge <= row + 0.5 <= high - edge])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        metrics, room = self.getViewWidget().fontMetrics(), int(self.width()) - 7
        names = (self.names[int(value)] for value in values)
        return [metrics.elidedText(name, Qt.TextElideMode.ElideRight, room) for name in names]
