"""The layout of the Dispatch workspace."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from railsched_gui.controller.core.controller import Controller
from railsched_gui.model.scenario.corridors import Corridor
from railsched_gui.views.kit.result_strip import ResultStrip
from railsched_gui.views.kit.splitters import splitter
from railsched_gui.views.kit.transport import TransportBar
from railsched_gui.views.kit.widgets import named


class DispatchPage(QWidget):
    """Map and timeline go in `pictures`, panes about the selection in `inspectors`."""

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self.strip = ResultStrip()
        self.corridor: Corridor = ()
        """The stations that the timeline shows."""
        self.pictures = splitter("pictures", Qt.Orientation.Horizontal)
        self.inspectors = named(QTabWidget(usesScrollButtons=False), "Details")
        self.tabs = named(QTabWidget(), "Tables")
        for tabs in (self.inspectors, self.tabs):
            tabs.tabBar().setAccessibleName(tabs.accessibleName() + " tabs")
        self.transport = TransportBar(
            controller.playback,
            lambda time: controller.session.scenario.clock.show(time),
            "Only where cars are left behind",
        )
        self._across = splitter("across", Qt.Orientation.Horizontal)
        self._across.addWidget(self.pictures)
        self._across.addWidget(self.inspectors)
        self._across.setStretchFactor(0, 1)
        upper = QWidget()
        column = QVBoxLayout(upper)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._across, 1)
        column.addWidget(self.transport)
        self._down = splitter("down", Qt.Orientation.Vertical)
        self._down.addWidget(upper)
        self.foot = QWidget()
        column = QVBoxLayout(self.foot)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.tabs)
        self._down.addWidget(self.foot)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 6)
        layout.setSpacing(0)
        layout.addWidget(self.strip)
        layout.addWidget(self._down, 1)

    def panes(self) -> list[QWidget]:
        """Those on show, in reading order."""
        pictures = map(self.pictures.widget, range(self.pictures.count()))
        shown = *pictures, self.inspectors.currentWidget(), self.tabs.currentWidget()
        return [pane for pane in shown if pane is not None]

    def areas(self) -> list[QWidget]:
        """Everything that holds controls, in reading order."""
        *pictures, inspector, table = self.panes()
        details, tables = self.inspectors.tabBar(), self.tabs.tabBar()
        corner = filter(None, [self.tabs.cornerWidget()])
        return [self.strip, *pictures, details, inspector, self.transport, tables, *corner, table]

    def reset_layout(self, width: int, height: int) -> None:
        self.pictures.setOrientation(Qt.Orientation.Horizontal)
        inspectors = max(370, width // 4)
        pictures = width - inspectors
        self._across.setSizes([pictures, inspectors])
        self.pictures.setSizes([pictures * 2 // 5, pictures * 3 // 5])
        self._down.setSizes([height * 7 // 10, height * 3 // 10])
