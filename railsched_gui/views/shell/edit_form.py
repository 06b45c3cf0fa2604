"""A dialog of typed fields that ends in one edit, and says beforehand what that will do."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QCompleter, QDialogButtonBox, QLineEdit, QPushButton

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.columns import Column
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.base.typed_text import BadText, Names, name_key, parse_time
from railsched_gui.model.document import Document
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Scenario
from railsched_gui.views.kit.form import BadField, Form
from railsched_gui.views.shell.shell import Shell


class PendingEdit(NamedTuple):
    """An edit ready to be made: its name in the history, its result and a word about it."""

    name: str
    document: Document
    select: Sequence[Ref]
    note: str = ""
    tone: Tone = Tone.PLAIN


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

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Qt would spend Enter on accepting a completed name, and leave the dialog open."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.end(False)
        super().keyPressEvent(event)

    def _respell(self) -> None:
        if name := Names(self._scenario.station_named).match(self.text()):
            self.setText(name)

    def time_after(self, previous: int) -> int:
        """A bare time of day means its next occurrence."""
        self.value()
        return parse_time(self.text().strip(), self._scenario.start_date).after(previous)


class EditForm(Form):
    """Subclasses add fields and give `step`. A refusal keeps the dialog open, with its text."""

    def __init__(self, shell: Shell, title: str) -> None:
        super().__init__(shell.window, title)
        self._session = shell.controller.session
        self.scenario = self._session.scenario
        self.message.setMinimumHeight(3 * self.fontMetrics().lineSpacing())

    def step(self, document: Document) -> PendingEdit:
        """Raises `EditRefused` while the fields do not make an edit."""
        raise NotImplementedError

    def add_field(self, label: str, column: Column, value: Any, placeholder: str = "") -> Field:
        field = Field(label.replace("&", ""), column, value, self.scenario)
        field.setPlaceholderText(placeholder)
        field.textChanged.connect(self.foretell)
        return self.add(label, field)

    def add_check(self, label: str, checked: bool) -> QCheckBox:
        box = super().add_check(label, checked)
        box.toggled.connect(self.foretell)
        return box

    def add_button(self, label: str, pressed: Callable[[], object]) -> QPushButton:
        button = self.buttons.addButton(label, QDialogButtonBox.ButtonRole.ResetRole)
        button.setAutoDefault(False)
        button.clicked.connect(lambda: pressed())
        return button

    def open(self) -> None:
        self.foretell()
        super().open()

    def foretell(self) -> None:
        try:
            step = self.step(self._session.document)
        except BadField:
            self.say("")
        except EditRefused as refusal:
            self.say(str(refusal), Tone.WARNING)
        else:
            self.say(step.note, step.tone)

    def submit(self) -> bool:
        step = self.step(self._session.document)
        return self._session.edit(step.name, lambda now: self.step(now).document, step.select)
