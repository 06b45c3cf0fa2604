"""Opens the curve dialog from a table of sites or arcs."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from railsched_gui.model.edits.cells import Cell
from railsched_gui.model.work.allocation.columns import CurveCells
from railsched_gui.views.tables.records.record_table import RecordTable
from railsched_gui.views.work.allocation.curve_dialog import CurveDialog, ask_curve


class CurveEditing(QObject):
    """By a double click on a curve's cell, or by a button in the pane's `header`."""

    def __init__(self, table: RecordTable, header: QHBoxLayout, usual: str) -> None:
        super().__init__(table)
        self._table, self._usual = table, table.rows.column_named(usual)
        self.button = QPushButton("Edit curve…")
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.clicked.connect(self._edit_current)
        header.insertWidget(header.count() - 1, self.button)
        header.insertSpacing(header.count() - 1, 10)
        table.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonDblClick and isinstance(event, QMouseEvent):
            index = self._table.indexAt(event.position().toPoint())
            if index.isValid() and isinstance(self._table.rows.columns[index.column()], CurveCells):
                self._edit(index.row(), index.column())
                return True
        return False

    def _edit_current(self) -> None:
        self._table.shell.typing_ends.emit()
        index, rows = self._table.currentIndex(), self._table.rows
        on_curve = index.isValid() and isinstance(rows.columns[index.column()], CurveCells)
        # After typing a row, the cursor is on the blank one below it.
        row = max(0, min(index.row(), rows.blank_row - 1))
        self._edit(row, index.column() if on_curve else self._usual)

    def _edit(self, row: int, number: int) -> None:
        table, rows = self._table, self._table.rows
        column, position = rows.columns[number], rows.position(row)
        assert isinstance(column, CurveCells)
        form, present = column.form, rows.value(row, number) or ()

        def cells(curve: Any) -> list[Cell]:
            return [Cell(position, column, form.text(curve))]

        def check(curve: Any) -> None:
            table.spec.edits.set_cells(table.session.document, cells(curve))

        name = rows.record(row).name if row < rows.blank_row else f"a new {rows.kind}"
        span = 0 if form.field == "risk" else column.terms().horizon
        dialog = CurveDialog(table.window(), f"{form.title}: {name}", form, present, span, check)
        if (curve := ask_curve(dialog)) is not None:
            table.enter_or_complain(cells(curve), "Edit")
