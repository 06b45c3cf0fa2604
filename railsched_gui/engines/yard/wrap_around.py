"""Fill one crew after another; what overruns the end starts at once on the next crew.

Guarantee: the earliest finish when all tasks are released together on a steady pool, with fewer
interruptions than there are crews.
Complexity: O(n).
Source: R. McNaughton's algorithm, as given in Martin-Vega 1975, section 2.10.2.
"""

from collections.abc import Iterable

from railsched_gui.engines.yard.problem import Runs, YardProblem, extend


def wrap(runs: Runs, amounts: Iterable[tuple[int, int]], start: int, end: int) -> None:
    """Add (piece, amount) pairs to `runs`, none longer than the periods from start to end."""
    at = start
    for piece, amount in amounts:
        if amount == end - start:
            extend(runs[piece], start, end)
            continue
        if at + amount > end:
            extend(runs[piece], start, start + at + amount - end)
        extend(runs[piece], at, min(end, at + amount))
        at = start + (at - start + amount) % (end - start)


def wrap_around(problem: YardProblem) -> Runs:
    length = max(-(-problem.total_work // problem.most_crews), *problem.work)
    runs: Runs = [[] for _ in problem.work]
    wrap(runs, enumerate(problem.work), problem.release[0], problem.release[0] + length)
    return runs
