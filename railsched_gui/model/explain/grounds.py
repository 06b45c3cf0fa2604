"""What is known about how good a plan is. `proofs` puts it into words."""

from typing import NamedTuple

from railsched_gui.model.explain.conditions import Theorem, Unmet
from railsched_gui.model.plan import Bounds, Figures
from railsched_gui.model.scenario import Station
from railsched_gui.model.settings import Method, Objective


class VirtualStation(Station):
    """Stands for being aboard a train when the rest of a day is planned. No proof names it."""

    __slots__ = ()


class Overload(NamedTuple):
    """`cars` need the track from `start` to `end`, where their trains hold `room`.

    `train` is the first of those trains in the test of ready times, the last in that of due
    times. At least `lost` cars must be given up, counting the other tracks too.
    """

    start: str
    end: str
    train: str
    cars: int
    room: int
    lost: int


class Ceiling(NamedTuple):
    """`alone` cars could manage on an empty railway; the overloads rule out some of them.

    `not_all` is set when no one track is overloaded and yet they cannot all be delivered.
    """

    alone: int
    overloads: tuple[Overload, ...]
    not_all: bool = False

    @property
    def cars(self) -> int:
        return self.alone - self.not_all - sum(overload.lost for overload in self.overloads)


class LineTest(NamedTuple):
    """What Theorems 4.4 (`ready`) and 4.5 (`due`) find on the line from `start` to `end`."""

    start: str
    end: str
    ready: Overload | None
    due: Overload | None


class Grounds(NamedTuple):
    """A plan is proven by a `theorem`, by the optimiser's search or else by simple bounds.

    `unmet` is why `rule` has no guarantee. The ceilings are those of the aim's counts that fall
    short of all the cars. `search` is None unless the verdict is the optimiser's.
    """

    objective: Objective
    figures: Figures
    bounds: Bounds
    optimal: bool
    theorem: Theorem | None = None
    rule: Method = Method.AUTO
    unmet: Unmet | None = None
    on_time: Ceiling | None = None
    delivered: Ceiling | None = None
    tests: tuple[LineTest, ...] = ()
    search: str | None = None
    virtual: frozenset[str] = frozenset()


class Given(NamedTuple):
    """What a plan for the rest of a day takes as settled. `now` is 0 before the day has begun."""

    now: int
    pins: bool
    overrides: bool
    withdrawals: bool
    priorities: bool
    settled_cars: int
    parked_at: tuple[str, ...] = ()
