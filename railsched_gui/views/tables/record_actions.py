"""The Edit menu's and the context menus' actions on the selection, from whichever pane."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QPlainTextEdit, QTextEdit

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document import Document
from railsched_gui.model.edits.records import touched_by_deleting
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario.week import entered_as
from railsched_gui.views.kit.questions import ask
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.tables.find_dialog import FindDialog
from railsched_gui.views.tables.pasting import cells_to_paste, has_header, rows_to_import
from railsched_gui.views.tables.records.clipboard import copied, pasted_text
from railsched_gui.views.tables.records.record_table import RecordTable


class RecordActions(QObject):
    """With the keyboard in a table they act on its rows alone, so never on any that it hides."""

    def __init__(self, shell: Shell, tables: list[RecordTable]) -> None:
        super().__init__(shell)
        self._shell, self._all_tables = shell, tables
        shell.table_added.connect(self._serve)
        self._session, self._selection = shell.controller.session, shell.controller.selection
        clipboard = partial(shell.add_action, "Edit/clipboard")
        records = partial(shell.add_action, "Edit/records")
        self._copy = clipboard("&Copy", self.copy, "Ctrl+C")
        self._paste = clipboard("&Paste", self.paste, "Ctrl+V")
        clipboard("Select &All", self.select_all, "Ctrl+A")
        clipboard("&Find…", self.find_anything, "Ctrl+F")
        clipboard("Fi&lter the Table", self.filter_rows, "Ctrl+Shift+F")
        self._rename = records("Re&name or Edit Cell", self.rename, "F2")
        self._duplicate = records("D&uplicate", self.duplicate, "Ctrl+D")
        self._delete = records("&Delete", self.delete, "Del", "delete")
        self._insert = shell.add_action("Edit/add", "Add Ro&w", self.add_row, "Ins")
        shell.context_menu_opening.connect(self._offer)

    def delete(self) -> None:
        table, refs = self._focused(), self._chosen()
        if not refs:
            return
        what = _described(refs)
        if any(ref.kind is Kind.STATION for ref in refs):
            effects = touched_by_deleting(self._session.document, refs).sentences()
            detail = "\n\n".join(effects) or "No train or job uses it."
            if not ask(self._shell.window, f"Delete {what}?", detail, ["Delete"]):
                return
        spares = _spares(table) if table else {}
        by_name = [ref for ref in refs if ref.name not in spares.values()]

        def change(document: Document) -> Document:
            if table and spares:
                document = table.spec.edits.without_positions(document, spares)
            for delete in dict.fromkeys(each.spec.edits.delete for each in self._tables()):
                document = delete(document, by_name)
            return document

        if self._session.edit(f"Delete {what}", change):
            self._shell.banner.say(f"Deleted {what}. Ctrl+Z undoes it.")

    def duplicate(self) -> None:
        refs, document = self._chosen(), self._session.document
        made: list[Ref] = []
        try:
            for duplicate in dict.fromkeys(each.spec.edits.duplicate for each in self._tables()):
                document, copies = duplicate(document, refs)
                made += copies
        except EditRefused as refusal:
            self._complain(refusal)
            return
        if made:
            if table := self._focused():
                table.rows.held = True
            self._session.edit(f"Duplicate {_described(refs)}", lambda _: document, made)

    def copy(self) -> None:
        if text := _text_in_focus():
            text.copy()
        elif (table := self._focused()) and len(rows := table.selected_rows()):
            positions = table.rows.positions[rows].tolist()
            QApplication.clipboard().setMimeData(
                copied(table.rows, positions, table.selected_columns())
            )
        elif (refs := self._chosen()) and (table := self._table_of(refs[-1].kind)):
            positions = table.rows.positions_named(self._selection.entered(table.kind))
            every = range(len(table.rows.columns))
            QApplication.clipboard().setMimeData(copied(table.rows, positions, every))

    def paste(self) -> None:
        data, table = QApplication.clipboard().mimeData(), self._focused()
        text = pasted_text(data) if data else ""
        try:
            if not text.strip("\r\n"):
                raise EditRefused("There is no text to paste. Copy some cells first.")
            if table is None or has_header(text):
                self._shell.paste_requested.emit(text, None)
            elif into := rows_to_import(table, text):
                self._shell.paste_requested.emit(text, into)
            else:
                table.enter(cells_to_paste(table, text), "Paste into")
        except EditRefused as refusal:
            self._complain(refusal)

    def select_all(self) -> None:
        """Outside the tables, all records of the kind that is selected, or else the network."""
        if text := _text_in_focus():
            text.selectAll()
        elif self._focused() or self._shell.workspace.name != DISPATCH:
            if table := self._at_hand():
                table.selectAll()
        else:
            kinds = {ref.kind for ref in self._chosen()} or {Kind.STATION, Kind.TRACK}
            document = self._session.document
            self._selection.select(
                Ref(table.kind, record.name)
                for table in self._tables()
                if table.kind in kinds
                for record in table.spec.edits.source.records(document)
            )

    def find_anything(self) -> None:
        """The other workspaces have one table, whose filter finds everything."""
        if self._shell.workspace.name == DISPATCH:
            self._shell.typing_ends.emit()
            FindDialog(self._shell).open()
        else:
            self.filter_rows()

    def filter_rows(self) -> None:
        if table := self._at_hand():
            table.bring_forward()
            table.filter_box.field.setFocus()
            table.filter_box.field.selectAll()

    def rename(self) -> None:
        if table := self._focused():
            table.edit_current()
        elif (refs := self._chosen()) and (table := self._table_of(refs[-1].kind)):
            table.type_into(
                table.rows.positions_named([entered_as(self._session.scenario, refs[-1]).name])[0],
                0,
            )

    def add_row(self) -> None:
        if table := self._at_hand():
            table.add_record()

    def _offer(self, menu: QMenu, place: Place) -> None:
        actions: list[QAction] = []
        if place.ref and self._table_of(place.ref.kind):
            if place.ref not in self._selection:
                self._selection.select([place.ref])
            actions = [self._copy, self._duplicate, self._delete]
        if self._focused():
            actions = [self._rename, *actions[:1], self._paste, *actions[1:], self._insert]
        if actions:
            menu.addSeparator()
            menu.addActions(actions)
            menu.addSeparator()

    def _serve(self, table: RecordTable) -> None:
        self._all_tables.append(table)

    def _tables(self) -> list[RecordTable]:
        here = [t for t in self._all_tables if t.spec.workspace == self._shell.workspace.name]
        return sorted(here, key=lambda table: table.kind is not Kind.JOB)

    def _table_of(self, kind: Kind) -> RecordTable | None:
        table = next((table for table in self._tables() if table.kind is kind), None)
        if table:
            table.catch_up()
        return table

    def _focused(self) -> RecordTable | None:
        focus = self._shell.window.focusWidget()
        shown = (table for table in self._tables() if table.isVisible())
        return next((t for t in shown if focus in (t, t.editor, t.filter_box.field)), None)

    def _at_hand(self) -> RecordTable | None:
        tables = sorted(self._tables(), key=lambda table: not table.isVisible())
        return self._focused() or next(iter(tables), None)

    def _chosen(self) -> list[Ref]:
        """The selected records that exist and belong to this workspace."""
        if table := self._focused():
            return list(dict.fromkeys(table.rows.refs(table.selected_rows())))
        kinds = {ref.kind for ref in self._selection.refs}
        existing = {
            Ref(table.kind, record.name)
            for table in self._tables()
            if table.kind in kinds
            for record in table.spec.edits.source.records(self._session.document)
        }
        scenario = self._session.scenario
        return [ref for ref in self._selection.refs if entered_as(scenario, ref) in existing]

    def _complain(self, refusal: EditRefused) -> None:
        self._shell.banner.say(str(refusal), Tone.BAD)


def _text_in_focus() -> QLineEdit | QTextEdit | QPlainTextEdit | None:
    focus = QApplication.focusWidget()
    return focus if isinstance(focus, QLineEdit | QTextEdit | QPlainTextEdit) else None


def _spares(table: RecordTable) -> dict[int, str]:
    """The selected records that share their name with one that is not selected."""
    records = table.rows.records
    chosen = {n: records[n].name for n in table.rows.positions[table.selected_rows()].tolist()}
    staying = {record.name for n, record in enumerate(records) if n not in chosen}
    return {position: name for position, name in chosen.items() if name in staying}


def _described(refs: Sequence[Ref]) -> str:
    if len(refs) == 1:
        return f"{refs[0].kind} {refs[0].name}"
    kinds = Counter(ref.kind for ref in refs)
    return listing([count(number, kind) for kind, number in kinds.items()])
