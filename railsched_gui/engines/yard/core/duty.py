"""When each crew is on duty. With n crews on duty, they are crews 1 to n."""

from railsched_gui.engines.yard.core.problem import Span, YardProblem

FOR_EVER = 2**52


def duty_of(problem: YardProblem) -> list[list[Span]]:
    """For each crew, its unbroken stretches of duty, without overtime."""
    duty: list[list[Span]] = [[] for _ in range(problem.most_crews)]
    last = FOR_EVER if problem.closing is None else problem.closing
    on_duty = 0
    for shift in (shift for shift in problem.pool if shift.at < last):
        for crew in range(on_duty, shift.crews):
            duty[crew].append((shift.at, last))
        for crew in range(shift.crews, on_duty):
            duty[crew][-1] = (duty[crew][-1][0], shift.at)
        on_duty = shift.crews
    return duty


def horizon(problem: YardProblem) -> int:
    """Some best schedule has ended by then: once nothing changes, no crew need idle."""
    fixed = (problem.earliest_end(j) for j, task in enumerate(problem.tasks) if task.is_fixed)
    settled = max(problem.pool[-1].at, *problem.heads, *fixed)
    if problem.closing is not None:
        return max(problem.closing, *problem.heads)
    if problem.links.linked or problem.fixes_crews:
        return settled + problem.total_work
    longest = max(task.duration for task in problem.tasks)
    return settled + (problem.total_work - longest) // problem.pool[-1].crews + longest + 1
