"""Long painting done a slice at a time: it needs Qt's fonts, so cannot go to a worker."""

from collections.abc import Generator
from time import monotonic

from PySide6.QtCore import QObject, QTimer, Signal

from railsched_gui.model.faults import EditRefused, InputError

Steps = Generator[float, None, None]
_SLICE_SECONDS = 0.03


class Stepwise(QObject):
    """Runs a generator that yields the share of its work that is done."""

    progressed = Signal(float)
    ended = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Steps | None = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work)

    @property
    def busy(self) -> bool:
        return self._steps is not None

    def start(self, steps: Steps) -> None:
        self.cancel()
        self._steps = steps
        self._timer.start()
        self.progressed.emit(0.0)

    def cancel(self) -> None:
        self._timer.stop()
        if self._steps:
            self._steps.close()
        self._steps = None

    def finish(self) -> None:
        while self.busy:
            self._work()

    def _work(self) -> None:
        until = monotonic() + _SLICE_SECONDS
        try:
            for share in self._steps or ():
                if monotonic() > until:
                    self.progressed.emit(share)
                    return
        except (EditRefused, InputError) as error:
            self.failed.emit(str(error))
        self.cancel()
        self.ended.emit()
