"""Which part of the map a pane shows. The map's y runs up and the screen's down."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from railsched_gui.model.scenario.layout import Floats, Point

_GRID_PIXELS = 16
_SCALES = 1e-7, 1e7


class Camera(NamedTuple):
    """`x`, `y` is the map's point in the middle of the pane; `scale` is pixels per map unit."""

    width: float
    height: float
    x: float = 0.0
    y: float = 0.0
    scale: float = 2.0

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def grid_step(self) -> float:
        """The finest of 1, 2, 5, 10 and so on whose lines stay apart on the screen."""
        least = _GRID_PIXELS / self.scale
        power = 10.0 ** math.floor(math.log10(least))
        return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)

    def project(self, points: Floats) -> Floats:
        middle = self.width / 2, self.height / 2
        pixels: Floats = (points - (self.x, self.y)) * (self.scale, -self.scale) + middle
        return pixels

    def to_screen(self, point: Point) -> QPointF:
        return QPointF(*self.project(np.array(point)).tolist())

    def to_map(self, pixel: QPointF) -> Point:
        return (
            self.x + (pixel.x() - self.width / 2) / self.scale,
            self.y - (pixel.y() - self.height / 2) / self.scale,
        )

    def rounded(self, point: Point, to_grid: bool) -> Point:
        """On the grid, or else with no more digits than the screen can show."""
        step = self.grid_step if to_grid else 10.0 ** math.floor(-math.log10(self.scale))
        x, y = (round(round(value / step) * step, 6) + 0.0 for value in point)
        return x, y

    def panned(self, by: QPointF) -> "Camera":
        return self._replace(x=self.x - by.x() / self.scale, y=self.y + by.y() / self.scale)

    def zoomed(self, factor: float, about: QPointF) -> "Camera":
        zoomed = self._replace(scale=min(max(self.scale * factor, _SCALES[0]), _SCALES[1]))
        return zoomed.panned(about - zoomed.to_screen(self.to_map(about)))

    def showing(self, points: Floats, room: QRectF) -> "Camera":
        """The closest view that has all the points within `room`, a part of the pane."""
        if not len(points):
            return Camera(self.width, self.height)
        low, high = points.min(axis=0), points.max(axis=0)
        units = float(((high - low) / (max(room.width(), 1), max(room.height(), 1))).max())
        x, y = ((low + high) / 2).tolist()
        camera = Camera(self.width, self.height, x, y)
        if units:
            camera = camera._replace(scale=min(max(1 / units, _SCALES[0]), _SCALES[1]))
        return camera.panned(room.center() - self.rect.center())
