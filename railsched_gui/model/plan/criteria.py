"""What each objective asks for: an ordered list of criteria, each among the ties of those before.

Scores, bounds, their wording and the optimiser's goals all follow from these entries.
"""

from typing import Any, NamedTuple

from railsched_gui.model.settings import Objective

MORE, LESS = 1, -1


class Criterion(NamedTuple):
    """One figure of a plan, and the direction in which it is better.

    `figure` names its field in `Figures` and in `Bounds`. It is the sum over the delivered cars,
    each counted by its importance, of `each`, of `if_on_time`, of `per_minute` for every minute in
    transit and of `per_minute_late`; unless it is the `worst` of their arrivals less their due
    times. `words` follow an amount of it, and `title` opens a sentence about one in minutes.
    """

    figure: str
    direction: int
    words: str = ""
    title: str = ""
    each: int = 0
    if_on_time: int = 0
    per_minute: int = 0
    per_minute_late: int = 0
    worst: bool = False

    @property
    def counts_cars(self) -> bool:
        """Otherwise it is in minutes."""
        return bool(self.each or self.if_on_time)

    def of_car(self, arrive: Any, since: Any, due: Any) -> Any:
        """What one delivered car contributes. Takes numbers, or arrays of them."""
        if self.worst:
            return arrive - due
        added = self.each + self.if_on_time * (arrive <= due) + self.per_minute * (arrive - since)
        return added + self.per_minute_late * (arrive > due) * (arrive - due)

    def score(self, value: int | None) -> float:
        """Larger is better. A worst lateness of None, when no car has one, beats any other."""
        return float("inf") if value is None else self.direction * value

    def combined(self, one: int | None, other: int | None) -> int | None:
        """The figure of two sets of cars together."""
        known = [value for value in (one, other) if value is not None]
        return max(known, default=None) if self.worst else sum(known)


ON_TIME = Criterion("on_time", MORE, "on time", if_on_time=1)
DELIVERED = Criterion("delivered", MORE, "delivered", each=1)
TRANSIT = Criterion("transit_min", LESS, "in transit", "Total transit", per_minute=1)
TARDINESS = Criterion("late_min", LESS, "late in all", "Total lateness", per_minute_late=1)
WORST_LATENESS = Criterion("max_lateness_min", LESS, "late", "The worst lateness", worst=True)

_CRITERIA = {
    Objective.ON_TIME: (ON_TIME, DELIVERED),
    Objective.DELIVERED: (DELIVERED,),
    Objective.TRANSIT: (DELIVERED, TRANSIT),
    Objective.TARDINESS: (DELIVERED, TARDINESS),
    Objective.LATENESS: (DELIVERED, WORST_LATENESS),
}
EVERY_CRITERION = tuple(dict.fromkeys(each for aim in _CRITERIA.values() for each in aim))


def criteria_of(objective: Objective) -> tuple[Criterion, ...]:
    return _CRITERIA[objective]
