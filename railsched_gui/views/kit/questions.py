"""Message boxes and file choosers."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QMessageBox,
    QPlainTextEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.preferences import preferences
from railsched_gui.model.base.wording import nouns_once
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.text import plain_label, without_mnemonic

_ARROWS = {"backButton": "back", "forwardButton": "forward", "toParentButton": "up"}


def ask(parent: QWidget, question: str, detail: str, answers: Sequence[str]) -> str | None:
    """The answer chosen, the first being the default; None for Cancel or Esc."""
    box = QMessageBox(parent)
    box.setWindowTitle("Railsched")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(nouns_once(f"{question}\n\n{detail}".strip()))
    role = QMessageBox.ButtonRole.AcceptRole
    buttons = [box.addButton(f"&{without_mnemonic(answer)}", role) for answer in answers]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((a for a, button in zip(answers, buttons, strict=True) if button is clicked), None)


class Report(QDialog):
    """A heading over text that can be scrolled and copied."""

    def __init__(self, parent: QWidget, heading: str, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Railsched")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.heading = plain_label(nouns_once(heading), "heading", wrap=True)
        self.setAccessibleDescription(self.heading.text())
        self.text = QPlainTextEdit(nouns_once(text), readOnly=True)
        self.text.setAccessibleName("Details")
        self.text.setTabChangesFocus(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self.heading, self.text, buttons):
            layout.addWidget(widget)
        self.resize(640, 400 if len(text) > 400 else 240)


def tell(parent: QWidget, heading: str, text: str) -> None:
    Report(parent, heading, text).open()


def choose_file(parent: QWidget, title: str, filters: Sequence[str]) -> Path | None:
    dialog = _chooser(parent, title, filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def choose_folder(parent: QWidget, title: str) -> Path | None:
    dialog = _chooser(parent, title, ())
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return _chosen(dialog)


def choose_target(parent: QWidget, title: str, name: str, filters: Sequence[str]) -> Path | None:
    """A file to write. A name typed without an ending gets that of the chosen filter."""
    dialog = _chooser(parent, title, filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)

    def follow(name_filter: str) -> None:
        dialog.setDefaultSuffix(name_filter.partition("*.")[2].rstrip(")").split(" ")[0])

    follow(filters[0])
    dialog.filterSelected.connect(follow)
    dialog.selectFile(name)
    return _chosen(dialog)


def _chooser(parent: QWidget, title: str, filters: Sequence[str]) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(preferences().value("folder", "")))
    if filters:
        dialog.setNameFilters(list(filters))
    # Where Qt draws the dialog itself, its own arrows are black in any theme.
    for name, arrow in _ARROWS.items():
        if button := dialog.findChild(QToolButton, name):
            button.setIcon(icon(arrow))
    return dialog


def _chosen(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        preferences().setValue("folder", str(path.parent))
    return path
