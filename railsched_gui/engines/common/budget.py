"""How long a search may run."""

import time
from collections.abc import Callable

Stop = Callable[[], bool]


class Unwanted(BaseException):
    """A `Stop` raises this when nobody is waiting for the best result so far."""


def never() -> bool:
    return False


class Budget:
    """A time limit that starts now, and a way for the user to end it sooner."""

    def __init__(self, seconds: float, stop: Stop = never) -> None:
        self._start = time.monotonic()
        self._seconds = seconds
        self.stop = stop

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def remaining(self) -> float:
        return 0.0 if self.stop() else max(0.0, self._seconds - self.elapsed())

    def spent(self) -> bool:
        return self.remaining() <= 0

    def share(self, fraction: float) -> "Budget":
        return Budget(self.remaining() * fraction, self.stop)
