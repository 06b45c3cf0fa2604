"""Whom a change helps and whom it harms, from the plans before and after."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from railsched_gui.model.base.wording import count, listing, natural_keys
from railsched_gui.model.plan import Part, Status
from railsched_gui.model.plan.criteria import TRANSIT, criteria_of
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.settings import Objective

_MOST_NAMED = 4


class Fate(NamedTuple):
    """How much better one job fares: cars on time, cars delivered and minutes saved.

    The minutes are those of lateness or, where that is the aim, of transit, summed over the cars.
    """

    job: str
    on_time: int
    delivered: int
    minutes: int

    @property
    def is_harmed(self) -> bool:
        return self.on_time < 0 or self.delivered < 0 or self[1:] < (0, 0, 0)

    def __str__(self) -> str:
        if self.delivered < 0:
            return f"{self.job} ({count(-self.delivered, 'car')} no longer delivered)"
        if self.on_time < 0:
            return f"{self.job} ({count(-self.on_time, 'car')} no longer on time)"
        return f"{self.job} (later)" if self.is_harmed else self.job


class Effect(NamedTuple):
    """Each in order of size. Jobs that fare the same are in neither."""

    helped: tuple[Fate, ...] = ()
    harmed: tuple[Fate, ...] = ()

    @property
    def no_longer_on_time(self) -> int:
        return sum(max(0, -fate.on_time) for fate in self.harmed)

    @property
    def no_longer_delivered(self) -> int:
        return sum(max(0, -fate.delivered) for fate in self.harmed)

    def helps(self, job: str) -> bool:
        return any(fate.job == job for fate in self.helped)

    def __str__(self) -> str:
        helped, harmed = (listing(list(map(str, fates)), _MOST_NAMED) for fates in self)
        return f"Helps {helped}. " * bool(helped) + f"Harms {harmed or 'no job'}."


def effect_of(
    scenario: Scenario, objective: Objective, before: Iterable[Part], after: Iterable[Part]
) -> Effect:
    """The scenario is written out."""
    old, new, by_transit = set(before), set(after), TRANSIT in criteria_of(objective)
    sums: dict[str, list[int]] = defaultdict(lambda: [0, 0, 0])
    for sign, parts in ((-1, old - new), (1, new - old)):
        for part in (part for part in parts if part.delivered):
            job, arrive, row = scenario.job_named[part.job], part.rides[-1].arrive, sums[part.job]
            since = job.ready if by_transit else arrive if job.due is None else job.due
            row[0] += sign * part.cars * (part.status is Status.ON_TIME)
            row[1] += sign * part.cars
            row[2] -= sign * part.cars * max(0, arrive - since)
    keys = dict(zip(sums, natural_keys(list(sums)), strict=True))
    fates = sorted(
        (Fate(job, *row) for job, row in sums.items() if any(row)),
        key=lambda fate: (-abs(fate.on_time), -abs(fate.delivered), keys[fate.job]),
    )
    return Effect(
        tuple(fate for fate in fates if not fate.is_harmed),
        tuple(fate for fate in fates if fate.is_harmed),
    )
