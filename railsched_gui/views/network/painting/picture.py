"""The map for paper and image files, painted without a window."""

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QPainter

from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.layout import given_positions, lay_out
from railsched_gui.views.kit.theme import Colours
from railsched_gui.views.network.camera import Camera
from railsched_gui.views.network.painting.base_map import BaseMap, Extras, fitted
from railsched_gui.views.network.painting.chart import Chart

_LONGEST_SIDE = 1100


def paint_map(
    painter: QPainter, rect: QRect | QRectF, scenario: Scenario, colours: Colours
) -> None:
    """Fill `rect` with the whole network. In a large one, signs and names grow with it."""
    positions = lay_out(scenario.stations, scenario.tracks, given_positions(scenario.stations))
    chart = Chart(scenario, positions)
    enlargement = max(1.0, max(rect.width(), rect.height()) / _LONGEST_SIDE)
    camera = fitted(Camera(rect.width() / enlargement, rect.height() / enlargement), chart)
    painter.save()
    painter.translate(rect.x(), rect.y())
    painter.scale(enlargement, enlargement)
    BaseMap(chart, camera, Extras()).paint(painter, colours)
    painter.restore()
