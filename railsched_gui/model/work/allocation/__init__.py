"""A pool of crews shared among sites over periods, or along the arcs of a network."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.work.curves import Curve, Pool, steady, value_at


class Site(NamedTuple):
    """A place that needs crews. Without `max_crews` it can take the whole pool.

    `risk` falls with the crew-periods had, and `traffic` multiplies it period by period.
    `work` crew-periods clear the site; a `penalty` table, by end, replaces weight × periods late.
    """

    name: str
    max_crews: Pool = ()
    opens: int = 0
    risk: Curve = ()
    traffic: Curve = ()
    work: int | None = None
    due: int = 0
    weight: float = 1.0
    penalty: Curve = ()

    def room(self, period: int, pool: Pool) -> int:
        """The most crews that can work here in a period."""
        if period < self.opens:
            return 0
        return min(value_at(self.max_crews or pool, period), value_at(pool, period))

    def risk_in(self, period: int, had: int) -> float:
        traffic = value_at(self.traffic, period) if self.traffic else 1.0
        return _product(traffic, value_at(self.risk, had))

    def penalty_at(self, end: int) -> float:
        if self.penalty:
            return value_at(self.penalty, end)
        return _product(self.weight, max(0, end - self.due))


class Arc(NamedTuple):
    """`risk` falls with the crews sent along the arc."""

    name: str
    start: str = ""
    end: str = ""
    risk: Curve = ()
    max_crews: int | None = None


class Aim(StrEnum):
    RISK = "risk"
    PENALTY = "penalty"
    NETWORK = "network"

    @property
    def figure(self) -> str:
        return "penalty" if self is Aim.PENALTY else "risk"


class PeriodLength(StrEnum):
    DAY = "day"
    TWELVE_HOURS = "12 hours"
    EIGHT_HOURS = "8 hours"
    HOUR = "hour"


class FirstPeriod(NamedTuple):
    """When period 0 begins. The time of day matters only for periods shorter than a day."""

    day: date | None = None
    minute: int = 0


class Crews(NamedTuple):
    """Sites share `pool` for `horizon` periods; arcs carry `sent` crews from source to sink.

    A blank source or sink is the one node that no arc enters, or leaves. `start` and
    `period` only give the periods their names.
    """

    aim: Aim = Aim.RISK
    sites: tuple[Site, ...] = ()
    pool: Pool = steady(4)
    horizon: int = 10
    arcs: tuple[Arc, ...] = ()
    sent: int = 10
    source: str = ""
    sink: str = ""
    start: FirstPeriod = FirstPeriod()
    period: PeriodLength = PeriodLength.DAY

    @property
    def rows(self) -> tuple[Site, ...] | tuple[Arc, ...]:
        """What the aim shares the crews among."""
        return self.arcs if self.aim is Aim.NETWORK else self.sites


class Sharing(NamedTuple):
    """A row per site and a column per period; on a network, a row per arc and one column.

    `levels` holds each cell's risk, or the penalty of clearing the site in that period (None
    once it is clear). `worst` is the (row, column) where `value` is first reached.
    """

    crews: tuple[tuple[int, ...], ...]
    levels: tuple[tuple[float | None, ...], ...]
    value: float
    worst: tuple[int, int]


class Need(NamedTuple):
    """A row must have had `crews` crew-periods by the end of period `by`."""

    row: int
    by: int
    crews: int


class Obstacle(NamedTuple):
    """Why a ceiling cannot be met: `needs` that together exceed what is `available`, or a `floor`,
    the (row, column) whose level never falls below `lowest`.

    On a network, more crews must leave the `nodes` than can reach them.
    """

    needs: tuple[Need, ...] = ()
    available: int = 0
    nodes: tuple[str, ...] = ()
    floor: tuple[int, int] | None = None
    lowest: float = 0.0


class Round(NamedTuple):
    """An attempt to keep every cell below a ceiling; the first has none."""

    below: float | None
    sharing: Sharing
    obstacle: Obstacle | None = None


class Allocation(NamedTuple):
    """The last round repeats the best sharing, with the obstacle to a better one, unless the
    search was stopped. `crews` is the problem as solved; `cyclic` is about its network."""

    crews: Crews
    rows: tuple[str, ...]
    rounds: tuple[Round, ...]
    cyclic: bool = False

    @property
    def best(self) -> Sharing:
        return self.rounds[-1].sharing


def _product(first: float, second: float) -> float:
    """Rounded, so that 3 × 0.1 and 0.3 are one ceiling."""
    return float(f"{first * second:.14g}")
