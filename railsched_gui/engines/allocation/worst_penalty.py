"""The least worst penalty, with every site clear by the horizon.

A ceiling tells each site the last period in which it may be cleared.

Guarantee: exact for any rising penalties.
Complexity: a maximum flow on sites × periods arcs for each ceiling tried.
Source: Martin-Vega 1975, section 5.4.
"""

from bisect import bisect_left
from collections.abc import Sequence

from railsched_gui.engines.allocation.continuity import with_fewer_moves
from railsched_gui.engines.allocation.cover import Supply
from railsched_gui.engines.allocation.next_worst import Ceilings, Cell, lower_next_worst
from railsched_gui.engines.allocation.tightening import sharing_of, tighten, with_best
from railsched_gui.engines.common.budget import Stop
from railsched_gui.model.work.allocation import Crews, Need, Obstacle, Round, Sharing


def least_worst_penalty(crews: Crews, stop: Stop) -> list[Round]:
    supply = Supply(crews)
    penalties = [[site.penalty_at(period + 1) for period in supply.periods] for site in crews.sites]

    def attempt(below: Ceilings) -> Sharing | Obstacle:
        needs = []
        for row, site in enumerate(crews.sites):
            periods = bisect_left(penalties[row], below((row, 0)))
            if not periods:
                return Obstacle(floor=(row, 0), lowest=penalties[row][0])
            needs.append(Need(row, periods - 1, site.work or 0))
        given = supply.cover(needs)
        return given if isinstance(given, Obstacle) else _sharing(supply, penalties, given)

    def improve(best: Sharing) -> Sharing:
        return _reduce_moves(supply, penalties, lower_next_worst(best, _paid, attempt, 0, stop))

    values = (value for own in penalties for value in own)
    return with_best(tighten(crews, values, lambda below: attempt(lambda _: below), stop), improve)


def _paid(sharing: Sharing) -> dict[Cell, float]:
    """Each site's penalty, as if in its first cell."""
    return {(row, 0): max(at or 0.0 for at in own) for row, own in enumerate(sharing.levels)}


def _reduce_moves(supply: Supply, penalties: list[list[float]], sharing: Sharing) -> Sharing:
    """No site is cleared later."""
    least = [
        [(site.work or 0) if period >= last else 0 for period in supply.periods]
        for site, last in zip(supply.sites, _last_periods(sharing.crews), strict=True)
    ]
    return _with_penalties(penalties, with_fewer_moves(supply, sharing.crews, least))


def _last_periods(given: Sequence[Sequence[int]]) -> list[int]:
    return [max(period for period, crews in enumerate(own) if crews) for own in given]


def _sharing(supply: Supply, penalties: list[list[float]], given: list[list[int]]) -> Sharing:
    """Crews that the ceiling leaves spare bring forward the last work of the dearest sites."""
    last = _last_periods(given)
    for period, pool in enumerate(supply.pool):
        spare = pool - sum(own[period] for own in given)
        for row in sorted(range(len(given)), key=lambda row: -penalties[row][last[row]]):
            own, room = given[row], supply.room[row][period]
            while last[row] > period and (moved := min(spare, room - own[period], own[last[row]])):
                own[period] += moved
                own[last[row]] -= moved
                spare -= moved
                while not own[last[row]]:
                    last[row] -= 1
    return _with_penalties(penalties, given)


def _with_penalties(penalties: list[list[float]], given: list[list[int]]) -> Sharing:
    last = _last_periods(given)
    levels = [
        [penalty if period <= cleared else None for period, penalty in enumerate(own)]
        for own, cleared in zip(penalties, last, strict=True)
    ]
    sharing = sharing_of(given, levels)
    return sharing._replace(worst=(sharing.worst[0], last[sharing.worst[0]]))
