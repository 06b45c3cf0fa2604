"""What each yard method needs, to run at all and to be proven best.

Source: Martin-Vega 1975; each guarantee names its section.
"""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from railsched_gui.model.work.scheduling.precedence import Precedence
from railsched_gui.model.work.scheduling.shifts import closing, opening
from railsched_gui.model.work.yard import Yard, YardMethod, YardObjective, methods_for


class Condition(Enum):
    """Each value says how the condition fails."""

    OFFERED = "it does not serve this objective"
    OBJECTIVE = "it is made for another objective"
    STEADY = "the number of crews varies"
    TOGETHER = "the tasks are not all released together"
    ONE_DUE = "the tasks are not all due together"
    UNIT = "{} takes more than one period"
    WORK = "{} is a milestone"
    INTERRUPTIONS = "tasks may not be interrupted"
    INDEPENDENT = "{} waits for another task"
    NOTHING_FIXED = "the start or crew of {} is fixed"
    ONE_CREW = "there is more than one crew"
    UNSHARED = "several crews can share {}"
    ONE_WEIGHT = "the tasks differ in weight"
    FOREST = "the tasks linked with {} both branch and join"
    ONE_SUCCESSOR = "more than one task waits for {}"
    EVERY_PERIOD = "with so much work, tied tasks take turns of {:,} periods rather than one"


class Unmet(NamedTuple):
    """A condition that fails, with the task or number that shows it."""

    condition: Condition
    witness: str | int = ""

    @property
    def text(self) -> str:
        return str(self.condition.value).format(self.witness)


class Guarantee(NamedTuple):
    """A method is best for these objectives if all the conditions hold.

    A priority rule still runs where only those in `needs` do; any other method needs them all.
    """

    objectives: tuple[YardObjective, ...]
    conditions: tuple[Condition, ...]
    theorem: str
    needs: tuple[Condition, ...] | None = None


_FREE = (Condition.INTERRUPTIONS, Condition.INDEPENDENT, Condition.NOTHING_FIXED)
_ALL_READY = (Condition.NOTHING_FIXED, Condition.STEADY, Condition.TOGETHER)
_ONE_CREW = (Condition.ONE_CREW, *_ALL_READY)
_ALONE = "There is one crew, and all tasks are released together. "

# In the order in which auto tries them.
GUARANTEES = {
    YardMethod.WRAP_AROUND: Guarantee(
        (YardObjective.MAKESPAN,),
        (*_FREE, Condition.STEADY, Condition.TOGETHER),
        "All tasks are released together and the number of crews never changes. The work then "
        "fits in the longest task's time or in an even share for each crew, whichever is more, "
        "and cannot fit in less (McNaughton's algorithm, section 2.10.2).",
    ),
    YardMethod.MOST_WORK: Guarantee(
        (YardObjective.MAKESPAN,),
        (*_FREE, Condition.STEADY),
        "The number of crews never changes. Working on the tasks with the most work left then "
        "gives the earliest finish, whatever the releases (Rule 3.2).",
        _FREE,
    ),
    YardMethod.LEAST_SLACK: Guarantee(
        (YardObjective.LATENESS, YardObjective.FLOW, YardObjective.MAKESPAN),
        (*_FREE, Condition.STEADY, Condition.TOGETHER),
        "All tasks are released together and the number of crews never changes. Working on the "
        "tasks with the least slack then gives the least worst lateness (Rule 3.1).",
        _FREE,
    ),
    YardMethod.DROP_LONGEST: Guarantee(
        (YardObjective.TARDY,),
        (*_FREE, Condition.STEADY, Condition.TOGETHER, Condition.ONE_DUE),
        "All tasks are released together and due together, and the number of crews never changes. "
        "Dropping the longest until the rest fit then leaves the fewest late (section 3.5.2).",
    ),
    YardMethod.SHORTEST_FIRST: Guarantee(
        (YardObjective.TOTAL_FLOW,),
        (Condition.INDEPENDENT, *_ALL_READY, Condition.ONE_WEIGHT, Condition.UNSHARED),
        "All tasks are released together and weigh the same, each takes one crew, and the number "
        "of crews never changes. Starting the shortest task first then gives the least total "
        "stay, and no interruption can better it (section 2.10.1).",
        (),
    ),
    YardMethod.LEAST_RATIO: Guarantee(
        (YardObjective.TOTAL_FLOW,),
        (Condition.INDEPENDENT, *_ONE_CREW),
        f"{_ALONE}Taking the least duration ÷ weight first then gives the least total stay "
        "(Smith's rule, section 2.10.1).",
        (),
    ),
    YardMethod.LEAST_WORK: Guarantee(
        (YardObjective.TOTAL_FLOW,),
        (*_FREE, Condition.ONE_CREW, Condition.STEADY, Condition.ONE_WEIGHT),
        "There is one crew, and the tasks weigh the same and may be interrupted. Working on the "
        "task with the least work left then gives the least total stay, whatever the releases "
        "(section 2.9.2).",
        _FREE,
    ),
    YardMethod.BEST_SUBTREE: Guarantee(
        (YardObjective.TOTAL_FLOW,),
        (*_ONE_CREW, Condition.FOREST),
        f"{_ALONE}The tasks that wait for each other form trees. Taking next the task that leads "
        "the group with the least duration ÷ weight then gives the least total stay (Horn's "
        "algorithm, section 2.7.1).",
    ),
    YardMethod.EARLIEST_DUE: Guarantee(
        (YardObjective.LATENESS,),
        (Condition.INDEPENDENT, *_ONE_CREW),
        f"{_ALONE}Taking the earliest due first then gives the least worst lateness (Jackson's "
        "rule, section 2.10.2).",
        (),
    ),
    YardMethod.DROP_WHEN_LATE: Guarantee(
        (YardObjective.TARDY,),
        (Condition.INDEPENDENT, *_ONE_CREW),
        f"{_ALONE}Going by due time, and dropping the longest task so far whenever one would be "
        "late, then leaves the fewest late (Moore and Hodgson's algorithm, section 2.10.1).",
    ),
    YardMethod.CHEAPEST_LAST: Guarantee(
        (YardObjective.LATENESS, YardObjective.MAX_COST),
        _ONE_CREW,
        f"{_ALONE}Of the tasks that nothing waits for, the one that is cheapest to end last goes "
        "last, and so on back to the start. No order does better (Lawler's algorithm, section "
        "2.7.2).",
    ),
    YardMethod.LONGEST_CHAIN: Guarantee(
        (YardObjective.MAKESPAN,),
        (*_ALL_READY, Condition.UNIT, Condition.WORK, Condition.ONE_SUCCESSOR),
        "All tasks take one period and are released together, at most one waits for each, and the "
        "number of crews never changes. Starting those with the longest chain still to come then "
        "gives the earliest finish (Hu's algorithm, section 2.7.2).",
        (),
    ),
    YardMethod.ASSIGNMENT: Guarantee(
        (YardObjective.TARDY, YardObjective.TOTAL_COST, YardObjective.TOTAL_FLOW),
        (Condition.UNIT, Condition.WORK, Condition.INDEPENDENT, Condition.NOTHING_FIXED),
        "Every task takes one period, so the best schedule is the cheapest assignment of tasks to "
        "periods (section 3.5.1), and that problem was solved to the end.",
    ),
}


