"""Parts shared by the panes that show an inquiry's answer."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from railsched_gui.controller.core.inquiry import Inquiry
from railsched_gui.views.kit.theme import theme


def open_beside_map(dialog: QDialog, window: QWidget) -> None:
    """In the window's lower right, which leaves the map in sight."""
    if not dialog.isVisible():
        place = dialog.geometry()
        place.moveBottomRight(window.geometry().adjusted(0, 0, -8, -8).bottomRight())
        dialog.setGeometry(place)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()


class Watcher(QObject):
    """Has an inquiry work only while a pane is on screen; `redraw` asks the pane to follow."""

    redraw = Signal()

    def __init__(self, pane: QWidget, inquiry: Inquiry[Any]) -> None:
        super().__init__(pane)
        self._inquiry = inquiry
        pane.installEventFilter(self)
        inquiry.changed.connect(self.follow)
        theme().changed.connect(self.follow)

    def follow(self) -> None:
        if self._inquiry.watched:
            self.redraw.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._inquiry.watch(True)
        elif event.type() == QEvent.Type.Hide:
            self._inquiry.watch(False)
            self._inquiry.mark(())
        return False


class StopButton(QPushButton):
    """Stops an inquiry, and starts it again after that."""

    def __init__(self, inquiry: Inquiry[Any]) -> None:
        super().__init__("Stop", autoDefault=False)
        self._inquiry = inquiry
        self.clicked.connect(self._act)
        inquiry.changed.connect(self._follow)

    def _act(self) -> None:
        if self._inquiry.busy:
            self._inquiry.stop()
        else:
            self._inquiry.ask_again()

    def _follow(self) -> None:
        inquiry = self._inquiry
        self.setText("Stop" if inquiry.busy else "Start again")
        self.setVisible(inquiry.busy or inquiry.stopped or bool(inquiry.refusal))
