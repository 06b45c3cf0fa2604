"""Yard tasks on identical crews, and their schedule. Time is in whole periods from 0."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.plan import Proof
from railsched_gui.model.work.curves import Curve, Pool, steady


class Task(NamedTuple):
    """`duration` is in crew-periods; with none, the task is a milestone and takes no crew.

    A `cost` table, by end, replaces weight × periods late. The tasks named in `after` must end
    before this one starts. With `fixed_start`, one crew does it from then on without a break.
    """

    name: str
    duration: int = 1
    release: int = 0
    due: int | None = None
    max_crews: int = 1
    weight: float = 1.0
    cost: Curve = ()
    after: tuple[str, ...] = ()
    fixed_start: int | None = None
    fixed_crew: int | None = None

    @property
    def is_fixed(self) -> bool:
        return self.fixed_start is not None or self.fixed_crew is not None


class YardObjective(StrEnum):
    LATENESS = "lateness"
    MAKESPAN = "makespan"
    FLOW = "flow"
    TARDY = "tardy"
    MAX_COST = "max-cost"
    TOTAL_COST = "total-cost"
    TOTAL_FLOW = "total-flow"

    @property
    def is_sum(self) -> bool:
        return self in (YardObjective.TARDY, YardObjective.TOTAL_COST, YardObjective.TOTAL_FLOW)

    @property
    def is_cost(self) -> bool:
        return self in (YardObjective.MAX_COST, YardObjective.TOTAL_COST)


class YardMethod(StrEnum):
    AUTO = "auto"
    LEAST_SLACK = "least-slack"
    MOST_WORK = "most-work-left"
    WRAP_AROUND = "wrap-around"
    FLOW_TEST = "flow-test"
    ASSIGNMENT = "assignment"
    DROP_LONGEST = "drop-longest"
    OPTIMISER = "optimiser"
    SHORTEST_FIRST = "shortest-first"
    LEAST_RATIO = "least-ratio"
    LEAST_WORK = "least-work-left"
    BEST_SUBTREE = "best-subtree"
    EARLIEST_DUE = "earliest-due"
    DROP_WHEN_LATE = "drop-when-late"
    CHEAPEST_LAST = "cheapest-last"
    LONGEST_CHAIN = "longest-chain"


class Yard(NamedTuple):
    """`tidy` removes needless interruptions from what the method made.

    With `period_min`, a period is so many minutes and period 0 begins day 1, which may have a
    `start_date`. Without `interruptions`, one crew does each task from start to end.
    """

    tasks: tuple[Task, ...] = ()
    pool: Pool = steady(2)
    objective: YardObjective = YardObjective.LATENESS
    method: YardMethod = YardMethod.AUTO
    tidy: bool = True
    time_limit: float = 10.0
    period_min: int | None = None
    interruptions: bool = True
    start_date: date | None = None


class Spell(NamedTuple):
    """One crew's unbroken work on one task. Crews count from 1."""

    task: str
    crew: int
    start: int
    end: int


class Schedule(NamedTuple):
    """`value` and `bound` are None for lateness when no task is due.

    `targets` holds the period from which each task's slack is counted, where it has one.
    `order` has the tasks as a rule listed them, if the method was such a rule.
    """

    spells: tuple[Spell, ...]
    value: float | None
    bound: float | None
    method: YardMethod
    proof: Proof
    ends: dict[str, int]
    targets: dict[str, int]
    interruptions: int
    order: tuple[str, ...] = ()


YARD_OBJECTIVE_LABELS = {
    YardObjective.LATENESS: "Least worst lateness",
    YardObjective.MAKESPAN: "Earliest finish",
    YardObjective.FLOW: "Least longest stay",
    YardObjective.TARDY: "Fewest late tasks",
    YardObjective.MAX_COST: "Least worst cost",
    YardObjective.TOTAL_COST: "Least total cost",
    YardObjective.TOTAL_FLOW: "Least total stay",
}
FIGURE_NAMES = {
    YardObjective.LATENESS: "worst lateness",
    YardObjective.MAKESPAN: "last end",
    YardObjective.FLOW: "longest stay",
    YardObjective.TARDY: "late tasks",
    YardObjective.MAX_COST: "worst cost",
    YardObjective.TOTAL_COST: "total cost",
    YardObjective.TOTAL_FLOW: "total stay",
}
YARD_METHOD_LABELS = {
    YardMethod.AUTO: "Auto",
    YardMethod.LEAST_SLACK: "Least slack",
    YardMethod.MOST_WORK: "Most work left",
    YardMethod.WRAP_AROUND: "Wrap-around",
    YardMethod.FLOW_TEST: "Flow test",
    YardMethod.ASSIGNMENT: "Assignment",
    YardMethod.DROP_LONGEST: "Drop the longest",
    YardMethod.SHORTEST_FIRST: "Shortest first",
    YardMethod.LEAST_RATIO: "Least ratio",
    YardMethod.LEAST_WORK: "Least work left",
    YardMethod.BEST_SUBTREE: "Best subtree",
    YardMethod.EARLIEST_DUE: "Earliest due first",
    YardMethod.DROP_WHEN_LATE: "Drop when late",
    YardMethod.CHEAPEST_LAST: "Cheapest last",
    YardMethod.LONGEST_CHAIN: "Longest chain first",
    YardMethod.OPTIMISER: "Optimiser",
}


_BY_CEILING = (YardMethod.WRAP_AROUND, YardMethod.FLOW_TEST)
_METHODS = {
    YardObjective.LATENESS: (*_BY_CEILING, YardMethod.EARLIEST_DUE, YardMethod.CHEAPEST_LAST),
    YardObjective.MAKESPAN: (*_BY_CEILING, YardMethod.LONGEST_CHAIN),
    YardObjective.FLOW: (*_BY_CEILING, YardMethod.LONGEST_CHAIN),
    YardObjective.MAX_COST: (*_BY_CEILING, YardMethod.CHEAPEST_LAST),
    YardObjective.TARDY: (
        YardMethod.DROP_LONGEST,
        YardMethod.ASSIGNMENT,
        YardMethod.DROP_WHEN_LATE,
    ),
    YardObjective.TOTAL_COST: (YardMethod.ASSIGNMENT,),
    YardObjective.TOTAL_FLOW: (
        YardMethod.SHORTEST_FIRST,
        YardMethod.LEAST_RATIO,
        YardMethod.LEAST_WORK,
        YardMethod.BEST_SUBTREE,
        YardMethod.ASSIGNMENT,
    ),
}


def methods_for(objective: YardObjective) -> tuple[YardMethod, ...]:
    """Those that serve an objective in some yard; `Conditions.offered` knows about this yard."""
    rules = (YardMethod.AUTO, YardMethod.LEAST_SLACK, YardMethod.MOST_WORK)
    return (*rules, *_METHODS[objective], YardMethod.OPTIMISER)
