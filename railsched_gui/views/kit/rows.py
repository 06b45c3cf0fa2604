"""A short read-only list with columns."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from railsched_gui.views.kit.text import tooltip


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
        self.setStyleSheet("QTreeView::item { padding: 1px 4px; }")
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
