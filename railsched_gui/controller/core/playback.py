"""A clock that runs over a list of steps. It skips frames rather than falling behind."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

_FRAME_MS = 25


class Playback(QObject):
    """`speeds` maps each speed's label to units of time per second.

    `step` is the last step at or before `time`, and None only when there are no steps. With
    `notable_only`, stepping passes over the steps that are not marked notable. `loading` is
    true while the signals tell of new steps rather than of a move by the user.
    """

    time_changed = Signal(float)
    step_changed = Signal()
    state_changed = Signal()

    def __init__(self, speeds: Mapping[str, float], speed: str, parent: QObject) -> None:
        super().__init__(parent)
        self.speeds, self.speed = speeds, speed
        self.time = self.start = self.end = 0.0
        self.step: int | None = None
        self.notable_only = self.loading = False
        self._times = np.zeros(0)
        self._notable = np.zeros(0, np.int64)
        self._elapsed = QElapsedTimer()
        self._frames = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._frames.timeout.connect(self._advance)

    @property
    def playing(self) -> bool:
        return self._frames.isActive()

    @property
    def count(self) -> int:
        return len(self._times)

    def load(self, times: ArrayLike, notable: ArrayLike = (), end: float | None = None) -> None:
        """Take new steps in time order, with a flag for each, and keep the place if it exists."""
        self._times = np.asarray(times, float)
        self._notable = np.flatnonzero(np.asarray(notable, bool))
        if not self.count:
            self.pause()
            self.start = self.end = 0.0
            self._move(0.0, None, reloaded=True)
        else:
            self.start = float(self._times[0])
            self.end = float(self._times[-1] if end is None else end)
            step, time = self.step, min(max(self.time, self.start), self.end)
            if step is None:
                step, time = 0, self.start
            elif step >= self.count or self._times[step] != time:
                step = self._step_at(time)
            self._move(time, step, reloaded=True)
        self.state_changed.emit()

    def play(self) -> None:
        if self.count and not self.playing:
            if self.time >= self.end:
                self.go_to(0)
            self._elapsed.start()
            self._frames.start()
            self.state_changed.emit()

    def pause(self) -> None:
        if self.playing:
            self._frames.stop()
            self.state_changed.emit()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def set_speed(self, label: str) -> None:
        self.speed = label
        self.state_changed.emit()

    def set_notable_only(self, only: bool) -> None:
        self.notable_only = only
        self.state_changed.emit()

    def seek(self, time: float) -> None:
        if self.count:
            time = min(max(time, self.start), self.end)
            self._move(time, self._step_at(time))

    def go_to(self, step: int) -> None:
        self.pause()
        if 0 <= step < self.count:
            self._move(float(self._times[step]), step)

    def stops(self) -> np.typing.NDArray[np.int64]:
        """The steps that stepping visits."""
        return self._notable if self.notable_only else np.arange(self.count)

    def first(self) -> None:
        self._go_to_stop(0)

    def last(self) -> None:
        self._go_to_stop(len(self.stops()) - 1)

    def forward(self) -> None:
        if self.step is not None:
            self._go_to_stop(int(np.searchsorted(self.stops(), self.step, "right")))

    def back(self) -> None:
        if self.step is not None:
            self._go_to_stop(int(np.searchsorted(self.stops(), self.step)) - 1)

    def _go_to_stop(self, position: int) -> None:
        stops = self.stops()
        self.go_to(int(stops[position]) if 0 <= position < len(stops) else -1)

    def _step_at(self, time: float) -> int:
        return int(np.searchsorted(self._times, time, "right")) - 1

    def _advance(self) -> None:
        self.seek(self.time + self._elapsed.restart() / 1000 * self.speeds[self.speed])
        if self.time >= self.end:
            self.pause()

    def _move(self, time: float, step: int | None, reloaded: bool = False) -> None:
        stepped, self.time, self.step = step != self.step, time, step
        self.loading = reloaded
        if stepped or reloaded:
            self.step_changed.emit()
        self.time_changed.emit(time)
        self.loading = False
