"""What the item models share."""

from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_Row = TypeVar("_Row")


class RowModel(QAbstractTableModel, Generic[_Row]):
    """A flat table of `rows` under fixed titles. Subclasses give `data`."""

    def __init__(self, parent: QObject, titles: Iterable[str]) -> None:
        super().__init__(parent)
        self.titles = list(titles)
        self.rows: Sequence[_Row] = []

    def show(self, rows: Sequence[_Row]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        across = orientation is Qt.Orientation.Horizontal
        return self.titles[section] if across and role == Role.DisplayRole else None
