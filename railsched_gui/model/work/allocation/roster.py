"""Which gangs go where: an allocation with its gangs numbered, so that few of them move."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.base.wording import count
from railsched_gui.model.work.allocation import Aim, Allocation
from railsched_gui.model.work.allocation.terms import terms_of
from railsched_gui.model.work.curves import number_text, value_at

_MOST_NUMBERED = 200


class Posting(NamedTuple):
    """Gangs at one site in one period. Spare gangs have no `site`."""

    when: str
    gangs: str
    site: str
    crews: int
    note: str = ""


ROSTER = Table(
    "roster",
    "posting",
    Posting,
    (
        *(Column(name, name, required=name != "site") for name in ("when", "gangs", "site")),
        Column("crews", "crews", CellKind.WHOLE),
        Column("note", "note"),
    ),
)


def roster(allocation: Allocation) -> tuple[tuple[Posting, ...], ...]:
    """The postings of each period, among sites. With n gangs on duty they are gangs 1 to n."""
    crews, best = allocation.crews, allocation.best
    terms, periods = terms_of(crews), []
    numbered = max((shift.crews for shift in crews.pool), default=0) <= _MOST_NUMBERED
    at: list[list[int]] = [[] for _ in crews.sites]
    for period, sent in enumerate(zip(*best.crews, strict=True)):
        pool, when = value_at(crews.pool, period), terms.label(period)
        spare: list[int] = []
        if numbered:
            at, spare = _numbered(at, sent, pool)
        postings = [
            Posting(
                when, _gangs(at[row], n), allocation.rows[row], n, _note(allocation, row, period)
            )
            for row, n in enumerate(sent)
            if n
        ]
        if left := pool - sum(sent):
            postings.append(Posting(when, _gangs(spare, left), "", left, "spare"))
        periods.append(tuple(postings))
    return tuple(periods)


def _numbered(
    before: Sequence[Sequence[int]], sent: Sequence[int], pool: int
) -> tuple[list[list[int]], list[int]]:
    """The gangs at each site, and the spare ones. A gang stays while its site has room for it."""
    kept = [[gang for gang in own if gang <= pool][:n] for own, n in zip(before, sent, strict=True)]
    free = iter(sorted(set(range(1, pool + 1)).difference(*kept)))
    at = [
        sorted(own + [next(free) for _ in range(n - len(own))])
        for own, n in zip(kept, sent, strict=True)
    ]
    return at, list(free)


def _gangs(numbers: Sequence[int], crews: int) -> str:
    if not numbers:
        return count(crews, "gang")
    return f"{'Gang' if crews == 1 else 'Gangs'} {', '.join(_ranges(numbers))}"


def _ranges(numbers: Sequence[int]) -> Iterator[str]:
    for _, pairs in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield from [f"{run[0]}–{run[-1]}"] if len(run) > 2 else map(str, run)


def _note(allocation: Allocation, row: int, period: int) -> str:
    crews, levels = allocation.crews, allocation.best.levels[row]
    if crews.aim is Aim.RISK:
        return f"risk {number_text(levels[period] or 0)}"
    if period + 1 < len(levels) and levels[period + 1] is not None:
        return ""
    site = crews.sites[row]
    if site.penalty or not site.due:
        return f"cleared, penalty {number_text(levels[period] or 0)}"
    late = period + 1 - site.due
    return f"cleared {count(late, terms_of(crews).unit)} late" if late > 0 else "cleared on time"
