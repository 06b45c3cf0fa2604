"""Changes worth trying, each with a plan in which only the cars it lets through have moved.

A heuristic with no guarantee. At most 60 are rehearsed, each in time linear in the plan.
"""

from collections.abc import Iterator

from railsched_gui.engines.advice.confirmation import Proposal
from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.advice.room.alternatives import Alternative
from railsched_gui.engines.advice.room.rehearsal import Rehearsed, Scope, rehearse
from railsched_gui.model.plan.criteria import WORST_LATENESS, criteria_of

_MOST_CHANGES = 4
_MOST_REHEARSED = 60


def proposals_for(day: PlannedDay, alternatives: list[Alternative]) -> Iterator[Proposal]:
    """The most promising first, leaving out any that changes what an earlier one does."""
    objective, parts = day.request.settings.objective, day.plan.parts
    before = day.plan.figures.score(objective)
    groups = [[way] for way in alternatives]
    if WORST_LATENESS in criteria_of(objective):
        # The worst lateness falls only if every car that shares it is helped.
        groups.append([way for way in alternatives if parts[way.part].delivered])
    helped = {}
    for scope in dict.fromkeys(_scope(day, ways) for ways in groups if ways):
        if scope.changes <= _MOST_CHANGES:
            legs = {leg for stretch in scope.stretches for leg in stretch}
            helped[scope] = [
                way
                for way in alternatives
                if legs.issuperset(way.full)
                and way.sidings <= scope.sidings
                and way.cutoffs <= scope.cutoffs
            ]

    def worth(scope: Scope) -> float:
        cars = {way.part: parts[way.part] for way in helped[scope]}.values()
        return sum(x.cars * day.loads.lots[x.job].importance for x in cars) / scope.changes

    def promise(rehearsed: Rehearsed) -> tuple[float, ...]:
        proposal = rehearsed.proposal
        after, changes = (
            proposal.figures.score(objective),
            len(proposal.measures.widenings + proposal.measures.easings),
        )
        gains = (0 if a == b else (a - b) / changes for a, b in zip(after, before, strict=True))
        return *gains, -proposal.trouble

    likeliest = sorted(helped, key=worth, reverse=True)[:_MOST_REHEARSED]
    rehearsed = (rehearse(day, scope, helped[scope]) for scope in likeliest)
    gaining = [p for p in rehearsed if p.proposal.figures.score(objective) > before]
    taken: set[object] = set()
    for proposal, touched in sorted(gaining, key=promise, reverse=True):
        if taken.isdisjoint(touched):
            taken |= touched
            yield proposal


def _scope(day: PlannedDay, ways: list[Alternative]) -> Scope:
    """On each train, the legs from the first that these ways find full to the last."""
    ends: dict[str, range] = {}
    for leg in sorted(leg for way in ways for leg in way.full):
        train = day.timetable.legs[leg].train
        ends[train] = range(ends[train].start if train in ends else leg, leg + 1)
    sidings = frozenset(station for way in ways for station in way.sidings)
    return Scope(tuple(ends.values()), sidings, frozenset(x for way in ways for x in way.cutoffs))
