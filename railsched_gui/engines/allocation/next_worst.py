"""Once the worst value is settled, lower the next worst, so that no site suffers for nothing.

The highest level not yet tried is asked to fall, while none as high may rise and none lower may
reach it.

Guarantee: the levels, sorted from the worst, only improve. If the attempts do not run out, no level
above `least` can fall without another rising.
Complexity: a maximum flow for each attempt; larger problems get fewer attempts.
Source: a local search on the lexicographic min-max order; it is not in the dissertation.
"""

from collections.abc import Callable, Mapping
from math import inf, nextafter

from railsched_gui.engines.common.budget import Stop
from railsched_gui.model.work.allocation import Obstacle, Sharing

Cell = tuple[int, int]
Ceilings = Callable[[Cell], float]

_ATTEMPTS_TIMES_CELLS = 6000


def lower_next_worst(
    sharing: Sharing,
    levels_of: Callable[[Sharing], Mapping[Cell, float]],
    attempt: Callable[[Ceilings], Sharing | Obstacle],
    least: float,
    stop: Stop,
) -> Sharing:
    """`attempt` keeps each cell strictly below its own ceiling."""
    settled: set[Cell] = set()
    for _ in range(_ATTEMPTS_TIMES_CELLS // sum(map(len, sharing.crews))):
        levels = levels_of(sharing)
        untried = [cell for cell, level in levels.items() if level > least and cell not in settled]
        if not untried or stop():
            break
        target = max(untried, key=levels.__getitem__)
        high = levels[target]
        ceilings = {cell: nextafter(at, inf) if at >= high else high for cell, at in levels.items()}
        answer = attempt((ceilings | {target: high}).__getitem__)
        if isinstance(answer, Obstacle):
            settled.add(target)
        else:
            sharing = answer
    return sharing
