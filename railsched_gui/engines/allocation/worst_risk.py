"""The least worst risk over all sites and periods.

A ceiling tells each site how many crew-periods it must have had by each period.

Guarantee: exact for any falling risks.
Complexity: a maximum flow on sites × periods arcs for each ceiling tried.
Source: Martin-Vega 1975, section 5.3.
"""

from bisect import bisect_left
from functools import partial
from itertools import accumulate
from math import inf, nextafter

from railsched_gui.engines.allocation.continuity import with_fewer_moves
from railsched_gui.engines.allocation.cover import Supply
from railsched_gui.engines.allocation.next_worst import Ceilings, Cell, lower_next_worst
from railsched_gui.engines.allocation.tightening import sharing_of, tighten, with_best
from railsched_gui.engines.common.budget import Stop
from railsched_gui.model.work.allocation import Crews, Need, Obstacle, Round, Sharing, Site


def least_worst_risk(crews: Crews, stop: Stop) -> list[Round]:
    supply = Supply(crews)
    values = {
        site.risk_in(period, point.at)
        for site in crews.sites
        for period in {0, *(change.at for change in site.traffic if change.at < crews.horizon)}
        for point in site.risk
    }
    attempt = partial(_attempt, supply)

    def improve(best: Sharing) -> Sharing:
        # Below the worst risk, keeping crews where they are counts for more.
        lowered = lower_next_worst(best, _risks, attempt, nextafter(best.value, 0), stop)
        return _reduce_moves(supply, lowered)

    return with_best(tighten(crews, values, lambda below: attempt(lambda _: below), stop), improve)


def _risks(sharing: Sharing) -> dict[Cell, float]:
    rows = enumerate(sharing.levels)
    return {(row, period): at or 0.0 for row, own in rows for period, at in enumerate(own)}


def _reduce_moves(supply: Supply, sharing: Sharing) -> Sharing:
    """No site's own worst risk rises, and the worst of all lasts no longer."""
    least = []
    for site, levels in zip(supply.sites, sharing.levels, strict=True):
        mild = min(max(at or 0.0 for at in levels), nextafter(sharing.value, 0))
        ceilings = (nextafter(max(at or 0.0, mild), inf) for at in levels)
        least.append([_enough(site, period, below) or 0 for period, below in enumerate(ceilings)])
    return _with_risks(supply, with_fewer_moves(supply, sharing.crews, least))


def _enough(site: Site, period: int, below: float) -> int | None:
    """The fewest crew-periods that keep a site's risk below a ceiling, if any do."""
    step = bisect_left(site.risk, True, key=lambda point: site.risk_in(period, point.at) < below)
    return site.risk[step].at if step < len(site.risk) else None


def _attempt(supply: Supply, ceilings: Ceilings) -> Sharing | Obstacle:
    needs = []
    for row, site in enumerate(supply.sites):
        had = 0
        for period in supply.periods:
            if site.risk_in(period, had) < (below := ceilings((row, period))):
                continue
            if (enough := _enough(site, period, below)) is None:
                return Obstacle(floor=(row, period), lowest=site.risk_in(period, site.risk[-1].at))
            had = enough
            needs.append(Need(row, period, had))
    given = supply.cover(needs)
    return given if isinstance(given, Obstacle) else _sharing(supply, given)


def _sharing(supply: Supply, given: list[list[int]]) -> Sharing:
    """Crews that the ceiling leaves spare go where the risk is highest and can still fall."""
    sites = supply.sites
    had = [0] * len(sites)
    for period, pool in enumerate(supply.pool):
        useful = [site.risk[-1].at - so_far for site, so_far in zip(sites, had, strict=True)]
        for row, own in enumerate(given):
            own[period] = min(own[period], useful[row])
        spare = pool - sum(own[period] for own in given)
        risks = [s.risk_in(period, had[row] + given[row][period]) for row, s in enumerate(sites)]
        for row in sorted(range(len(sites)), key=risks.__getitem__, reverse=True):
            more = min(spare, min(useful[row], supply.room[row][period]) - given[row][period])
            given[row][period] += more
            had[row] += given[row][period]
            spare -= more
    return _with_risks(supply, given)


def _with_risks(supply: Supply, given: list[list[int]]) -> Sharing:
    levels = [
        [site.risk_in(period, so_far) for period, so_far in enumerate(accumulate(own))]
        for site, own in zip(supply.sites, given, strict=True)
    ]
    return sharing_of(given, levels)
