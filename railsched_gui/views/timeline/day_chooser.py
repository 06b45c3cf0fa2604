"""The list of days above the timeline. It shows only where the timetable has several."""

from PySide6.QtWidgets import QComboBox

from railsched_gui.model.base.days import Almanac
from railsched_gui.model.base.times import DAY
from railsched_gui.views.timeline.plot import TimelinePlot

_MARGIN = 30


class DayChooser(QComboBox):
    """Its first entry is all days; the entry at any other index is the day of that number."""

    def __init__(self, plot: TimelinePlot) -> None:
        super().__init__()
        self._plot = plot
        self._listed: tuple[Almanac | None, int] = None, 0
        self.setAccessibleName("Day")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setPlaceholderText("Some days")
        self.activated.connect(self.show_day)
        plot.view.sigXRangeChanged.connect(self._follow_view)
        self.hide()

    def list_days(self, almanac: Almanac | None, days: int) -> None:
        if (almanac, days) != self._listed:
            self._listed = almanac, days
            self.clear()
            if almanac:
                self.addItems(["All days", *map(almanac.title, range(1, days + 1))])
            self.setVisible(almanac is not None)
            self._follow_view()

    def show_day(self, day: int) -> None:
        self._plot.fit()
        if day:
            self._plot.view.setXRange((day - 1) * DAY - _MARGIN, day * DAY + _MARGIN, padding=0)

    def _follow_view(self) -> None:
        start, end = self._plot.view.viewRange()[0]
        first, last = (self._plot.diagram and self._plot.diagram.time_span()) or (0, 0)
        if end - start < 1.5 * DAY:
            day = int((start + end) / 2 // DAY) + 1
            self.setCurrentIndex(day if 0 < day < self.count() else -1)
        else:
            self.setCurrentIndex(0 if start <= first and last <= end else -1)
