"""Cars on time against the number of new trains. Each point is a timetable."""

import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from railsched_gui.model.fleet.records import Fleet, OnDemand
from railsched_gui.model.fleet.wording import timetable_text
from railsched_gui.views.kit.plots import Plot
from railsched_gui.views.kit.text import announce, tooltip
from railsched_gui.views.kit.theme import colours

_REACH_PIXELS = 16


class PunctualityPlot(Plot):
    """A click on a point chooses it; so does Enter, after the arrow keys."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__("Cars on time by number of trains")
        self._fleet: Fleet | None = None
        self._timetables: tuple[OnDemand, ...] = ()
        self._pointed: int | None = None
        self.setMouseEnabled(x=False, y=False)
        for side, label in (("bottom", "new trains"), ("left", "cars on time")):
            self.setLabel(side, label)
            self.getAxis(side).enableAutoSIPrefix(False)
        self.scene().sigMouseMoved.connect(self._hover)
        self.scene().sigMouseClicked.connect(self._click)

    def show_fleet(self, fleet: Fleet) -> None:
        self._fleet, self._timetables = fleet, fleet.timetables
        said = (timetable_text(fleet, each) for each in self._timetables)
        self.setAccessibleDescription(" ".join(said))
        self._draw()

    def position_of(self, made: OnDemand) -> QPointF:
        """In the scene."""
        position: QPointF = self.getViewBox().mapViewToScene(QPointF(*_point(made)))
        return position

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, numbers = Qt.Key(event.key()), [len(each.trains) for each in self._timetables]
        place = numbers.index(self._pointed) if self._pointed in numbers else None
        if (step := {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(key)) and numbers:
            self._point_at(self._timetables[0 if place is None else (place + step) % len(numbers)])
            announce(self, self.toolTip())
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and place is not None:
            self.chosen.emit(self._timetables[place])
        else:
            event.ignore()

    def _draw(self) -> None:
        self.clear()
        if not (self._fleet and self._timetables):
            return
        chosen, cars = colours(), self._fleet.on_demand.cars
        trains, on_time = zip(*map(_point, self._timetables), strict=True)
        self.addItem(pg.InfiniteLine(cars, 0, pg.mkPen(chosen.muted, style=Qt.PenStyle.DashLine)))
        self.addItem(pg.PlotCurveItem(list(trains), list(on_time), pen=chosen.muted))
        points = pg.ScatterPlotItem(
            trains,
            on_time,
            symbol=["o" if each.cars == cars else "t1" for each in self._timetables],
            size=[17 if number == self._pointed else 11 for number in trains],
            brush=chosen.accent,
            pen=chosen.surface,
        )
        self.addItem(points)
        self.getAxis("bottom").setTicks([[(number, f"{number:,}") for number in trains]])
        spaced = (y for y in set(on_time) if cars * 0.06 < y < cars * 0.94)
        most = "all " * (not self._fleet.on_demand.left_out) + f"{cars:,}"
        ticks = [(0, "0"), (cars, most), *((y, f"{y:,}") for y in spaced)]
        self.getAxis("left").setTicks([ticks])
        self.setRange(xRange=(0, trains[-1] * 1.05), yRange=(0, cars * 1.15))

    def _at(self, position: QPointF) -> OnDemand | None:
        def distance(made: OnDemand) -> float:
            return (self.position_of(made) - position).manhattanLength()

        nearest = min(self._timetables, key=distance, default=None)
        return nearest if nearest and distance(nearest) <= _REACH_PIXELS else None

    def _point_at(self, made: OnDemand | None) -> None:
        if (pointed := len(made.trains) if made else None) != self._pointed:
            self._pointed = pointed
            self._draw()
        self.setToolTip(tooltip(timetable_text(self._fleet, made)) if self._fleet and made else "")

    def _hover(self, position: QPointF) -> None:
        self._point_at(self._at(position))

    def _click(self, event: MouseClickEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (made := self._at(event.scenePos())):
            self.chosen.emit(made)


def _point(made: OnDemand) -> tuple[int, int]:
    return len(made.trains), made.on_time
