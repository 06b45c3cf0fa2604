"""Lets a costly pane follow a change a moment after the others."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from railsched_gui.controller.planner import Planner

_MANY_LEGS = 3000


class Turn(QObject):
    """Qt paints all panes in one go, which on a large railway would keep input waiting.

    There `follow` runs `delay_ms` after the first of any number of requests; elsewhere at once.
    """

    def __init__(
        self, parent: QObject, planner: Planner, delay_ms: int, follow: Callable[[], None]
    ) -> None:
        super().__init__(parent)
        self._planner, self._follow, self._delay_ms = planner, follow, delay_ms
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._advance)
        self._waited = False

    def request(self) -> None:
        replay = self._planner.replay or self._planner.timetable_only
        if replay is None or len(replay.load) < _MANY_LEGS:
            self._follow()
        elif not self._pause.isActive():
            self._waited = False
            self._pause.start(0)

    def _advance(self) -> None:
        """The delay counts from when the event loop is free again, not from the request."""
        if self._waited:
            self._follow()
        else:
            self._waited = True
            self._pause.start(self._delay_ms)
