"""Fill one crew after another; what overruns the end starts at once on the next crew.

Guarantee: the earliest finish when all tasks are released together on a steady pool, with fewer
interruptions than there are crews.
Complexity: O(n).
Source: R. McNaughton's algorithm, as given in Martin-Vega 1975, section 2.10.2.
"""

from collections.abc import Iterable, Sequence

from railsched_gui.engines.yard.core.problem import Runs, YardProblem, extend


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


def wrap_shortest(problem: YardProblem, runs: Runs, pieces: Sequence[int], start: int) -> int:
    """Add whole pieces in the least time from `start` on; when they end."""
    works = [problem.work[piece] for piece in pieces]
    end = start + max([-(-sum(works) // problem.most_crews), *works])
    wrap(runs, zip(pieces, works, strict=True), start, end)
    return end


def wrap_around(problem: YardProblem) -> Runs:
    runs: Runs = [[] for _ in problem.work]
    wrap_shortest(problem, runs, range(len(runs)), problem.opening)
    return runs
