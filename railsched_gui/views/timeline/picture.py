"""The timeline painted without a window, for pictures and printouts."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario.corridors import Corridor
from railsched_gui.views.kit.theme import Colours
from railsched_gui.views.timeline.corridor_work import CorridorWork
from railsched_gui.views.timeline.diagram import Diagram
from railsched_gui.views.timeline.legend import legend_note, paint_legend
from railsched_gui.views.timeline.plot import TimelinePlot

_LEGEND_HEIGHT = 24


def paint_timeline(
    painter: QPainter, rect: QRectF, replay: Replay, colours: Colours, corridor: Corridor = ()
) -> None:
    """One unit of `rect` is one screen pixel. Without a corridor, the busiest is drawn."""
    corridor = corridor or CorridorWork(replay).busiest()
    chart = rect.adjusted(0, 0, 0, -_LEGEND_HEIGHT)
    plot = TimelinePlot(cached=False)
    plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plot.resize(chart.size().toSize())
    plot.show()
    plot.paint_in(colours)
    plot.show_diagram(diagram := Diagram(replay, corridor))
    plot.getPlotItem().layout.activate()
    plot.fit()
    painter.save()
    painter.setFont(plot.font())
    painter.fillRect(rect, colours.surface)
    plot.scene().prepareForPaint()
    plot.scene().render(painter, chart, QRectF(plot.rect()))
    below = QRectF(chart.bottomLeft(), rect.bottomRight())
    paint_legend(painter, below, colours, legend_note(diagram))
    painter.restore()
    plot.hide()
    plot.deleteLater()
