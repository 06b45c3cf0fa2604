"""Things that one pane asks the timeline and the map to point out."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from railsched_gui.model.plan import Ride
from railsched_gui.model.scenario import Scenario, Train


class Tone(Enum):
    """Whether something is good or bad news; the theme gives each a colour."""

    PLAIN = auto()
    GOOD = auto()
    WARNING = auto()
    BAD = auto()


class RideMark(NamedTuple):
    """A stretch of one train on the timeline, and the line that it would take `instead`."""

    ride: Ride
    tone: Tone
    label: str = ""
    instead: Train | None = None


def new_line(running: Scenario, train: Train, tone: Tone, label: str = "") -> RideMark:
    """A train as it would run, over its line in the `running` scenario if it has one."""
    first, *_, last = running.train_named.get(train.name, train).calls
    ride = Ride(train.name, first.station, first.depart or 0, last.station, last.arrive or 0)
    return RideMark(ride, tone, label, train)


class TrackMark(NamedTuple):
    """One direction of a track on the map."""

    start: str
    end: str
    tone: Tone
    label: str = ""


class Marks(QObject):
    """What each pane wants pointed out at present."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._by_owner: dict[str, tuple[RideMark | TrackMark, ...]] = {}

    def show(self, owner: str, marks: Iterable[RideMark | TrackMark]) -> None:
        """Replace the marks that `owner` set before."""
        shown = tuple(marks)
        if shown != self._by_owner.get(owner, ()):
            self._by_owner[owner] = shown
            self.changed.emit()

    @property
    def rides(self) -> list[RideMark]:
        return [m for marks in self._by_owner.values() for m in marks if isinstance(m, RideMark)]

    @property
    def tracks(self) -> list[TrackMark]:
        return [m for marks in self._by_owner.values() for m in marks if isinstance(m, TrackMark)]
