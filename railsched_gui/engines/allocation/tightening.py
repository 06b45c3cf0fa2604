"""Min-max by ceilings: ask for a sharing below the present worst value until there is none.

Guarantee: exact, because a better sharing exists exactly when that ceiling can be met.
Complexity: a few single steps, which are worth watching, then one attempt for each halving of
the distinct values.
Source: Martin-Vega 1975, sections 5.3 and 5.4.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from math import inf

from railsched_gui.engines.common.budget import Stop
from railsched_gui.model.work.allocation import Crews, Obstacle, Round, Sharing
from railsched_gui.model.work.allocation.wording import NoAllocation

Attempt = Callable[[float], Sharing | Obstacle]

_SINGLE_STEPS = 12
_CELLS_FOR_SINGLE_STEPS = 1000


def with_best(rounds: list[Round], change: Callable[[Sharing], Sharing]) -> list[Round]:
    """Change the last sharing, in the round that found it and in the one that proves it."""
    best = rounds[-1].sharing
    changed = change(best) if rounds[-1].obstacle else best
    return [each._replace(sharing=changed) if each.sharing is best else each for each in rounds]


def tighten(crews: Crews, values: Iterable[float], attempt: Attempt, stop: Stop) -> list[Round]:
    """`attempt` keeps every cell strictly below a ceiling. Unless stopped, the last round fails."""
    first = attempt(inf)
    if isinstance(first, Obstacle):
        raise NoAllocation(crews, first)
    ceilings = sorted(set(values))
    rounds = [Round(None, first)]
    single_steps = _SINGLE_STEPS if sum(map(len, first.crews)) <= _CELLS_FOR_SINGLE_STEPS else 0
    failed, obstacle = -1, None
    while not stop():
        best = rounds[-1].sharing
        reached = bisect_left(ceilings, best.value)
        if reached == failed:
            return [*rounds, Round(best.value, best, obstacle)]
        tried = reached if len(rounds) <= single_steps else (failed + reached + 1) // 2
        answer = attempt(ceilings[tried])
        if isinstance(answer, Obstacle):
            failed, obstacle = tried, answer
        else:
            rounds.append(Round(ceilings[tried], answer))
    return rounds


def sharing_of(crews: Sequence[Sequence[int]], levels: Sequence[Sequence[float | None]]) -> Sharing:
    """Finds the worst cell: the first of the highest level."""
    cells = (
        (-level, row, column)
        for row, own in enumerate(levels)
        for column, level in enumerate(own)
        if level is not None
    )
    value, row, column = min(cells)
    return Sharing(tuple(map(tuple, crews)), tuple(map(tuple, levels)), -value, (row, column))
