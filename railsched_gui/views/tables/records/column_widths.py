"""Columns as wide as their contents, so that the last has all the room there is."""

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtWidgets import QTableView

from railsched_gui.model.base.columns import CellKind
from railsched_gui.views.tables.records.record_model import RecordModel
from railsched_gui.views.tables.records.spec import Derived

_SAMPLED_ROWS = 40
_LONGEST_MEASURED = 6
_WIDEST = 150
_WIDEST_STRETCH = 280
_NARROWEST_STRETCH = 160
_NARROWEST_TEXT = 76
_ROOMY = 90
ICON = 14


def style_table(view: QTableView) -> None:
    view.setWordWrap(False)
    view.setIconSize(QSize(ICON, ICON))
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setHighlightSections(False)
    view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    view.verticalHeader().setMinimumSectionSize(1)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 7)


class ColumnWidths(QObject):
    """Within one document needs only grow, and a column that the user has sized is left alone."""

    def __init__(self, view: QTableView, model: RecordModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model
        self._needs: dict[int, int] = {}
        self._given: dict[int, int] = {}
        self._records: object = None

    def forget(self) -> None:
        self._needs.clear()
        self._given.clear()

    def fit(self) -> None:
        """Columns whose contents are as they were are measured only at the current row."""
        model, before = self._model, dict(self._needs)
        near = {model.blank_row, max(self._view.currentIndex().row(), 0)}
        sample = {*range(0, model.blank_row, model.blank_row // _SAMPLED_ROWS + 1), *near}
        edited, self._records = model.records is not self._records, model.records
        for number, column in enumerate(model.columns):
            changed = edited or number not in before or isinstance(column, Derived)
            needed = self._needed(number, sample if changed else near)
            self._needs[number] = max(needed, before.get(number, 0))
        if self._needs != before:
            self.share_out()

    def share_out(self) -> None:
        """Where the last column would be squeezed, the longest names give way to it."""
        view, widths = self._view, dict(self._needs)
        if self._model.spec.stretch and widths:
            last = len(widths) - 1
            room = view.viewport().width() - widths.pop(last)
            names = [number for number in widths if self._gives_way(number)]
            for cap in range(_WIDEST, _NARROWEST_TEXT - 1, -2):
                if sum(widths.values()) <= room:
                    break
                widths |= {n: max(min(widths[n], cap), self._title_width(n)) for n in names}
            view.setColumnWidth(last, _NARROWEST_STRETCH)
        for number, width in widths.items():
            if self._given.get(number) in (None, view.columnWidth(number)):
                self._given[number] = width
                view.setColumnWidth(number, width)

    def _gives_way(self, number: int) -> bool:
        column = self._model.columns[number]
        return number > 0 and not isinstance(column, Derived) and column.kind is CellKind.TEXT

    def _title_width(self, number: int) -> int:
        return self._view.fontMetrics().horizontalAdvance(self._model.columns[number].title) + 14

    def _needed(self, number: int, rows: set[int]) -> int:
        model, measure = self._model, self._view.fontMetrics().horizontalAdvance
        column, stretch = model.columns[number], model.spec.stretch
        widest = column.widest if isinstance(column, Derived) else _WIDEST
        if isinstance(column, Derived) and column.paint:
            return widest
        texts = sorted({model.display(row, number) for row in rows}, key=len)
        text = max(measure(each[:60]) for each in texts[-_LONGEST_MEASURED:])
        text += (ICON + 6) * model.has_icons(number)
        if stretch and number == len(model.columns) - 1:
            return max(min(text + 10, _WIDEST_STRETCH), _NARROWEST_STRETCH)
        if stretch:
            return max(min(text + 10, widest), self._title_width(number))
        return max(min(text + 20, 2 * widest), self._title_width(number) + 20, _ROOMY)
