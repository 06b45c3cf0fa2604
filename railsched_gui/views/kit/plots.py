"""The pyqtgraph plot that every chart starts from."""

import pyqtgraph as pg
from PySide6.QtGui import QColor

from railsched_gui.model.base.times import DAY, Clock, file_time
from railsched_gui.views.kit.theme import Colours, colours, theme

_TICK_MINUTES = (1, 5, 15, 30, 60, 120, 180, 360, 720, *(DAY * n for n in (1, 2, 7, 28, 112, 448)))
_PIXELS_PER_TICK = 62


class ClockAxis(pg.AxisItem):  # type: ignore[misc]
    """Minutes as times of day, with the day's name at each midnight and on the first tick."""

    def __init__(self, orientation: str = "bottom") -> None:
        super().__init__(orientation)
        self.clock = Clock()

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        least = abs(high - low) * _PIXELS_PER_TICK / max(size, 1)
        return [(next((step for step in _TICK_MINUTES if step >= least), least), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        minutes = [round(value) for value in values]
        return [self._label(minute, minute == minutes[0]) for minute in minutes]

    def _label(self, minute: int, first: bool) -> str:
        if minute < 0:
            return ""
        if minute % DAY == 0:
            return self.clock.day(minute)
        if first and (minute > DAY or self.clock.start_date):
            return f"{self.clock.day(minute)}\n{file_time(minute % DAY)}"
        return file_time(minute % DAY)


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """Follows the theme, and has none of pyqtgraph's own menus and buttons."""

    def __init__(self, name: str, **axes: pg.AxisItem) -> None:
        super().__init__(axisItems=axes, enableMenu=False)
        self.setAccessibleName(name)
        self.hideButtons()
        self.paint_in(colours())
        theme().changed.connect(self._follow_theme)

    def paint_in(self, chosen: Colours) -> None:
        self.setBackground(QColor(chosen.surface))
        for side in ("left", "bottom", "top", "right"):
            axis = self.getAxis(side)
            axis.setPen(chosen.line)
            axis.setTextPen(chosen.muted)

    def _follow_theme(self) -> None:
        self.paint_in(colours())
