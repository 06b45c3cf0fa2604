"""A dialog with a field for every column of a record."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtWidgets import QCheckBox

from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.views.shell.edit_form import EditForm, Field
from railsched_gui.views.shell.shell import Shell


class RecordForm(EditForm):
    """It changes the record that it was given, so no field is lost for want of a place here."""

    def __init__(self, shell: Shell, title: str, record: Any) -> None:
        super().__init__(shell, title)
        self.record = record
        self.typed: dict[str, Field] = {}
        self._ticked: dict[str, QCheckBox] = {}

    def add_columns(self, columns: Iterable[Column], **prompts: str) -> None:
        """`prompts` gives, by field, a label and after a `|` what an empty field means.

        Those fields come first, in that order. Any other is labelled with its column's title.
        """
        by_field = {column.field: column for column in columns}
        for field in dict.fromkeys((*prompts, *by_field)):
            column, value = by_field[field], getattr(self.record, field)
            label, _, placeholder = prompts.get(field, column.title).partition("|")
            if column.kind is CellKind.YES_NO:
                self._ticked[field] = self.add_check(label, value)
            else:
                self.typed[field] = self.add_field(label, column, value, placeholder)

    def filled(self) -> Any:
        """The record as the fields have it. Raises `BadField`."""
        values = {field: box.isChecked() for field, box in self._ticked.items()}
        values |= {field: typed.value() for field, typed in self.typed.items()}
        record = self.record._replace(**values)
        return record._replace(name=" ".join(record.name.split())) if "name" in values else record
