"""A day in progress: what has happened, what went wrong and what the dispatcher insists on."""

from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.plan import Part


class DisruptionKind(StrEnum):
    DELAY = "delay"
    CANCEL = "cancel"
    CUT_CAPACITY = "cut capacity"
    CLOSE_TRACK = "close track"
    WITHDRAW = "withdraw"


class Disruption(NamedTuple):
    """`subject` names a train, a track or a job.

    A train is hit from its `visit`-th call at `station` on; `amount` is minutes of delay or the
    capacity left. A track is closed from `start` until `end`.
    """

    kind: DisruptionKind
    subject: str
    station: str = ""
    visit: int = 1
    amount: int = 0
    start: int = 0
    end: int = 0


class OverrideKind(StrEnum):
    PIN = "pin"
    KEEP_OFF = "keep off"
    HOLD = "hold"


class Override(NamedTuple):
    kind: OverrideKind
    job: str
    train: str = ""


class Operations(NamedTuple):
    """`past` is the plan that was in force up to `now`; its legs that left earlier are fixed."""

    now: int | None = None
    past: tuple[Part, ...] = ()
    disruptions: tuple[Disruption, ...] = ()
    overrides: tuple[Override, ...] = ()
