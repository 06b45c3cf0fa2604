"""Keep crews where they are: trade crew-periods between sites so that fewer crews have to move.

Guarantee: every site keeps its crew-periods and has them as early as it needs, and the moves
never rise. The fewest moves are not guaranteed.
Complexity: a fixed number of trades are tried for each cell, up to a limit.
Source: a seeded local search; it is not in the dissertation.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from random import Random

from railsched_gui.engines.allocation.cover import Supply

_TRIES_PER_CELL = 400
_MOST_TRIES = 200_000
_REACH = 12


def moves(given: Sequence[Sequence[int]]) -> int:
    """How many times a crew comes to a site."""
    return sum(max(0, now - before) for own in given for before, now in pairwise([0, *own]))


def with_fewer_moves(
    supply: Supply, given: Sequence[Sequence[int]], least: Sequence[Sequence[int]]
) -> list[list[int]]:
    """`least` has the crew-periods that each site must have had by the end of each period."""
    sites = [_SiteState(*site) for site in zip(given, least, supply.room, strict=True)]
    present = [[site for site in sites if site.crews[period]] for period in supply.periods]
    idle = [pool - sum(site.crews[t] for site in sites) for t, pool in enumerate(supply.pool)]
    busy = [period for period in supply.periods if present[period]]
    random = Random(0)
    for _ in range(min(_MOST_TRIES, _TRIES_PER_CELL * sum(map(len, present)))):
        early = random.choice(busy)
        late = early + random.randint(1, _REACH)
        if late >= len(present) or not present[late]:
            continue
        # Work is put off only to make room for another site's, never to leave a crew idle.
        sooner = random.choice(present[late])
        later = None if idle[early] else random.choice(present[early])
        most = min(sooner.crews[late], later.crews[early] if later else idle[early])
        crews = random.choice((1, most))
        trades = [(sooner, crews), (later, -crews)] if later else [(sooner, crews)]
        if sooner is later or not all(site.can_shift(early, late, n) for site, n in trades):
            continue
        if sum(site.shift(early, late, n) for site, n in trades) > 0:
            for site, n in trades:
                site.shift(early, late, -n)
            continue
        if not later:
            idle[early], idle[late] = idle[early] - crews, idle[late] + crews
        for period in (early, late):
            candidates = dict.fromkeys([*present[period], *(site for site, _ in trades)])
            present[period] = [site for site in candidates if site.crews[period]]
    found = [site.crews[:-1] for site in sites]
    return found if moves(found) < moves(given) else [list(own) for own in given]


class _SiteState:
    def __init__(self, crews: Sequence[int], least: Sequence[int], room: Sequence[int]) -> None:
        # The extra 0 stands both before the first period and after the last.
        self.crews, self._room = [*crews, 0], room
        self._ahead = [had - need for had, need in zip(accumulate(crews), least, strict=True)]

    def can_shift(self, early: int, late: int, crews: int) -> bool:
        if crews > 0:
            return self.crews[early] + crews <= self._room[early]
        fits = self.crews[late] - crews <= self._room[late]
        return fits and min(self._ahead[early:late]) >= -crews

    def shift(self, early: int, late: int, crews: int) -> int:
        """Bring crews forward from the late period, or put them off; the rise in comings and
        goings."""
        own, borders = self.crews, {early, early + 1, late, late + 1}
        before = sum(abs(own[t] - own[t - 1]) for t in borders)
        own[early] += crews
        own[late] -= crews
        self._ahead[early:late] = [ahead + crews for ahead in self._ahead[early:late]]
        return sum(abs(own[t] - own[t - 1]) for t in borders) - before
