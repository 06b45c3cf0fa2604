"""Demand against capacity: a row for each track, with one direction to each side."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QBrush, QColor

from railsched_gui.model.base.wording import count
from railsched_gui.model.fleet.records import TrackLoad
from railsched_gui.views.kit.plots import Plot
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours

_ROW_PIXELS = 15
_NAME_PIXELS = 190


class _TrackAxis(pg.AxisItem):  # type: ignore[misc]
    """Names as many rows as there is room for."""

    def __init__(self) -> None:
        super().__init__("left")
        self.names: list[str] = []

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[int, list[int]]]:
        low, high = sorted((low, high))
        step = max(1, math.ceil((high - low) * _ROW_PIXELS / max(size, 1)))
        return [(step, [row for row in range(0, len(self.names), step) if low <= row <= high])]

    def tickStrings(self, values: list[int], scale: float, spacing: float) -> list[str]:
        return [self.names[row] for row in values]


class _CarsAxis(pg.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{abs(value):,.0f}" if value == round(value) else "" for value in values]


class DemandChart(Plot):
    track_clicked = Signal(str)

    def __init__(self) -> None:
        tracks = _TrackAxis()
        super().__init__("Demand against capacity", left=tracks, bottom=_CarsAxis("bottom"))
        self._axis = tracks
        self._rows: list[list[TrackLoad]] = []
        self.invertY(True)
        self.setMouseEnabled(x=False, y=True)
        self.setLabel("bottom", "← cars towards the first station named · towards the second →")
        self.getAxis("bottom").enableAutoSIPrefix(False)
        self.scene().sigMouseMoved.connect(self._describe)
        self.scene().sigMouseClicked.connect(self._click)

    def show_loads(self, loads: Sequence[TrackLoad]) -> None:
        by_track: dict[str, list[TrackLoad]] = {}
        for load in loads:
            by_track.setdefault(load.track, []).append(load)
        self._rows = list(by_track.values())
        metrics, elide = self.fontMetrics(), Qt.TextElideMode.ElideMiddle
        self._axis.names = [metrics.elidedText(name, elide, _NAME_PIXELS) for name in by_track]
        self._axis.setWidth(max(map(metrics.horizontalAdvance, ["", *self._axis.names])) + 20)
        self.clear()
        if not loads:
            return
        chosen = colours()
        bars = [
            (row, sign, load)
            for row, both in enumerate(self._rows)
            for sign, load in zip((1, -1), both, strict=False)
        ]
        hatched = QBrush(QColor(chosen.bad), Qt.BrushStyle.Dense3Pattern)
        for spans, height, pen, brush in (
            ([(0, x.capacity) for *_, x in bars], 0.8, chosen.muted, chosen.stripe),
            ([(0, x.demand - x.shortfall) for *_, x in bars], 0.5, None, chosen.accent),
            ([(x.demand - x.shortfall, x.demand) for *_, x in bars], 0.5, None, hatched),
        ):
            item = pg.BarGraphItem(
                x0=[sign * start for (_, sign, _), (start, _) in zip(bars, spans, strict=True)],
                x1=[sign * end for (_, sign, _), (_, end) in zip(bars, spans, strict=True)],
                y=[row for row, _, _ in bars],
                height=height,
                pen=pg.mkPen(pen),
                brush=brush,
            )
            self.addItem(item)
        self.addItem(pg.InfiniteLine(0, pen=chosen.text))
        reaches = [sign * max(x.demand, x.capacity) for _, sign, x in bars]
        rows = len(self._rows)
        self.setLimits(yMin=-0.6, yMax=rows - 0.4, minYRange=min(rows, 4))
        self.setRange(xRange=(min(0, *reaches), max(1, *reaches)), yRange=(-0.6, rows - 0.4))

    def _click(self, event: MouseClickEvent) -> None:
        if loads := self._loads_at(event.scenePos()):
            self.track_clicked.emit(loads[0].track)

    def _loads_at(self, position: QPointF) -> list[TrackLoad]:
        row = round(self.getViewBox().mapSceneToView(position).y())
        return self._rows[row] if 0 <= row < len(self._rows) else []

    def _describe(self, position: QPointF) -> None:
        lines = (
            f"{x.start} to {x.end}: {count(x.demand, 'car')}, room for {x.capacity:,}"
            for x in self._loads_at(position)
        )
        self.setToolTip(tooltip("\n".join(lines)))
