"""Yard tasks on identical crews, and their schedule. Time is in whole periods from 0."""

from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.plan import Proof
from railsched_gui.model.work.curves import Curve, Pool, number_text, steady


class Task(NamedTuple):
    """`duration` is in crew-periods. A `cost` table, by end, replaces weight × periods late."""

    name: str
    duration: int = 1
    release: int = 0
    due: int | None = None
    max_crews: int = 1
    weight: float = 1.0
    cost: Curve = ()


class YardObjective(StrEnum):
    LATENESS = "lateness"
    MAKESPAN = "makespan"
    FLOW = "flow"
    TARDY = "tardy"
    MAX_COST = "max-cost"
    TOTAL_COST = "total-cost"

    @property
    def is_sum(self) -> bool:
        return self in (YardObjective.TARDY, YardObjective.TOTAL_COST)


class YardMethod(StrEnum):
    AUTO = "auto"
    LEAST_SLACK = "least-slack"
    MOST_WORK = "most-work-left"
    WRAP_AROUND = "wrap-around"
    FLOW_TEST = "flow-test"
    ASSIGNMENT = "assignment"
    DROP_LONGEST = "drop-longest"
    OPTIMISER = "optimiser"


class Yard(NamedTuple):
    """`tidy` removes needless interruptions from what the method made.

    With `period_min`, a period is so many minutes and period 0 begins day 1.
    """

    tasks: tuple[Task, ...] = ()
    pool: Pool = steady(2)
    objective: YardObjective = YardObjective.LATENESS
    method: YardMethod = YardMethod.AUTO
    tidy: bool = True
    time_limit: float = 10.0
    period_min: int | None = None


class Spell(NamedTuple):
    """One crew's unbroken work on one task. Crews count from 1."""

    task: str
    crew: int
    start: int
    end: int


class Schedule(NamedTuple):
    """`value` and `bound` are None for lateness when no task is due.

    `targets` holds the period from which each task's slack is counted, where it has one.
    """

    spells: tuple[Spell, ...]
    value: float | None
    bound: float | None
    method: YardMethod
    proof: Proof
    ends: dict[str, int]
    targets: dict[str, int]
    interruptions: int


YARD_OBJECTIVE_LABELS = {
    YardObjective.LATENESS: "Least worst lateness",
    YardObjective.MAKESPAN: "Earliest finish",
    YardObjective.FLOW: "Least longest stay",
    YardObjective.TARDY: "Fewest late tasks",
    YardObjective.MAX_COST: "Least worst cost",
    YardObjective.TOTAL_COST: "Least total cost",
}
FIGURE_NAMES = {
    YardObjective.LATENESS: "worst lateness",
    YardObjective.MAKESPAN: "last end",
    YardObjective.FLOW: "longest stay",
    YardObjective.TARDY: "late tasks",
    YardObjective.MAX_COST: "worst cost",
    YardObjective.TOTAL_COST: "total cost",
}
YARD_METHOD_LABELS = {
    YardMethod.AUTO: "Auto",
    YardMethod.LEAST_SLACK: "Least slack",
    YardMethod.MOST_WORK: "Most work left",
    YardMethod.WRAP_AROUND: "Wrap-around",
    YardMethod.FLOW_TEST: "Flow test",
    YardMethod.ASSIGNMENT: "Assignment",
    YardMethod.DROP_LONGEST: "Drop the longest",
    YardMethod.OPTIMISER: "Optimiser",
}


def headline(objective: YardObjective, value: float | None) -> str:
    if value is None:
        return "No task is due" if objective is YardObjective.LATENESS else "No tasks"
    return f"{FIGURE_NAMES[objective].capitalize()} {number_text(value)}"


def methods_for(objective: YardObjective) -> tuple[YardMethod, ...]:
    rules = (YardMethod.AUTO, YardMethod.LEAST_SLACK, YardMethod.MOST_WORK)
    if objective is YardObjective.TARDY:
        return (*rules, YardMethod.DROP_LONGEST, YardMethod.ASSIGNMENT, YardMethod.OPTIMISER)
    if objective is YardObjective.TOTAL_COST:
        return (*rules, YardMethod.ASSIGNMENT, YardMethod.OPTIMISER)
    return (*rules, YardMethod.WRAP_AROUND, YardMethod.FLOW_TEST)
