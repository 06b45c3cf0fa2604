"""The rows of an import, under a drop-down list for each column's meaning."""

from functools import partial

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from railsched_gui.files.table_import import Cell, Preview
from railsched_gui.files.tables.headers import file_columns
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.faults import Fault
from railsched_gui.views.exchange.remarks import worded
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.listing import ROOT, Index, Role
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.kit.widgets import Choice

_NOT_IMPORTED = "Not imported"
_WIDEST = 220


class _PreviewModel(QAbstractTableModel):
    """Row 0 lies under the drop-down lists."""

    corrected = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.preview: Preview | None = None
        self.numbers: list[int] = []
        self._bad: dict[Cell, Fault] = {}
        self._retyped: dict[Cell, str] = {}

    def load(self, preview: Preview | None, retyped: dict[Cell, str]) -> None:
        self.beginResetModel()
        self.preview, self._retyped = preview, retyped
        self.numbers = [0, *preview.rows] if preview else []
        problems = preview.problems if preview else ()
        self._bad = {p.cell: p for p in problems if p.cell}
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.numbers)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.preview.headers) if self.preview and not parent.isValid() else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if role != Role.DisplayRole or self.preview is None:
            return None
        if orientation is Qt.Orientation.Horizontal:
            return self.preview.headers[section][:40]
        return str(self.numbers[section] or "Use as")

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.row() > 0 else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if self.preview is None or index.row() < 1:
            return None
        cell = number, place = self.numbers[index.row()], index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            row = self.preview.rows[number]
            return self._retyped.get(cell, row[place] if place < len(row) else "")
        if role == Role.FontRole and cell in self._retyped:
            font = QFont()
            font.setItalic(True)
            return font
        if cell in self._bad:
            if role == Role.ToolTipRole:
                return tooltip(worded(self._bad[cell]._replace(file="")))
            if role == Role.DecorationRole:
                return icon("warning", colours().bad)
            return QColor(colours().bad) if role == Role.ForegroundRole else None
        ignored = not self.preview.layout.targets[place]
        return QColor(colours().muted) if ignored and role == Role.ForegroundRole else None

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or index.row() < 1 or value == self.data(index):
            return False
        cell = self.numbers[index.row()], index.column()
        self._retyped[cell] = str(value)
        self.dataChanged.emit(index, index)
        self.corrected.emit({cell: str(value)})
        return True


class PreviewTable(QTableView):
    """`mapped` carries a column's index and its new meaning; `rows.corrected` retyped cells."""

    mapped = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Rows to import")
        self.rows = _PreviewModel(self)
        self.setModel(self.rows)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)

    def show_preview(self, preview: Preview | None, retyped: dict[Cell, str]) -> None:
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        scrolled, current = [bar.value() for bar in bars], self.currentIndex()
        self.rows.load(preview, retyped)
        if preview is None:
            return
        columns = file_columns(DOCUMENT_TABLES[preview.table].table).values()
        labels = {"": _NOT_IMPORTED} | {
            c.name: (c.label or "Distance") if c.held else c.title for c in columns
        }
        for place, target in enumerate(preview.layout.targets):
            name = f"Use {preview.headers[place]} as"
            choice = Choice(name, labels, partial(self.mapped.emit, place))
            choice.show_value(target)
            self.setIndexWidget(self.rows.index(0, place), choice)
            width = max(
                self.sizeHintForColumn(place), self.horizontalHeader().sectionSizeHint(place)
            )
            self.setColumnWidth(place, max(choice.sizeHint().width(), min(width + 8, _WIDEST)))
        self.setCurrentIndex(self.rows.index(current.row(), current.column()))
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value)

    def go_to(self, cell: Cell) -> None:
        self.setCurrentIndex(self.rows.index(self.rows.numbers.index(cell[0]), cell[1]))
