"""Small controls that several panes use."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.views.kit.icons import set_icon
from railsched_gui.views.kit.text import plain_label

_Value = TypeVar("_Value")
_Widget = TypeVar("_Widget", bound=QWidget)
ICON_SIZE = QSize(18, 18)
OK = QDialogButtonBox.StandardButton.Ok


def named(widget: _Widget, name: str) -> _Widget:
    """Give a control the name that screen readers speak."""
    widget.setAccessibleName(name)
    return widget


def _tool_button(name: str) -> QToolButton:
    button = named(QToolButton(), name)
    button.setIconSize(ICON_SIZE)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


def icon_button(icon: str, name: str, clicked: Callable[[], object]) -> QToolButton:
    button = _tool_button(name)
    button.setToolTip(name)
    set_icon(button, icon)
    button.clicked.connect(lambda: clicked())
    return button


def action_button(action: QAction) -> QToolButton:
    button = _tool_button(action.iconText())
    button.setDefaultAction(action)
    return button


def dialog_buttons(dialog: QDialog, verb: str = "OK") -> QDialogButtonBox:
    """Cancel, and a default Ok button that reads `verb`."""
    buttons = QDialogButtonBox(OK | QDialogButtonBox.StandardButton.Cancel)
    buttons.button(OK).setText(verb)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


class Choice(QComboBox, Generic[_Value]):
    """A drop-down list of labelled values. `chosen` is called only for the user's choices."""

    def __init__(
        self, name: str, labels: Mapping[_Value, str], chosen: Callable[[_Value], object] = bool
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._values = list(labels)
        self.addItems(list(labels.values()))
        self.activated.connect(lambda index: chosen(self._values[index]))

    @property
    def value(self) -> _Value:
        return self._values[self.currentIndex()]

    def show_value(self, value: _Value) -> None:
        self.setCurrentIndex(self._values.index(value))


class Pane(QFrame):
    """A framed pane with a title; add controls to `header` and content to `body`."""

    def __init__(self, title: str, content: QWidget | None = None) -> None:
        super().__init__()
        self.setProperty("role", "pane")
        self.setAccessibleName(title)
        self.header = QHBoxLayout()
        self.header.setContentsMargins(8, 2, 3, 2)
        self.header.setSpacing(2)
        heading = plain_label(title, "heading")
        heading.setMinimumHeight(28)
        self.header.addWidget(heading)
        self.header.addSpacing(6)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(0)
        self.body.addLayout(self.header)
        if content is not None:
            self.body.addWidget(content, 1)
            content.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The frame shows where the keyboard is, which a picture cannot."""
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.FocusOut):
            self.setProperty("focused", event.type() == QEvent.Type.FocusIn)
            self.style().polish(self)
        return False
