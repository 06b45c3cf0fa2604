"""Which controls take the keyboard, and which keys they keep for themselves."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QComboBox,
    QTabBar,
    QWidget,
)

_END_KEYS = (Qt.Key.Key_Home, Qt.Key.Key_End)
_MOVING_KEYS = (Qt.Key.Key_Left, Qt.Key.Key_Right, *_END_KEYS)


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
