"""Which rule is proven for which aim, and whether a problem meets the conditions."""

from collections.abc import Callable
from typing import NamedTuple

from railsched_gui.engines.dispatch.rules.lines import Line
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.model.settings import Method, Objective

_Condition = Callable[[Line], str | None]


class Guarantee(NamedTuple):
    """`conditions` are checked in order, as later ones assume through trains.

    `needs_all` means that the rule must also have delivered every car, on time if that is the aim.
    """

    method: Method
    objective: Objective
    conditions: tuple[_Condition, ...]
    needs_all: bool
    because: str
    theorem: str

    def obstacle(self, rules: Rules) -> str | None:
        """The first condition that fails, in plain words."""
        if rules.overridden:
            return "some cars are under way, pinned or kept off a train"
        split = rules.split
        failures = (check(line) for check in self.conditions for line in split.lines)
        return split.obstacle or next(filter(None, failures), None)


_ORDERED_LINE: tuple[_Condition, ...] = (lambda x: x.kept_together, lambda x: x.not_ordered)
_ANY_TRAIN: tuple[_Condition, ...] = (
    *_ORDERED_LINE,
    lambda x: x.not_through,
    lambda x: x.not_all_ready,
)
_IN_STEP: tuple[_Condition, ...] = (
    *_ANY_TRAIN,
    lambda x: x.not_parallel,
    lambda x: x.transfers_limited,
)
_ANY_TRAIN_TEXT = (
    "The trains keep one order, cover the whole line and call everywhere, every car is ready for "
    "the first train, and no job must stay together."
)
_IN_STEP_TEXT = (
    f"{_ANY_TRAIN_TEXT} The trains also have the same running times, cars may change trains, and "
    "all are delivered."
)

GUARANTEES = (
    Guarantee(
        Method.CLOSEST_FIRST,
        Objective.DELIVERED,
        _ANY_TRAIN,
        needs_all=False,
        because="all cars are ready and trains run end to end",
        theorem=f"{_ANY_TRAIN_TEXT} Closest-first then delivers the most cars (Theorems 4.1 and "
        "4.3), and each of them can be given one train all the way (section 4.3.2).",
    ),
    Guarantee(
        Method.CLOSEST_FIRST,
        Objective.TRANSIT,
        _IN_STEP,
        needs_all=True,
        because="all cars are ready and the trains run in step",
        theorem=f"{_IN_STEP_TEXT} Closest-first then gives the least total transit (Rule 4.1).",
    ),
    Guarantee(
        Method.FARTHEST_FIRST,
        Objective.DELIVERED,
        (*_ORDERED_LINE, lambda x: x.transfers_limited),
        needs_all=True,
        because="every car that a train can carry is delivered",
        theorem="The trains keep one order and call everywhere, cars may change trains, and no "
        "job must stay together. Farthest-first then delivers every car if any plan does "
        "(Rule 4.2, Theorem 4.7).",
    ),
    Guarantee(
        Method.LATEST_FIRST,
        Objective.LATENESS,
        _IN_STEP,
        needs_all=True,
        because="all cars are ready and the trains run in step",
        theorem=f"{_IN_STEP_TEXT} Latest-first then gives the least worst lateness (Theorem 4.6, "
        "Property 4.4).",
    ),
    Guarantee(
        Method.BACKWARD,
        Objective.ON_TIME,
        (*_ANY_TRAIN, lambda x: x.transfers_limited),
        needs_all=True,
        because="every car that a train can carry is on time",
        theorem=f"{_ANY_TRAIN_TEXT} Cars may change trains. Loading backward then meets every due "
        "time if any plan does (Theorem 4.5).",
    ),
    Guarantee(
        Method.COLOURING,
        Objective.LATENESS,
        (*_ANY_TRAIN, lambda x: x.not_two_singles, lambda x: x.transfers_allowed),
        needs_all=True,
        because="overlapping cars must alternate between two trains",
        theorem=f"{_ANY_TRAIN_TEXT} There are two trains of one car each and no transfers. "
        "Colouring then gives the least worst lateness (section 4.5.2).",
    ),
)


def guarantee_for(method: Method, objective: Objective) -> Guarantee | None:
    return next((g for g in GUARANTEES if (g.method, g.objective) == (method, objective)), None)
