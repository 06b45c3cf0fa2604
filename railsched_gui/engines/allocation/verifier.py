"""Check every round of an allocation from the records alone, with no flow."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from railsched_gui.model.work.allocation import Aim, Crews, Need, Obstacle, Round, Sharing
from railsched_gui.model.work.curves import value_at


def violations(crews: Crews, rounds: Sequence[Round]) -> Iterator[str]:
    """What is wrong with each round's sharing, ceiling or obstacle; for maintainers."""
    check = _on_network if crews.aim is Aim.NETWORK else _among_sites
    for attempt in rounds:
        below, sharing, obstacle = attempt.below, attempt.sharing, attempt.obstacle
        yield from check(crews, sharing)
        if sharing.value != _worst(crews, sharing):
            yield f"the worst value is not {sharing.value}"
        if obstacle and not (below == sharing.value and _holds(crews, obstacle, sharing.value)):
            yield "the obstacle proves nothing"
        if not obstacle and below is not None and sharing.value >= below:
            yield f"the ceiling {below} is not kept"


def _among_sites(crews: Crews, sharing: Sharing) -> Iterator[str]:
    for period in range(crews.horizon):
        if sum(own[period] for own in sharing.crews) > value_at(crews.pool, period):
            yield f"period {period} uses more than the pool"
    for site, own in zip(crews.sites, sharing.crews, strict=True):
        if not all(0 <= sent <= site.room(period, crews.pool) for period, sent in enumerate(own)):
            yield f"{site.name} has crews it has no room for"
        if crews.aim is Aim.PENALTY and sum(own) != site.work:
            yield f"{site.name} does not get its work"


def _on_network(crews: Crews, sharing: Sharing) -> Iterator[str]:
    balance = Counter({crews.source: crews.sent, crews.sink: -crews.sent})
    for row, (arc, (sent,)) in enumerate(zip(crews.arcs, sharing.crews, strict=True)):
        balance.update({arc.start: -sent, arc.end: sent})
        if not 0 <= sent <= _most_on(crews, row):
            yield f"{arc.name} has crews it has no room for"
    yield from (f"crews are lost or made at {node}" for node, left in balance.items() if left)


def _worst(crews: Crews, sharing: Sharing) -> float:
    if crews.aim is Aim.PENALTY:
        ends = [max((t + 1 for t, n in enumerate(own) if n), default=0) for own in sharing.crews]
        return max(site.penalty_at(end) for site, end in zip(crews.sites, ends, strict=True))
    return max(
        _risk(crews, row, period, had)
        for row, own in enumerate(sharing.crews)
        for period, had in enumerate(accumulate(own))
    )


def _risk(crews: Crews, row: int, period: int, had: int) -> float:
    if crews.aim is Aim.NETWORK:
        return value_at(crews.arcs[row].risk, had)
    return crews.sites[row].risk_in(period, had)


def _most_on(crews: Crews, row: int) -> int:
    limit = crews.arcs[row].max_crews
    return crews.sent if limit is None else min(limit, crews.sent)


def _holds(crews: Crews, obstacle: Obstacle, below: float) -> bool:
    if obstacle.floor:
        row, period = obstacle.floor
        if crews.aim is Aim.PENALTY:
            return crews.sites[row].penalty_at(1) >= below
        plenty = _most_on(crews, row) if crews.aim is Aim.NETWORK else 2**62
        return _risk(crews, row, period, plenty) >= below
    needs = obstacle.needs
    if len({n.row for n in needs}) < len(needs) or not all(_real(crews, n, below) for n in needs):
        return False
    wanted = sum(need.crews for need in needs)
    if crews.aim is not Aim.NETWORK:
        rooms = (
            (t, sum(crews.sites[n.row].room(t, crews.pool) for n in needs if t <= n.by))
            for t in range(crews.horizon)
        )
        return wanted > sum(min(room, value_at(crews.pool, period)) for period, room in rooms)
    inside = set(obstacle.nodes)
    crossing = [(arc.end in inside) - (arc.start in inside) for arc in crews.arcs]
    arriving = sum(_most_on(crews, row) for row, way in enumerate(crossing) if way > 0)
    arriving += crews.sent * ((crews.source in inside) - (crews.sink in inside))
    return wanted > arriving and all(crossing[need.row] < 0 for need in needs)


def _real(crews: Crews, need: Need, below: float) -> bool:
    """Whether any sharing below the ceiling must meet this need."""
    if crews.aim is not Aim.PENALTY:
        return _risk(crews, need.row, need.by, need.crews - 1) >= below
    site = crews.sites[need.row]
    too_late = need.by + 1 == crews.horizon or site.penalty_at(need.by + 2) >= below
    return too_late and need.crews == site.work
