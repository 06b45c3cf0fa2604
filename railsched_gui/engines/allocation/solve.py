"""Share crews for whichever aim is set, verify every round."""

from railsched_gui.engines.allocation.network import has_cycle, least_worst_arc
from railsched_gui.engines.allocation.verifier import violations
from railsched_gui.engines.allocation.worst_penalty import least_worst_penalty
from railsched_gui.engines.allocation.worst_risk import least_worst_risk
from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.model.base.wording import listing
from railsched_gui.model.work.allocation import Aim, Allocation, Crews, Round
from railsched_gui.model.work.allocation.terminals import with_terminals
from railsched_gui.model.work.allocation.wording import NoAllocation


def allocate(crews: Crews, stop: Stop = never) -> Allocation:
    """`crews` must be sound, with something to share among. Rows come back in their own order,
    which never changes the answer. Raises InputError if no sharing is possible at all."""
    network = crews.aim is Aim.NETWORK
    rows = tuple(row.name for row in crews.rows)
    if network:
        crews = with_terminals(crews)
        rounds = least_worst_arc(crews._replace(arcs=tuple(sorted(crews.arcs))), stop)
    else:
        method = least_worst_risk if crews.aim is Aim.RISK else least_worst_penalty
        rounds = method(crews._replace(sites=tuple(sorted(crews.sites))), stop)
    by_name = sorted(range(len(rows)), key=rows.__getitem__)
    rounds = [_reordered(attempt, by_name) for attempt in rounds]
    if faults := list(violations(crews, rounds)):
        raise RuntimeError(f"Invalid allocation: {listing(faults)}")
    return Allocation(crews, rows, tuple(rounds), network and has_cycle(crews))


def allocate_one_more(crews: Crews, stop: Stop = never) -> Allocation | None:
    """Solve again with one more crew whenever any are on duty; None if nothing fits even so."""
    pool = tuple(shift._replace(crews=shift.crews + bool(shift.crews)) for shift in crews.pool)
    try:
        more = allocate(crews._replace(pool=pool, sent=crews.sent + 1), stop)
    except NoAllocation:
        return None
    return more._replace(rounds=more.rounds[-1:])


def _reordered(attempt: Round, place: list[int]) -> Round:
    """Move each row r to `place[r]`."""
    sharing, obstacle = attempt.sharing, attempt.obstacle
    sources = sorted(range(len(place)), key=place.__getitem__)
    sharing = sharing._replace(
        crews=tuple(sharing.crews[row] for row in sources),
        levels=tuple(sharing.levels[row] for row in sources),
        worst=(place[sharing.worst[0]], sharing.worst[1]),
    )
    if obstacle:
        obstacle = obstacle._replace(
            needs=tuple(need._replace(row=place[need.row]) for need in obstacle.needs),
            floor=obstacle.floor and (place[obstacle.floor[0]], obstacle.floor[1]),
        )
    return attempt._replace(sharing=sharing, obstacle=obstacle)
