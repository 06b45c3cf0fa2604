"""Cutting changes down to what the cars need, and dropping those that gain nothing."""

from railsched_gui.engines.advice.timetable.candidates import free_legs, present_delays
from railsched_gui.engines.advice.timetable.drafts import Draft, Drafter
from railsched_gui.engines.advice.timetable.ties import least_delays, ties_of
from railsched_gui.engines.common.budget import Budget
from railsched_gui.model.advice.train_changes import TrainChange, TrainChangeKind, extra_like

_SECONDS_TO_MATCH = 1.0


def pared(drafter: Drafter, draft: Draft, name: str) -> Draft:
    """With one train changed no more than its cars need: the fewest minutes, the shortest extra."""
    change = draft.changes[name]
    if change.kind is TrainChangeKind.RETIME:
        less = _least_retiming(drafter, draft, change)
    elif change.kind is TrainChangeKind.EXTRA:
        less = _stretch_used(drafter, draft, change)
    else:
        return draft
    if less is change or drafter.adds_conflict(draft, name, less):
        return draft
    smaller = drafter.changed(draft, name, less)
    return smaller if smaller.score >= draft.score else draft


def pruned(drafter: Drafter, draft: Draft, budget: Budget) -> Draft:
    """Each change that is left is ridden by cars that need it, or keeps another free of conflict.

    While the budget lasts, the cars are also planned without each change in turn, and it goes if
    they do as well. For a small problem the optimiser does that planning.
    """
    while True:
        before = len(draft.changes)
        for name in list(draft.changes):
            draft = pared(drafter, draft, name)
            if name in draft.changes and not budget.spent():
                draft = _without_if_as_good(drafter, draft, name, budget)
        if len(draft.changes) == before or not drafter.is_small:
            break
    for name in list(draft.changes):
        draft = pared(drafter, draft, name)
    return draft


def lots_served(drafter: Drafter, draft: Draft, name: str) -> list[int]:
    """Those whose itinerary needs a retimed train's new times, or rides an extra."""
    ties = ties_of(draft, drafter.worth, name).get(name, [])
    if draft.changes[name].kind is TrainChangeKind.RETIME:
        legs = free_legs(drafter, draft, name)
        delays = dict(zip(legs, present_delays(drafter, draft, name), strict=True))
        ties = [tie for tie in ties if -delays.get(tie.leg, 0) * tie.sign > tie.slack]
    return sorted({tie.lot for tie in ties})


def _without_if_as_good(drafter: Drafter, draft: Draft, name: str, budget: Budget) -> Draft:
    if drafter.adds_conflict(draft, name, None):
        return draft
    without = drafter.changed(draft, name, None)
    if without.score < draft.score and drafter.is_small:
        briefly = Budget(min(budget.remaining(), _SECONDS_TO_MATCH), budget.stop)
        without = drafter.replanned(without, draft, briefly, ties=True)
    return without if without.score >= draft.score else draft


def _least_retiming(drafter: Drafter, draft: Draft, change: TrainChange) -> TrainChange | None:
    name = change.new.name
    ties, delays = ties_of(draft, drafter.worth, name), present_delays(drafter, draft, name)
    least = least_delays(ties.get(name, []), free_legs(drafter, draft, name).start, delays)
    if not any(least):
        return None
    return change if least == delays else drafter.leeway.retiming(name, least) or change


def _stretch_used(drafter: Drafter, draft: Draft, change: TrainChange) -> TrainChange | None:
    span = draft.problem.timetable.spans[change.new.name]
    rides = [ride for flow in draft.flows for ride in flow.rides if ride[0] in span]
    if not rides:
        return None
    used = range(min(rides)[0] - span.start, max(last for _, last in rides) + 1 - span.start)
    if len(used) == len(span):
        return change
    shorter = extra_like(change.new, change.new.name, 0, used)
    return drafter.leeway.change(change.kind, change.old, shorter) or change
