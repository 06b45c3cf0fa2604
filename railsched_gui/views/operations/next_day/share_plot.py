"""A bar for each day or customer: how many of its delivered cars were on time."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent

from railsched_gui.model.base.wording import count
from railsched_gui.model.operations.service_record import Share
from railsched_gui.views.kit.plots import Plot
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours

_SHOWN = 7
_NAME_PIXELS = 90
_MOST_SPOKEN = 31


def share_text(share: Share) -> str:
    if not share.cars:
        return "no cars delivered"
    return f"{share.on_time:,} of {count(share.cars, 'delivered car')} on time ({_percent(share)})"


def _percent(share: Share) -> str:
    """Rounded down, so that 100% means every car."""
    return f"{100 * share.on_time // share.cars}%" if share.cars else "no cars"


class _ShareAxis(pg.AxisItem):  # type: ignore[misc]
    """Names as many bars as there is room for, each over its figures."""

    def __init__(self, shares: Sequence[Share]) -> None:
        super().__init__("bottom")
        self._shares = shares
        self.setHeight(44)
        self.setStyle(tickLength=4)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[int, list[int]]]:
        step = max(1, math.ceil((high - low) * _NAME_PIXELS / max(size, 1)))
        return [(step, [bar for bar in range(0, len(self._shares), step) if low <= bar <= high])]

    def tickStrings(self, values: list[int], scale: float, spacing: float) -> list[str]:
        return [self._label(self._shares[bar]) for bar in values]

    def _label(self, share: Share) -> str:
        metrics, name = self.getViewWidget().fontMetrics(), " ".join(share.name.split())
        name = metrics.elidedText(name, Qt.TextElideMode.ElideRight, _NAME_PIXELS - 4)
        return f"{name}\n{_percent(share)}" + (f" of {share.cars:,}" if share.cars else "")


class SharePlot(Plot):
    """Drag, the wheel and the arrow keys bring other bars into view."""

    def __init__(self, name: str, shares: Sequence[Share], from_the_end: bool = False) -> None:
        super().__init__(name, bottom=_ShareAxis(shares))
        self.shares = shares
        spoken = shares[-_MOST_SPOKEN:] if from_the_end else shares[:_MOST_SPOKEN]
        self.setAccessibleDescription(". ".join(f"{s.name}: {share_text(s)}" for s in spoken))
        self.getAxis("left").setTicks([[(n, f"{n}%") for n in (0, 50, 100)]])
        self.setMouseEnabled(x=True, y=False)
        bars = [n for n, share in enumerate(shares) if share.cars]
        on_time = [100 * shares[n].on_time / shares[n].cars for n in bars]
        chosen = colours()
        for heights, brush in (([100] * len(bars), chosen.stripe), (on_time, chosen.accent)):
            if bars:
                bar = pg.BarGraphItem(
                    x=bars, height=heights, width=0.7, pen=chosen.line, brush=brush
                )
                self.addItem(bar)
        end = max(len(shares), _SHOWN) - 0.5
        self.setLimits(xMin=-0.5, xMax=end, minXRange=_SHOWN)
        first = end - _SHOWN if from_the_end else -0.5
        self.setRange(xRange=(first, first + _SHOWN), yRange=(0, 108), padding=0)
        self.scene().sigMouseMoved.connect(self._describe)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key())):
            self.getViewBox().translateBy(x=step)
        else:
            event.ignore()

    def _describe(self, position: QPointF) -> None:
        bar = round(self.getViewBox().mapSceneToView(position).x())
        under = self.shares[bar : bar + 1] if bar >= 0 else ()
        self.setToolTip("".join(tooltip(f"{s.name}: {share_text(s)}") for s in under))
