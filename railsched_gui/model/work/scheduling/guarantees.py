"""What each yard method needs, to run at all and to be proven best.

Source: Martin-Vega 1975; each guarantee names its section.
"""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from railsched_gui.model.work.yard import Yard, YardMethod, YardObjective, methods_for


class Condition(Enum):
    """Each value says how the condition fails."""

    OFFERED = "it does not serve this objective"
    OBJECTIVE = "it is made for another objective"
    STEADY = "the number of crews varies"
    TOGETHER = "the tasks are not all released together"
    ONE_DUE = "the tasks are not all due together"
    UNIT = "{} takes more than one period"
    EVERY_PERIOD = "with so much work, tied tasks take turns of {:,} periods rather than one"


class Unmet(NamedTuple):
    """A condition that fails, with the task or number that shows it."""

    condition: Condition
    witness: str | int = ""


class Guarantee(NamedTuple):
    """A method is best for these objectives if all the conditions hold."""

    objectives: tuple[YardObjective, ...]
    conditions: tuple[Condition, ...]
    theorem: str


# In the order in which auto tries them.
GUARANTEES = {
    YardMethod.WRAP_AROUND: Guarantee(
        (YardObjective.MAKESPAN,),
        (Condition.STEADY, Condition.TOGETHER),
        "All tasks are released together and the number of crews never changes. The work then "
        "fits in the longest task's time or in an even share for each crew, whichever is more, "
        "and cannot fit in less (McNaughton's algorithm, section 2.10.2).",
    ),
    YardMethod.MOST_WORK: Guarantee(
        (YardObjective.MAKESPAN,),
        (Condition.STEADY,),
        "The number of crews never changes. Working on the tasks with the most work left then "
        "gives the earliest finish, whatever the releases (Rule 3.2).",
    ),
    YardMethod.LEAST_SLACK: Guarantee(
        (YardObjective.LATENESS, YardObjective.FLOW, YardObjective.MAKESPAN),
        (Condition.STEADY, Condition.TOGETHER),
        "All tasks are released together and the number of crews never changes. Working on the "
        "tasks with the least slack then gives the least worst lateness (Rule 3.1).",
    ),
    YardMethod.DROP_LONGEST: Guarantee(
        (YardObjective.TARDY,),
        (Condition.STEADY, Condition.TOGETHER, Condition.ONE_DUE),
        "All tasks are released together and due together, and the number of crews never changes. "
        "Dropping the longest until the rest fit then leaves the fewest late (section 3.5.2).",
    ),
    YardMethod.ASSIGNMENT: Guarantee(
        (YardObjective.TARDY, YardObjective.TOTAL_COST),
        (Condition.UNIT,),
        "Every task takes one period, so the best schedule is the cheapest assignment of tasks to "
        "periods (section 3.5.1), and that problem was solved to the end.",
    ),
}
RANKING_RULES = (YardMethod.LEAST_SLACK, YardMethod.MOST_WORK)


def refusal(yard: Yard, method: YardMethod) -> Unmet | None:
    """Why a method cannot run; the ranking rules run on anything."""
    if method not in methods_for(yard.objective):
        return Unmet(Condition.OFFERED)
    return None if method in RANKING_RULES or method not in GUARANTEES else unmet(yard, method)


def unmet(yard: Yard, method: YardMethod) -> Unmet | None:
    """The first condition of a method's guarantee that fails, if any does."""
    guarantee, failures = GUARANTEES[method], dict(_failures(yard))
    # The longest stay is the last end in disguise only when all stays begin together.
    disguised = yard.objective is YardObjective.FLOW and Condition.TOGETHER not in failures
    if (YardObjective.MAKESPAN if disguised else yard.objective) not in guarantee.objectives:
        return Unmet(Condition.OBJECTIVE)
    return next((Unmet(c, failures[c]) for c in guarantee.conditions if c in failures), None)


def _failures(yard: Yard) -> Iterator[Unmet]:
    if yard.pool[0].at or len({shift.crews for shift in yard.pool}) > 1:
        yield Unmet(Condition.STEADY)
    if len({task.release for task in yard.tasks}) > 1:
        yield Unmet(Condition.TOGETHER)
    if len({task.due for task in yard.tasks} - {None}) > 1:
        yield Unmet(Condition.ONE_DUE)
    if longer := [task.name for task in yard.tasks if task.duration > 1]:
        yield Unmet(Condition.UNIT, min(longer))
