"""A dialog of typed fields that ends in one edit, and says beforehand what that will do."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
)

from railsched_gui.controller.marks import Tone
from railsched_gui.model.columns import Column
from railsched_gui.model.document import Document
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.refs import Ref
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.typed_text import BadText, Names, name_key, parse_time
from railsched_gui.views.shell import Shell
from railsched_gui.views.text import plain_label, set_tone


class Step(NamedTuple):
    """An edit ready to be made: its name in the history, its result and a word about it."""

    name: str
    document: Document
    select: Sequence[Ref]
    note: str = ""
    tone: Tone = Tone.PLAIN


class BadField(EditRefused):
    def __init__(self, field: "Field", text: str) -> None:
        super().__init__(f"{field.accessibleName()}: {text}")
        self.field = field


def complete_from(editor: QLineEdit, names: Iterable[str]) -> None:
    """Finish a name as it is typed, leaving Tab and Enter their usual work."""
    completer = QCompleter(sorted(names, key=name_key), editor)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
    editor.setCompleter(completer)


def known_station(scenario: Scenario, text: str) -> str:
    """The station's name as the scenario spells it. Raises `BadText`."""
    names = Names(scenario.station_named)
    if (name := names.match(text.strip())) is None:
        remedy = names.did_you_mean(text) or "Choose one on the map."
        raise BadText(f"There is no station {text.strip()}.", remedy)
    return name


class Field(QLineEdit):
    """Text that is read as a cell of `column` is."""

    def __init__(self, name: str, column: Column, value: Any, scenario: Scenario) -> None:
        super().__init__(column.show(value, scenario.clock))
        self.setAccessibleName(name)
        self._column, self._scenario = column, scenario
        if column.refers_to:
            complete_from(self, scenario.station_named)
            self.editingFinished.connect(self._respell)

    def value(self) -> Any:
        column = self._column
        if column.required and not column.may_be_empty and not self.text().strip():
            raise BadField(self, "Fill this in.")
        try:
            value = column.parse(self.text(), self._scenario.clock)
            return known_station(self._scenario, value) if column.refers_to and value else value
        except BadText as bad:
            raise BadField(self, f"{bad.text} {bad.remedy}") from None

    def _respell(self) -> None:
        if name := Names(self._scenario.station_named).match(self.text()):
            self.setText(name)

    def time_after(self, previous: int) -> int:
        """A bare time of day means its next occurrence."""
        self.value()
        return parse_time(self.text().strip(), self._scenario.start_date).after(previous)


class EditForm(QDialog):
    """Subclasses add fields and give `step`. A refusal keeps the dialog open, with its text."""

    def __init__(self, shell: Shell, title: str) -> None:
        super().__init__(shell.window)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(400)
        self._session = shell.controller.session
        self.scenario = self._session.scenario
        self.fields = QFormLayout()
        self.message = plain_label(wrap=True)
        self.message.setAccessibleName("What will happen")
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.message.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        standard = QDialogButtonBox.StandardButton
        self._buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.body = QVBoxLayout()
        self.body.addLayout(self.fields)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.message)

    def step(self, document: Document) -> Step:
        """Raises `EditRefused` while the fields do not make an edit."""
        raise NotImplementedError

    def add_field(self, label: str, column: Column, value: Any, placeholder: str = "") -> Field:
        field = Field(label.replace("&", ""), column, value, self.scenario)
        field.setPlaceholderText(placeholder)
        field.textChanged.connect(self.foretell)
        # Without the space, Qt clips the last letter of a kerned label such as "To".
        self.fields.addRow(f"{label} ", field)
        return field

    def add_check(self, label: str, checked: bool) -> QCheckBox:
        box = QCheckBox(label)
        box.setAccessibleName(label.replace("&", ""))
        box.setChecked(checked)
        box.toggled.connect(self.foretell)
        self.fields.addRow("", box)
        return box

    def add_button(self, label: str, pressed: Callable[[], object]) -> QPushButton:
        button = self._buttons.addButton(label, QDialogButtonBox.ButtonRole.ResetRole)
        button.setAutoDefault(False)
        button.clicked.connect(lambda: pressed())
        return button

    def open(self) -> None:
        # Added last, the buttons come last in the tab order.
        if layout := self.layout():
            layout.addWidget(self._buttons)
        self.foretell()
        super().open()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        focus = self.focusWidget() or self.findChild(Field)
        if isinstance(focus, Field):
            focus.setFocus()
            focus.selectAll()

    def say(self, text: str, tone: Tone = Tone.PLAIN) -> None:
        self.message.setText(text)
        set_tone(self.message, tone)

    def foretell(self) -> None:
        try:
            step = self.step(self._session.document)
        except BadField:
            self.say("")
        except EditRefused as refusal:
            self.say(str(refusal), Tone.WARNING)
        else:
            self.say(step.note, step.tone)

    def accept(self) -> None:
        try:
            step = self.step(self._session.document)
        except EditRefused as refusal:
            self.say(str(refusal), Tone.BAD)
            if isinstance(refusal, BadField):
                refusal.field.setFocus()
                refusal.field.selectAll()
            return
        if self._session.edit(step.name, lambda now: self.step(now).document, step.select):
            super().accept()
