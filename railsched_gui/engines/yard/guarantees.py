"""What each method needs, to run at all and to be proven best, in the user's words."""

from collections.abc import Iterator

from railsched_gui.engines.yard.least_slack import turn_length
from railsched_gui.engines.yard.problem import YardProblem
from railsched_gui.model.work.yard import YardMethod, YardObjective, methods_for

_THEOREMS = {
    YardMethod.LEAST_SLACK: (
        "All tasks are released together and the number of crews never changes. Working on the "
        "tasks with the least slack then gives the least worst lateness (Rule 3.1)."
    ),
    YardMethod.MOST_WORK: (
        "The number of crews never changes. Working on the tasks with the most work left then "
        "gives the earliest finish, whatever the releases (Rule 3.2)."
    ),
    YardMethod.WRAP_AROUND: (
        "All tasks are released together and the number of crews never changes. The work then "
        "fits in the longest task's time or in an even share for each crew, whichever is more, "
        "and cannot fit in less (McNaughton's algorithm, section 2.10.2)."
    ),
    YardMethod.DROP_LONGEST: (
        "All tasks are released together and due together, and the number of crews never changes. "
        "Dropping the longest until the rest fit then leaves the fewest late (section 3.5.2)."
    ),
    YardMethod.ASSIGNMENT: (
        "Every task takes one period, so the best schedule is the cheapest assignment of tasks to "
        "periods (section 3.5.1), and that problem was solved to the end."
    ),
}
_RULES = (YardMethod.LEAST_SLACK, YardMethod.MOST_WORK)


def theorem(method: YardMethod) -> str:
    return f"{_THEOREMS[method]} Source: Martin-Vega, 1975."


def chosen_method(problem: YardProblem) -> YardMethod:
    special = (
        YardMethod.WRAP_AROUND,
        YardMethod.MOST_WORK,
        YardMethod.LEAST_SLACK,
        YardMethod.DROP_LONGEST,
        YardMethod.ASSIGNMENT,
    )
    general = YardMethod.OPTIMISER if problem.objective.is_sum else YardMethod.FLOW_TEST
    return next((method for method in special if not unmet(problem, method)), general)


def refusal(problem: YardProblem, method: YardMethod) -> str:
    """Why a method cannot run; the two rules run on anything."""
    if method not in methods_for(problem.objective):
        return "it does not serve this objective"
    return "" if method in _RULES or method not in _THEOREMS else unmet(problem, method)


def unmet(problem: YardProblem, method: YardMethod) -> str:
    """The first condition of a method's guarantee that fails, if any does."""
    return next(_failures(problem, method), "")


def _failures(problem: YardProblem, method: YardMethod) -> Iterator[str]:
    if not _serves(problem, method):
        yield "it is made for another objective"
    if method is YardMethod.ASSIGNMENT:
        if longer := next((task for task in problem.tasks if task.duration > 1), None):
            yield f"{longer.name} takes more than one period"
        return
    if not problem.steady:
        yield "the number of crews varies"
    if method is not YardMethod.MOST_WORK and not problem.released_together:
        yield "the tasks are not all released together"
    if method is YardMethod.DROP_LONGEST and len({t.due for t in problem.tasks} - {None}) > 1:
        yield "the tasks are not all due together"
    if method in _RULES and (turn := turn_length(problem)) > 1:
        yield f"with so much work, tied tasks take turns of {turn:,} periods rather than one"


def _serves(problem: YardProblem, method: YardMethod) -> bool:
    objective = problem.objective
    if method is YardMethod.ASSIGNMENT:
        return objective.is_sum
    if method is YardMethod.DROP_LONGEST:
        return objective is YardObjective.TARDY
    if method is YardMethod.LEAST_SLACK:
        return objective in (YardObjective.LATENESS, YardObjective.FLOW, YardObjective.MAKESPAN)
    # The longest stay is the last end in disguise only when all stays begin together.
    return objective is YardObjective.MAKESPAN or (
        objective is YardObjective.FLOW and problem.released_together
    )
