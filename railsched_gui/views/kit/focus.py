"""Which controls take the keyboard, and which keys they keep for themselves."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QTabBar,
    QWidget,
)

_CONTROL = Qt.KeyboardModifier.ControlModifier
_END_KEYS = (Qt.Key.Key_Home, Qt.Key.Key_End)
_MOVING_KEYS = (Qt.Key.Key_Left, Qt.Key.Key_Right, *_END_KEYS)


class ExportKey(QObject):
    """On X11 a text field would take Ctrl+E for "end of line"."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._watch)

    def _watch(self, _: QWidget | None, focus: QWidget | None) -> None:
        if isinstance(focus, QLineEdit | QAbstractSpinBox) and focus.window() is self.parent():
            focus.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            return event.key() == Qt.Key.Key_E and event.modifiers() == _CONTROL
        return False


def needs_key(focus: QWidget | None, event: QEvent) -> bool:
    """Whether a playback key belongs to the control that has the keyboard."""
    if not isinstance(event, QKeyEvent):
        return False
    if event.key() == Qt.Key.Key_Space:
        return isinstance(focus, QAbstractButton)
    if isinstance(focus, QComboBox):
        return event.key() in _END_KEYS
    moves = isinstance(focus, QAbstractItemView | QAbstractSlider | QTabBar)
    return moves and event.key() in _MOVING_KEYS


def type_over(field: QWidget) -> None:
    """Give a field the keyboard, so that what is typed replaces what it holds."""
    field.setFocus()
    if isinstance(field, QLineEdit | QAbstractSpinBox):
        field.selectAll()


def tab_stops(areas: Iterable[QWidget]) -> list[QWidget]:
    return [
        widget
        for area in areas
        for widget in (area, *area.findChildren(QWidget))
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        and widget.isVisible()
        and widget.isEnabled()
        and not widget.focusProxy()
    ]
