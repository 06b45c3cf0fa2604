"""A small dialog that stays open, and says why, until what was typed can be used."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from railsched_gui.controller.marks import Tone
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.times import DAY, Clock
from railsched_gui.model.typed_text import BadText, TypedTime, parse_time
from railsched_gui.views.text import plain_label, set_tone
from railsched_gui.views.widgets import named

_Field = TypeVar("_Field", bound=QWidget)
_WIDTH = 380


class TimeField(QLineEdit):
    def __init__(self, clock: Clock, minutes: int | None) -> None:
        super().__init__("" if minutes is None else clock.show(minutes))
        self._clock, self._midnight = clock, (minutes or 0) // DAY * DAY

    def minutes(self) -> int:
        """A bare time of day falls on the day that the field first showed."""
        typed = self._typed()
        return typed.minutes + (0 if typed.day_named else self._midnight)

    def minutes_after(self, previous: int) -> int:
        return self._typed().after(previous)

    def _typed(self) -> TypedTime:
        try:
            return parse_time(self.text(), self._clock.start_date)
        except BadText as error:
            self.setFocus()
            self.selectAll()
            raise EditRefused(f"{self.accessibleName()}: {error}") from None


class Form(QDialog):
    def __init__(self, parent: QWidget, title: str, about: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(_WIDTH)
        self.complaint = plain_label(wrap=True)
        set_tone(self.complaint, Tone.BAD)
        self._rows = QFormLayout(self)
        self._rows.addRow(plain_label(about, "muted", wrap=True))
        self._submit: Callable[[], object] = lambda: None

    def add(self, label: str, field: _Field) -> _Field:
        self._rows.addRow(label, named(field, label.replace("&", "")))
        return field

    def add_whole_row(self, field: _Field) -> _Field:
        self._rows.addRow(field)
        return field

    def add_list(self, label: str, names: Sequence[str], chosen: str = "") -> QComboBox:
        box = QComboBox(minimumContentsLength=20)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems(list(names))
        if chosen in names:
            box.setCurrentIndex(names.index(chosen))
        return self.add(label, box)

    def add_number(self, label: str, value: int, least: int, most: int) -> QSpinBox:
        box = QSpinBox(minimum=least, maximum=most)
        box.setValue(value)
        return self.add(label, box)

    def run(self, verb: str, submit: Callable[[], object], focus: QWidget) -> None:
        """`submit` acts on the fields, or raises `EditRefused`."""
        self._submit = submit
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._try)
        buttons.rejected.connect(self.reject)
        self._rows.addRow(self.complaint)
        self._rows.addRow(buttons)
        accept.setDefault(True)
        self.complaint.hide()
        focus.setFocus()
        if isinstance(focus, QLineEdit | QSpinBox):
            focus.selectAll()
        self.exec()
        self.deleteLater()

    def _try(self) -> None:
        try:
            self._submit()
        except EditRefused as refusal:
            self.complaint.setText(str(refusal))
            self.complaint.show()
            self.resize(self.width(), self._rows.totalHeightForWidth(self.width()))
        else:
            self.accept()
