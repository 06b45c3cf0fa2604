"""Lets costly panes follow a change one at a time."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer

from railsched_gui.controller.core.planner import Planner

_MANY_LEGS = 3000
_GAP_MS = 8


class UpdateQueue(QObject):
    """Qt paints all panes in one go, which on a large railway would keep input waiting.

    There each `follow` runs once for any number of requests, after the last has been painted.
    Elsewhere it runs at once.
    """

    def __init__(self, parent: QObject, planner: Planner) -> None:
        super().__init__(parent)
        self._planner = planner
        self._waiting: dict[Callable[[], None], None] = {}
        self._pause = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._pause.timeout.connect(self._advance)
        self._painted = False

    def request(self, follow: Callable[[], None]) -> None:
        replay = self._planner.replay or self._planner.timetable_only
        if replay is None or len(replay.load) < _MANY_LEGS:
            follow()
        else:
            self._waiting[follow] = None
            self._let_paint()

    def _let_paint(self) -> None:
        if not self._pause.isActive():
            self._painted = False
            self._pause.start(0)

    def _advance(self) -> None:
        """The gap counts from when the event loop is free again, not from the request."""
        if not self._painted:
            self._painted = True
            self._pause.start(_GAP_MS)
        elif self._waiting:
            follow = next(iter(self._waiting))
            del self._waiting[follow]
            self._let_paint()
            follow()