class Conditions:
    """Which conditions a sound yard meets, and so what each method can do with it."""

    def __init__(self, yard: Yard) -> None:
        self._objective = yard.objective
        self._failed = {each.condition: each for each in (*_of_crews(yard), *_of_tasks(yard))}
        # The longest stay is the last end in disguise only when all stays begin together.
        disguised = self._objective is YardObjective.FLOW and (
            len({task.release for task in yard.tasks}) == 1
        )
        self._in_effect = YardObjective.MAKESPAN if disguised else self._objective

    def hold(self, *conditions: Condition) -> bool:
        return self._first_failed(conditions) is None

    @property
    def free(self) -> bool:
        """Whether any released task can be taken up and put down by any crew."""
        return self.hold(*_FREE)

    def offered(self) -> tuple[YardMethod, ...]:
        return tuple(each for each in methods_for(self._objective) if not self.refusal(each))

    def refusal(self, method: YardMethod) -> Unmet | None:
        """Why a method cannot run."""
        # The flow test is exact wherever it runs, which leaves the optimiser nothing to do.
        needless = method is YardMethod.OPTIMISER and self.free and not self._objective.is_sum
        if needless or method not in methods_for(self._objective):
            return Unmet(Condition.OFFERED)
        if method not in GUARANTEES:
            return self._first_failed(_FREE) if method is YardMethod.FLOW_TEST else None
        needs = GUARANTEES[method].needs
        return self.unmet(method) if needs is None else self._first_failed(needs)

    def unmet(self, method: YardMethod) -> Unmet | None:
        """The first condition of a method's guarantee that fails, if any does."""
        if self._in_effect not in GUARANTEES[method].objectives:
            return Unmet(Condition.OBJECTIVE)
        return self._first_failed(GUARANTEES[method].conditions)

    def _first_failed(self, conditions: tuple[Condition, ...]) -> Unmet | None:
        return next((self._failed[each] for each in conditions if each in self._failed), None)


def _of_crews(yard: Yard) -> Iterator[Unmet]:
    """Time before the first shift and after the last is not a change in the number of crews."""
    opens, closes = opening(yard.pool), closing(yard.pool)
    on_duty = {s.crews for s in yard.pool if opens <= s.at and (closes is None or s.at < closes)}
    if len(on_duty) > 1:
        yield Unmet(Condition.STEADY)
    if max(on_duty, default=0) > 1:
        yield Unmet(Condition.ONE_CREW)
        shared = [task.name for task in yard.tasks if min(task.max_crews, task.duration) > 1]
        if shared and yard.interruptions:
            yield Unmet(Condition.UNSHARED, min(shared))
    if len({max(task.release, opens) for task in yard.tasks}) > 1:
        yield Unmet(Condition.TOGETHER)
    if not yard.interruptions:
        yield Unmet(Condition.INTERRUPTIONS)


def _of_tasks(yard: Yard) -> Iterator[Unmet]:
    tasks, links = yard.tasks, Precedence(yard.tasks)
    if len({task.due for task in tasks} - {None}) > 1:
        yield Unmet(Condition.ONE_DUE)
    if len({task.weight for task in tasks}) > 1:
        yield Unmet(Condition.ONE_WEIGHT)
    branching = {j for j, following in enumerate(links.following) if len(following) > 1}
    joining = [g for g in links.groups() if any(len(links.before[j]) > 1 for j in g)]
    for condition, against in (
        (Condition.UNIT, [task for task in tasks if task.duration > 1]),
        (Condition.WORK, [task for task in tasks if not task.duration]),
        (Condition.INDEPENDENT, [task for task in tasks if task.after]),
        (Condition.NOTHING_FIXED, [task for task in tasks if task.is_fixed]),
        (Condition.ONE_SUCCESSOR, [tasks[j] for j in branching]),
        (Condition.FOREST, [tasks[j] for group in joining for j in group if j in branching]),
    ):
        if against:
            yield Unmet(condition, min(task.name for task in against))
