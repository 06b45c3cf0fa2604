"""Columns as wide as their contents, so that the last has all the room there is."""

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtWidgets import QTableView

from railsched_gui.views.tables.record_model import RecordModel, Role
from railsched_gui.views.tables.spec import Derived

_SAMPLED_ROWS = 60
_WIDEST = 150
_NARROWEST_STRETCH = 200
_ROOMY = 90
_ICON = 14


def style_table(view: QTableView) -> None:
    view.setWordWrap(False)
    view.setIconSize(QSize(_ICON, _ICON))
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setHighlightSections(False)
    view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    view.verticalHeader().setMinimumSectionSize(1)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 7)


class ColumnWidths(QObject):
    """Within one document columns only grow, and one that the user has sized is left alone."""

    def __init__(self, view: QTableView, model: RecordModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model
        self._given: dict[int, int] = {}

    def forget(self) -> None:
        self._given.clear()

    def fit(self) -> None:
        model, view = self._model, self._view
        rows = {*range(0, model.blank_row, model.blank_row // (_SAMPLED_ROWS + 1) + 1)}
        rows |= {model.blank_row, max(view.currentIndex().row(), 0)}
        last = len(model.columns) - 1
        for number in range(len(model.columns)):
            given = self._given.get(number)
            if given is None or given == view.columnWidth(number):
                stretched = model.spec.stretch and number == last
                wanted = _NARROWEST_STRETCH if stretched else self._needed(number, rows)
                self._given[number] = max(wanted, given or 0)
                view.setColumnWidth(number, self._given[number])

    def _needed(self, number: int, rows: set[int]) -> int:
        model, measure = self._model, self._view.fontMetrics().horizontalAdvance
        column = model.columns[number]
        widest = column.widest if isinstance(column, Derived) else _WIDEST
        if isinstance(column, Derived) and column.paint:
            return widest
        indexes = [model.index(row, number) for row in rows]
        text = max(
            measure(model.data(index)[:60])
            + (_ICON + 6) * (model.data(index, Role.DecorationRole) is not None)
            for index in indexes
        )
        least = measure(column.title) + 16 if model.spec.stretch else measure(column.title) + 34
        return max(min(text + 12, widest), least, 0 if model.spec.stretch else _ROOMY)
