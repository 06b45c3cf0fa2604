"""A dialog with a field for every column of a record."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtWidgets import QCheckBox

from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.scenario.schema import columns_used
from railsched_gui.views.shell.edit_form import EditForm, Field
from railsched_gui.views.shell.shell import Shell


class RecordForm(EditForm):
    """It changes the record that it was given, so no field is lost for want of a place here.

    The freight columns that the document does not use are `hidden` until More Fields is pressed.
    """

    def __init__(self, shell: Shell, title: str, table: Table, record: Any) -> None:
        super().__init__(shell, title)
        self.record, self._table = record, table
        self.typed: dict[str, Field] = {}
        self._ticked: dict[str, QCheckBox] = {}
        self._measures: dict[str, str] = {}
        optional = table._replace(columns=tuple(c for c in table.columns if c.since > 1))
        unused = set(optional.columns).difference(columns_used(self.scenario, optional))
        self.hidden = {column.field for column in unused}
        self._more = self.add_button("M&ore Fields", self.show_hidden)
        self._more.setVisible(bool(self.hidden))

    def add_columns(self, columns: Iterable[Column], **prompts: str) -> None:
        """`prompts` gives, by field, a label and after a `|` what an empty field means.

        Those fields come first, in that order. Any other is labelled with its column's title.
        """
        by_field = {c.field: c.in_units(self.scenario.units, self._table.name) for c in columns}
        for field in dict.fromkeys((*prompts, *by_field)):
            column, value = by_field[field], getattr(self.record, field)
            prompt = prompts.get(field, column.title).format(unit=column.unit)
            label, _, placeholder = prompt.partition("|")
            if column.kind is CellKind.YES_NO:
                self._ticked[field] = self.add_check(label, value)
            else:
                self.typed[field] = self.add_field(label, column, value, placeholder)
            if column.held:
                self._measures[field] = self.typed[field].text()
            self.fields.setRowVisible(self.fields.rowCount() - 1, field not in self.hidden)

    def show_hidden(self) -> None:
        revealed = [typed for field, typed in self.typed.items() if field in self.hidden]
        self.hidden = set()
        for row in range(self.fields.rowCount()):
            self.fields.setRowVisible(row, True)
        if revealed:
            revealed[0].setFocus()
        self._more.hide()

    def filled(self) -> Any:
        """The record as the fields have it. Raises `BadField`.

        A measure that was not retyped keeps the decimals that its field does not show.
        """
        values = {field: box.isChecked() for field, box in self._ticked.items()}
        for field, typed in self.typed.items():
            if typed.text() != self._measures.get(field):
                values[field] = typed.value()
        record = self.record._replace(**values)
        return record._replace(name=" ".join(record.name.split())) if "name" in values else record
