"""Typing a station's name where it stands."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from railsched_gui.model.scenario.layout import Point
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.network.canvas import MapCanvas

_WIDTH = 130
_GAP = 11


class NameEditor(QLineEdit):
    """Enter, or a click elsewhere, hands the text on. After a refusal Enter leaves it open."""

    toggled = Signal()

    def __init__(self, canvas: MapCanvas) -> None:
        super().__init__(canvas)
        self.setAccessibleName("Station name")
        self._canvas = canvas
        self._take: Callable[[str], bool] | None = None
        self.point: Point = 0.0, 0.0
        self.hide()
        canvas.camera_changed.connect(self._follow)

    @property
    def active(self) -> bool:
        return self._take is not None

    def ask(self, point: Point, name: str, take: Callable[[str], bool]) -> None:
        self.point, self._take = point, take
        self.setText(name)
        self.selectAll()
        frame = f"border: 2px solid {colours().accent}; border-radius: 4px"
        self.setStyleSheet(f"QLineEdit {{ {frame} }}")
        self._follow()
        self.show()
        self.setFocus()
        self.toggled.emit()

    def finish(self) -> None:
        """Hand the text on and close, whatever comes of it."""
        if take := self._take:
            self.cancel()
            take(self.text())

    def cancel(self) -> None:
        if self._take:
            self._take = None
            if self.hasFocus():
                self._canvas.setFocus()
            self.hide()
            self.toggled.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        take = self._take
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()
        elif take and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.cancel()
            if not take(self.text()):
                self.ask(self.point, self.text(), take)
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() is not Qt.FocusReason.PopupFocusReason:
            self.finish()

    def _follow(self) -> None:
        at, height = self._canvas.camera.to_screen(self.point), self.sizeHint().height()
        left = at.x() + _GAP
        if left + _WIDTH > self._canvas.width():
            left = at.x() - _GAP - _WIDTH
        left = min(max(left, 0), self._canvas.width() - _WIDTH)
        top = min(max(at.y() - height / 2, 0), self._canvas.height() - height)
        self.setGeometry(round(left), round(top), _WIDTH, height)
