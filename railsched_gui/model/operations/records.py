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
    CUT_TONNAGE = "cut tonnage"


class Disruption(NamedTuple):
    """`subject` names a train or a job.

    A train is hit as it leaves its `visit`-th call at `station`, or already on the way there if
    `arriving`; without a station, from its first call. `amount` is minutes of delay or the
    capacity left, and `weight_t` the tonnage left.

    The track between `station` and `onward` is closed from `start` until `end`. Trains that left
    before the closure was `reported` can no longer be held at a call. The times of the trains in
    `allowed_for`, which set out the day before, already allow for it.
    """

    kind: DisruptionKind
    subject: str = ""
    station: str = ""
    visit: int = 1
    arriving: bool = False
    amount: int = 0
    onward: str = ""
    start: int = 0
    end: int = 0
    reported: int = 0
    weight_t: float = 0.0
    allowed_for: tuple[str, ...] = ()


TRAIN_DISRUPTIONS = frozenset(
    {
        DisruptionKind.DELAY,
        DisruptionKind.CANCEL,
        DisruptionKind.CUT_CAPACITY,
        DisruptionKind.CUT_TONNAGE,
    }
)


class OverrideKind(StrEnum):
    PIN = "pin"
    KEEP_OFF = "keep off"
    HOLD = "hold"


class Override(NamedTuple):
    kind: OverrideKind
    job: str
    train: str = ""


class Operations(NamedTuple):
    """`past` is the plan that was in force up to `now`; its legs that left earlier are fixed.

    A day that took over cars on their way was `opened_at` a time, and now is never before it.
    """

    now: int | None = None
    past: tuple[Part, ...] = ()
    disruptions: tuple[Disruption, ...] = ()
    overrides: tuple[Override, ...] = ()
    opened_at: int | None = None


class Orders(NamedTuple):
    """All that has been said about one job. It applies to the rides that are still to come."""

    via: str | None = None
    avoid: frozenset[str] = frozenset()
    held: bool = False
    withdrawn: bool = False


def orders_by_job(operations: Operations) -> dict[str, Orders]:
    orders: dict[str, Orders] = {}
    for override in operations.overrides:
        given = orders.get(override.job, Orders())
        if override.kind is OverrideKind.PIN:
            orders[override.job] = given._replace(via=override.train)
        elif override.kind is OverrideKind.KEEP_OFF:
            orders[override.job] = given._replace(avoid=given.avoid | {override.train})
        else:
            orders[override.job] = given._replace(held=True)
    for disruption in operations.disruptions:
        if disruption.kind is DisruptionKind.WITHDRAW:
            job = disruption.subject
            orders[job] = orders.get(job, Orders())._replace(withdrawn=True)
    return orders
