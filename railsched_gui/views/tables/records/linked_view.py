"""A view of records that follows the document and shares the window's selection."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QItemSelectionRange, Qt
from PySide6.QtGui import QContextMenuEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QStackedWidget, QTableView, QTabWidget, QWidget

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.scenario.week import entered_as
from railsched_gui.views.kit.theme import theme
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.shell.subset import Subset
from railsched_gui.views.tables.records.column_widths import ColumnWidths, style_table
from railsched_gui.views.tables.records.filter_box import FilterBox
from railsched_gui.views.tables.records.ordering import GONE, Rows, runs
from railsched_gui.views.tables.records.record_model import RecordModel
from railsched_gui.views.tables.records.spec import TableSpec

Flag = QItemSelectionModel.SelectionFlag
_Block = tuple[Rows, int, int]


class LinkedView(QTableView):
    """Cells are selected, as in a spreadsheet; their rows are the window's selection.

    A hidden view does no work until it is shown. Put its `filter_box` somewhere near it.
    """

    def __init__(self, shell: Shell, spec: TableSpec) -> None:
        super().__init__()
        self.shell, self.spec, self.kind = shell, spec, spec.edits.kind
        self.session, self._selection = shell.controller.session, shell.controller.selection
        self.rows = RecordModel(shell.controller, spec, self)
        self.setModel(self.rows)
        self.setAccessibleName(spec.edits.source.table.name.capitalize())
        style_table(self)
        header = self.horizontalHeader()
        # Given the real selection, the header reads every selected cell whenever it is painted.
        header.setSelectionModel(QItemSelectionModel(self.rows, self))
        header.setStretchLastSection(spec.stretch)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.filter_box = FilterBox(self.rows, self)
        self._widths = ColumnWidths(self, self.rows)
        self._behind, self._missed_selection, self._quiet = True, False, False
        self._kept: list[_Block] = []
        self._kept_current = GONE, 0
        self.filter_box.more.clicked.connect(self.show_all_columns)
        self.rows.headerDataChanged.connect(self._widths.forget)
        self.rows.moving.connect(self._put_selection_aside)
        self.rows.moved.connect(self._restore_selection)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        self._selection.changed.connect(self._follow_selection)
        self.session.changed.connect(self.show_results)
        self.session.replaced.connect(self._start_afresh)
        shell.controller.revealed.connect(self._reveal)
        shell.subset_requested.connect(self._show_subset)
        theme().changed.connect(self.viewport().update)

    @property
    def typing(self) -> bool:
        return self.state() is QTableView.State.EditingState

    def show_results(self) -> None:
        """Show the document and its results as they now are."""
        self._behind = True
        if self.isVisible():
            self.catch_up()

    def show_all_columns(self, everything: bool) -> None:
        self.shell.typing_ends.emit()
        self.filter_box.more.setChecked(everything)
        self.rows.shown.everything = everything
        self.rows.shown.forget()
        self.show_results()

    def catch_up(self) -> None:
        if self._behind:
            self._behind = False
            self.rows.held |= self.typing
            self.rows.refresh()
            self._widths.fit()
            self.filter_box.show_count()
            self._show_selection()

    def selected_rows(self, column: int | None = None) -> Rows:
        """The rows of records with a selected cell, or with one in this column."""
        blocks = [
            rows
            for rows, left, right in self._blocks()
            if column is None or left <= column <= right
        ]
        rows: Rows = np.unique(np.concatenate(blocks)) if blocks else np.arange(0)
        return rows[rows < self.rows.blank_row]

    def selected_columns(self) -> list[int]:
        return sorted({n for _, left, right in self._blocks() for n in range(left, right + 1)})

    def bring_forward(self) -> None:
        """Show the view, whatever workspace and tab it is in, and give it the keyboard."""
        self.shell.show_workspace(self.spec.workspace)
        page: QWidget = self
        while holder := page.parentWidget():
            if isinstance(holder, QStackedWidget):
                tabs = holder.parentWidget()
                (tabs if isinstance(tabs, QTabWidget) else holder).setCurrentWidget(page)
            page = holder
        self.catch_up()
        self.setFocus()

    def go_to(self, position: int, column: int = 0) -> None:
        """Make a record's cell current, clearing a filter that hides it."""
        self.catch_up()
        row = self.rows.blank_row
        if position < len(self.rows.records):
            if not len(self.rows.rows_at([position])):
                self.filter_box.clear()
            row = int(self.rows.rows_at([position])[0])
        index = self.rows.index(row, column)
        self.selectionModel().setCurrentIndex(index, Flag.ClearAndSelect)
        self.scrollTo(index)

    def selectAll(self) -> None:
        self.catch_up()
        self._select([(np.arange(self.rows.blank_row), 0, len(self.rows.columns) - 1)])
        self._share_selection()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.catch_up()
        if self._missed_selection:
            self._show_selection()
            self._bring_into_view(self._selection.entered(self.kind)[-1:])
            self._missed_selection = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._widths.share_out()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        index, position = self.indexAt(event.pos()), event.globalPos()
        if event.reason() is QContextMenuEvent.Reason.Keyboard:
            index = self.currentIndex()
            position = self.viewport().mapToGlobal(self.visualRect(index).center())
        on_record = index.isValid() and index.row() < self.rows.blank_row
        ref = Ref(self.kind, self.rows.record(index.row()).name) if on_record else None
        self.setFocus()
        self.shell.show_context_menu(Place(ref), position)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Change the selected cells without scrolling or telling the other panes."""
        was, self._quiet = (self._quiet, self.hasAutoScroll()), True
        self.setAutoScroll(False)
        try:
            yield
        finally:
            self._quiet = was[0]
            self.setAutoScroll(was[1])

    def _blocks(self) -> list[_Block]:
        stretches: dict[tuple[int, int], list[Rows]] = {}
        ranges = self.selectionModel().selection()
        for part in map(ranges.at, range(ranges.count())):
            rows = np.arange(part.top(), part.bottom() + 1)
            stretches.setdefault((part.left(), part.right()), []).append(rows)
        return [(np.concatenate(rows), *span) for span, rows in stretches.items()]

    def _select(self, blocks: Iterable[_Block]) -> None:
        cells, index = QItemSelection(), self.rows.index
        for rows, left, right in blocks:
            for top, bottom in runs(rows):
                cells.append(QItemSelectionRange(index(top, left), index(bottom, right)))
        with self._quietly():
            self.clearSelection()
            self.selectionModel().select(cells, Flag.ClearAndSelect)

    def _set_current(self, row: int, column: int) -> None:
        with self._quietly():
            self.selectionModel().setCurrentIndex(self.rows.index(row, column), Flag.NoUpdate)

    def _put_selection_aside(self) -> None:
        # Qt would carry each selected cell through the move by itself.
        self._kept = self._blocks()
        self._kept_current = self.currentIndex().row(), self.currentIndex().column()
        self._select([])

    def _restore_selection(self, became: Rows) -> None:
        moved = [(became[rows], left, right) for rows, left, right in self._kept]
        self._select((rows[rows != GONE], left, right) for rows, left, right in moved)
        row, column = self._kept_current
        if row != GONE and became[row] == GONE:
            self._set_current(min(row, self.rows.blank_row), column)
        self._show_selection()

    def _share_selection(self) -> None:
        if self._quiet:
            return
        rows = self.selected_rows()
        rows = rows[np.argsort(rows == self.currentIndex().row(), kind="stable")]
        self._quiet = True
        self._selection.select(self.rows.refs(rows))
        self._quiet = False
        self.viewport().update()

    def _show_selection(self) -> bool:
        """Select the rows that the window has selected; False if they already are."""
        names = self._selection.entered(self.kind)
        shown = self.rows.rows_at(self.rows.positions_named(names)) if names else np.arange(0)
        chosen = self.selected_rows()
        if self.typing or np.array_equal(shown, chosen):
            return False
        # Of records that share a name, the one that was clicked stays the one selected.
        if len(chosen) >= len(shown) and set(self.rows.refs(shown)) == set(self.rows.refs(chosen)):
            return False
        self._select([(shown, 0, len(self.rows.columns) - 1)])
        return True

    def _follow_selection(self) -> None:
        self._missed_selection = not self.isVisible()
        if not self._quiet and self.isVisible():
            if self._show_selection():
                self._bring_into_view(self._selection.entered(self.kind)[-1:])
            self.viewport().update()

    def _show_subset(self, subset: Subset) -> None:
        """The first of the rows that were asked for is selected, so that every pane shows it."""
        if subset.kind is self.kind and (self.spec.workspace == DISPATCH or self.isVisible()):
            self.bring_forward()
            self.filter_box.show_subset(subset)
            if subset.keeps and self.rows.blank_row:
                self.go_to(self.rows.position(0))

    def _reveal(self, place: Place) -> None:
        if place.ref and place.ref.kind is self.kind and self.isVisible() and not self.typing:
            self._bring_into_view([entered_as(self.session.scenario, place.ref).name])

    def _bring_into_view(self, names: list[str]) -> None:
        for row in self.rows.rows_at(self.rows.positions_named(names)).tolist():
            self._set_current(row, max(self.currentIndex().column(), 0))
            self.scrollTo(self.currentIndex())

    def _start_afresh(self) -> None:
        self.reset()
        self.filter_box.clear()
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self._widths.forget()
        self.rows.shown.forget()
        self.scrollToTop()
        self.show_results()
