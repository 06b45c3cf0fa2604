"""A table of records that edits like a spreadsheet."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.cells import Cell
from railsched_gui.model.faults import EditRefused
from railsched_gui.views.kit.listing import Index, Role
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.tables.records.cell_editor import ENTER_KEYS, CellDelegate, CellEditor
from railsched_gui.views.tables.records.linked_view import LinkedView
from railsched_gui.views.tables.records.ordering import GONE, Rows
from railsched_gui.views.tables.records.row_drag import RowDrag
from railsched_gui.views.tables.records.spec import TableSpec

_Key, _Trigger = Qt.Key, QTableView.EditTrigger
_TAB_KEYS = (_Key.Key_Tab, _Key.Key_Backtab)
_BY_TAB = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
_TICK_BOX = 24


class RecordTable(LinkedView):
    """Any such table in the window is served by the Edit menu."""

    def __init__(self, shell: Shell, spec: TableSpec) -> None:
        super().__init__(shell, spec)
        self.editor: CellEditor | None = None
        self._run_began: int | None = None
        self._passing_through = False
        delegate = CellDelegate(self.rows, self.session, self)
        delegate.opened.connect(self._note_editor)
        delegate.finishing.connect(self._finish_typing)
        delegate.leaving.connect(self._leave_editor)
        shell.typing_ends.connect(self._leave_editor)
        self.setItemDelegate(delegate)
        self.setEditTriggers(_Trigger.DoubleClicked | _Trigger.AnyKeyPressed)
        self.doubleClicked.connect(self._open)
        self.rows.moving.connect(self._close_if_gone)
        if spec.drag_type:
            RowDrag(self)

    def enter(self, cells: Sequence[Cell], verb: str = "Edit") -> bool:
        """Make one undo step of typed cells. Raises `EditRefused`; False if it was vetoed."""
        if not cells:
            return True
        edits, known = self.spec.edits, len(self.rows.records)
        after = edits.set_cells(self.session.document, cells)
        records, touched = edits.source.records(after), sorted({cell.position for cell in cells})
        chosen = {*self.rows.positions[self.selected_rows()].tolist(), *touched}
        refs = [Ref(self.kind, records[position].name) for position in sorted(chosen)]
        several = count(len(touched), self.kind)
        whom = several if len(touched) > 1 else f"{self.kind} {records[touched[0]].name}"
        self.rows.held = True
        step = f"{'Add' if touched[0] >= known else verb} {whom}"
        return self.session.edit(step, lambda _: after, refs)

    def enter_or_complain(self, cells: Sequence[Cell], verb: str) -> bool:
        try:
            return self.enter(cells, verb)
        except EditRefused as refusal:
            self.shell.banner.say(str(refusal), Tone.BAD)
            return False

    def selected_cells(self, text: str) -> list[Cell]:
        """The selected cells that can be edited, each with this text."""
        return [
            Cell(position, column, text)
            for number in self.selected_columns()
            if (column := self.rows.editable(number))
            for position in self.rows.positions[self.selected_rows(number)].tolist()
        ]

    def type_into(self, position: int, column: int, text: str | None = None) -> None:
        self.bring_forward()
        self.go_to(position, column)
        self.edit_current()
        if self.editor and text is not None:
            self.editor.setText(text)

    def add_record(self, column: int = 0) -> None:
        self.catch_up()
        self.type_into(len(self.rows.records), column)

    def edit_current(self) -> None:
        index = self.currentIndex()
        if index.flags() & Qt.ItemFlag.ItemIsEditable:
            if not self.typing:
                self.scrollTo(index)
                self.edit(index)
        elif index.isValid():
            self._open(index)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        self.editor = None
        if not editor.isHidden():
            super().closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def reset(self) -> None:
        self.editor = None
        super().reset()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, index = event.key(), self.currentIndex()
        editable = bool(index.flags() & Qt.ItemFlag.ItemIsEditable)
        if key not in (*_TAB_KEYS, _Key.Key_Shift):
            self._passing_through = key == _Key.Key_Escape
        if key in _TAB_KEYS and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.setAccepted(not self._passing_through and self._step(event))
        elif key in ENTER_KEYS and not editable and self._opens(index):
            self._open(index)
        elif key in ENTER_KEYS:
            self._step(event)
        elif key == _Key.Key_Backspace:
            cells = [cell for cell in self.selected_cells("") if not cell.column.required]
            if cells:
                self.enter_or_complain(cells, "Clear cells of")
            elif editable:
                self.edit_current()
                if self.editor:
                    self.editor.clear()
        elif key == _Key.Key_F2:
            self.edit_current()
        elif key == _Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            if editable:
                self.edit_current()
            if self.editor:
                self.editor.list_choices()
        else:
            if not event.text() and key != _Key.Key_Shift:
                self._run_began = None
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Typing where nothing can be typed must not jump to another row."""
        if search.isprintable() and self.currentIndex().row() == self.rows.blank_row:
            self._open(self.currentIndex())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run_began, self._passing_through = None, False
        point = event.position().toPoint()
        index = self.indexAt(point)
        tick = index.data(Role.CheckStateRole) is not None
        plain = event.button() is Qt.MouseButton.LeftButton and not event.modifiers()
        if not (tick and plain and point.x() - self.visualRect(index).x() < _TICK_BOX):
            super().mousePressEvent(event)
            return
        if not self.selectionModel().isSelected(index):
            self.go_to(self.rows.position(index.row()), index.column())
        ticked = self.rows.value(index.row(), index.column())
        self.enter_or_complain(self._cells_for(index, "no" if ticked else "yes"), "Edit")

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.indexAt(event.position().toPoint()).data(Role.CheckStateRole) is None:
            super().mouseDoubleClickEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Whoever tabs in and straight on wants the next control, not every cell."""
        self._passing_through = event.reason() in _BY_TAB
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self.editor is None:
            self.rows.held = False
        super().focusOutEvent(event)

    def _note_editor(self, editor: CellEditor) -> None:
        self.editor = editor

    def _close_if_gone(self, became: Rows) -> None:
        if self.editor and became[self.editor.index.row()] == GONE:
            self._close(self.editor)

    def _opens(self, index: QModelIndex) -> bool:
        blank = index.row() == self.rows.blank_row
        return index.isValid() and (self.spec.add if blank else self.spec.open) is not None

    def _open(self, index: QModelIndex) -> None:
        if index.flags() & Qt.ItemFlag.ItemIsEditable:
            return
        if index.row() < self.rows.blank_row:
            if self.spec.open:
                self.spec.open(self.rows.record(index.row()).name)
        elif self.spec.add:
            self.spec.add()

    def _cells_for(self, index: Index, text: str) -> list[Cell]:
        """What is typed goes to every selected cell of its column, unless it is a name."""
        column = self.rows.editable(index.column())
        assert column is not None
        rows = self.selected_rows(index.column()).tolist()
        if column.field == "name" or index.row() not in rows:
            rows = [index.row()]
        return [Cell(self.rows.position(row), column, text) for row in rows]

    def _finish_typing(self, event: QKeyEvent) -> None:
        if not (editor := self.editor):
            return
        cells = self._cells_for(editor.index, editor.text())
        try:
            if not self._enter_typed(editor, cells if len(cells) > 1 else self._typed(editor)):
                return
        except EditRefused as refusal:
            editor.complain(str(refusal))
            return
        if len(cells) == 1 or event.key() not in ENTER_KEYS:
            self._step(event)

    def _leave_editor(self) -> None:
        if not (editor := self.editor):
            return
        text, cells, number = editor.text(), self._typed(editor), editor.index.column()
        try:
            self._enter_typed(editor, cells)
        except EditRefused as refusal:
            position, records = cells[0].position, self.rows.records
            name = records[position].name if position < len(records) else None
            again = partial(self._retype, name, number, text)
            self.shell.banner.say(
                f'"{text[:60]}" was not entered. {refusal}', Tone.BAD, ("Correct it", again)
            )
        self._close(editor)
        self.rows.held &= self.hasFocus()

    def _retype(self, name: str | None, number: int, text: str) -> None:
        self.bring_forward()
        blank = [len(self.rows.records)]
        for position in blank if name is None else self.rows.positions_named([name]):
            self.type_into(position, number, text)

    def _typed(self, editor: CellEditor) -> list[Cell]:
        unchanged = editor.text() == editor.original
        return [] if unchanged else self._cells_for(editor.index, editor.text())

    def _enter_typed(self, editor: CellEditor, cells: list[Cell]) -> bool:
        added = bool(cells) and cells[0].position == len(self.rows.records)
        added = added and editor.index == self.currentIndex()
        # A question about the edit takes the focus, which must not enter the text a second time.
        self.editor = None
        try:
            if not self.enter(cells):
                return False
        finally:
            self.editor = editor
        self._close(editor)
        if added:
            self.go_to(cells[0].position, self.currentIndex().column())
        return True

    def _close(self, editor: CellEditor) -> None:
        if self.editor is editor:
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _step(self, event: QKeyEvent) -> bool:
        """Tab goes to the next cell that can be edited; Enter to the next row, under where the
        tabbing began. False at the table's ends."""
        index, key = self.currentIndex(), event.key()
        row, column = max(index.row(), 0), max(index.column(), 0)
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        back = key in (_Key.Key_Backtab, _Key.Key_Up) or shifted
        if key in _TAB_KEYS:
            self._run_began = column if self._run_began is None else self._run_began
            stops = [n for n in range(len(self.rows.columns)) if self.rows.editable(n)]
            cells = [(near, n) for near in (row - 1, row, row + 1) for n in stops]
            before = [cell for cell in cells if cell < (row, column)]
            row, column = before[-1] if back else next(c for c in cells if c > (row, column))
        else:
            row += -1 if back else 1
            if key in ENTER_KEYS and self._run_began is not None:
                column = self._run_began
            self._run_began = None
        if not 0 <= row <= self.rows.blank_row:
            return False
        self.go_to(self.rows.position(row), column)
        return True
