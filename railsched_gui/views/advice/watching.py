"""Parts shared by the panes that show an inquiry's answer."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from railsched_gui.controller.inquiry import Inquiry
from railsched_gui.views.text import tooltip
from railsched_gui.views.theme import theme


class Watcher(QObject):
    """Has an inquiry work only while a pane is on screen; `redraw` asks the pane to follow."""

    redraw = Signal()

    def __init__(self, pane: QWidget, inquiry: Inquiry[Any]) -> None:
        super().__init__(pane)
        self._inquiry = inquiry
        pane.installEventFilter(self)
        inquiry.changed.connect(self.follow)
        theme().changed.connect(self.follow)

    def follow(self) -> None:
        if self._inquiry.watched:
            self.redraw.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._inquiry.watch(True)
        elif event.type() == QEvent.Type.Hide:
            self._inquiry.watch(False)
            self._inquiry.mark(())
        return False


class StopButton(QPushButton):
    """Stops an inquiry, and starts it again after that."""

    def __init__(self, inquiry: Inquiry[Any]) -> None:
        super().__init__("Stop", autoDefault=False)
        self._inquiry = inquiry
        self.clicked.connect(self._act)
        inquiry.changed.connect(self._follow)

    def _act(self) -> None:
        if self._inquiry.busy:
            self._inquiry.stop()
        else:
            self._inquiry.ask_again()

    def _follow(self) -> None:
        inquiry = self._inquiry
        self.setText("Stop" if inquiry.busy else "Start again")
        self.setVisible(inquiry.busy or inquiry.stopped or bool(inquiry.refusal))


class Rows(QTreeWidget):
    """Rows that each hold a value; `chosen` carries it on a click or on Enter."""

    chosen = Signal(object)

    def __init__(self, name: str, titles: list[str], stretch: int = 0) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHeaderLabels(titles)
        self.setUniformRowHeights(True)
        self.setRootIsDecorated(False)
        self.setIndentation(12)
        self.header().setStretchLastSection(False)
        self.header().setResizeContentsPrecision(50)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(stretch, QHeaderView.ResizeMode.Stretch)
        self._stretch = stretch
        self._values: list[object] = []
        self.itemClicked.connect(self._choose)

    def clear(self) -> None:
        super().clear()
        self._values = []

    def add(
        self, cells: list[str], value: object = None, under: QTreeWidgetItem | None = None
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(under or self.invisibleRootItem(), cells)
        item.setData(0, Qt.ItemDataRole.UserRole, len(self._values))
        item.setToolTip(self._stretch, tooltip(item.text(self._stretch)))
        self._values.append(value)
        return item

    def value_of(self, item: QTreeWidgetItem | None) -> Any:
        return self._values[item.data(0, Qt.ItemDataRole.UserRole)] if item else None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(self.currentItem())
        else:
            super().keyPressEvent(event)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if (value := self.value_of(item)) is not None:
            self.chosen.emit(value)
