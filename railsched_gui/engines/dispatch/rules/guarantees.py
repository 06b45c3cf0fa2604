"""Which rule is proven for which aim, and whether a problem meets the conditions."""

from collections.abc import Callable
from typing import NamedTuple

from railsched_gui.engines.dispatch.rules.lines import Line
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.model.explain.conditions import Failing, Theorem, Unmet
from railsched_gui.model.settings import Method, Objective

_Condition = Callable[[Line], Unmet | None]


class Guarantee(NamedTuple):
    """`conditions` are checked in order, as later ones assume through trains.

    `needs_all` means that the rule must also have delivered every car, on time if that is the aim.
    """

    method: Method
    objective: Objective
    conditions: tuple[_Condition, ...]
    needs_all: bool
    theorem: Theorem

    def obstacle(self, rules: Rules) -> Unmet | None:
        """The first condition that fails."""
        if rules.overridden:
            return Unmet(Failing.OVERRIDDEN)
        if rules.unlike:
            return rules.unlike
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

GUARANTEES = (
    Guarantee(
        Method.CLOSEST_FIRST,
        Objective.DELIVERED,
        _ANY_TRAIN,
        needs_all=False,
        theorem=Theorem.MOST_DELIVERED,
    ),
    Guarantee(
        Method.CLOSEST_FIRST,
        Objective.TRANSIT,
        _IN_STEP,
        needs_all=True,
        theorem=Theorem.LEAST_TRANSIT,
    ),
    Guarantee(
        Method.FARTHEST_FIRST,
        Objective.DELIVERED,
        (*_ORDERED_LINE, lambda x: x.transfers_limited),
        needs_all=True,
        theorem=Theorem.ALL_DELIVERED,
    ),
    Guarantee(
        Method.LATEST_FIRST,
        Objective.LATENESS,
        _IN_STEP,
        needs_all=True,
        theorem=Theorem.LEAST_LATENESS,
    ),
    Guarantee(
        Method.BACKWARD,
        Objective.ON_TIME,
        (*_ANY_TRAIN, lambda x: x.transfers_limited),
        needs_all=True,
        theorem=Theorem.ALL_ON_TIME,
    ),
    Guarantee(
        Method.COLOURING,
        Objective.LATENESS,
        (*_ANY_TRAIN, lambda x: x.not_two_singles, lambda x: x.transfers_allowed),
        needs_all=True,
        theorem=Theorem.TWO_TRAINS,
    ),
)


def guarantee_for(method: Method, objective: Objective) -> Guarantee | None:
    return next((g for g in GUARANTEES if (g.method, g.objective) == (method, objective)), None)
