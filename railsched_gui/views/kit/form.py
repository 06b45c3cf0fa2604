"""A small dialog that stays open, and says why, until what was entered can be used."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.wording import nouns_once
from railsched_gui.model.faults import EditRefused
from railsched_gui.views.kit.focus import type_over
from railsched_gui.views.kit.text import announce, plain_label, set_tone
from railsched_gui.views.kit.widgets import OK, dialog_buttons, named

_Field = TypeVar("_Field", bound=QWidget)


class BadField(EditRefused):
    def __init__(self, field: QLineEdit, text: str) -> None:
        super().__init__(f"{field.accessibleName()}: {text}")
        self.field = field


class Form(QDialog):
    """Add fields, then call `ask`; or override `submit` and call `open`."""

    def __init__(self, parent: QWidget, title: str, about: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(400)
        self.fields = QFormLayout()
        self.body = QVBoxLayout()
        self.body.addLayout(self.fields)
        self.message = plain_label(wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.buttons = dialog_buttons(self)
        self._act: Callable[[], object] = lambda: None
        self._first_field: QWidget | None = None
        self._column = QVBoxLayout(self)
        if about:
            self._column.addWidget(plain_label(about, "muted", wrap=True))
        self._column.addLayout(self.body, 1)
        self._column.addWidget(self.message)

    def add(self, label: str, field: _Field) -> _Field:
        # Without the space, Qt clips the last letter of a kerned label such as "To".
        self.fields.addRow(f"{label} ", named(field, label.replace("&", "")))
        self._first_field = self._first_field or field
        return field

    def add_check(self, label: str, checked: bool) -> QCheckBox:
        box = named(QCheckBox(label), label.replace("&", ""))
        box.setChecked(checked)
        self.fields.addRow("", box)
        return box

    def add_list(self, label: str, names: Sequence[str], chosen: str = "") -> QComboBox:
        box = QComboBox(minimumContentsLength=20)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems(list(names))
        box.setCurrentText(chosen)
        return self.add(label, box)

    def add_number(self, label: str, value: int, least: int, most: int) -> QSpinBox:
        box = QSpinBox(minimum=least, maximum=most)
        box.setValue(value)
        return self.add(label, box)

    def ask(self, verb: str, act: Callable[[], object], focus: QWidget) -> None:
        """`act` uses the fields, or raises `EditRefused`."""
        self._act = act
        self.buttons.button(OK).setText(verb)
        focus.setFocus()
        self.exec()

    def setVisible(self, visible: bool) -> None:
        if visible:
            # Added last, the buttons come last in the tab order.
            self._column.addWidget(self.buttons)
        super().setVisible(visible)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if focus := self.focusWidget() or self._first_field:
            type_over(focus)

    def say(self, text: str, tone: Tone = Tone.PLAIN) -> None:
        self.message.setText(text := nouns_once(text))
        self.setAccessibleDescription(text)
        if tone is Tone.BAD:
            announce(self.message, text)
        set_tone(self.message, tone)
        if self.isVisible():
            needed = self._column.totalHeightForWidth(self.width())
            self.resize(self.width(), max(self.height(), needed))

    def submit(self) -> bool:
        """Whether the dialog is done with. Raises `EditRefused` to say why it is not."""
        self._act()
        return True

    def accept(self) -> None:
        try:
            if self.submit():
                super().accept()
        except EditRefused as refusal:
            self.say(str(refusal), Tone.BAD)
            if isinstance(refusal, BadField):
                type_over(refusal.field)
