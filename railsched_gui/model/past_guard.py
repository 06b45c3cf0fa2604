"""Whether an edit would rewrite what has already happened."""

from collections import Counter
from collections.abc import Hashable

from railsched_gui.model.disruptions import running_scenario
from railsched_gui.model.document import Document
from railsched_gui.model.past import Happened, what_happened
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.validation import validate


def rewritten_past(before: Document, after: Document) -> str | None:
    """A sentence on what the edit does to the past, or None if it leaves it alone.

    Setting now is deliberate, and so is never objected to. Nor is a change of names.
    """
    now = before.operations.now
    if now is None or now != after.operations.now or _only_unmoved_jobs(before, after, now):
        return None
    old, new = _running(before), _running(after)
    was = what_happened(old, before.operations.past, now)
    happened = what_happened(new, after.operations.past, now)
    if train := _retimed(old, new, now):
        return f"This changes how train {train} ran."
    if len(happened.contradictions) > len(was.contradictions):
        known = {each.text for each in was.contradictions}
        texts = [each.text for each in happened.contradictions]
        return next((text for text in texts if text not in known), texts[-1])
    if _moves(was) != _moves(happened):
        changed = set(was.groups) ^ set(happened.groups)
        return f"This changes rides that job {min(changed).job} has made."
    return None


def _only_unmoved_jobs(before: Document, after: Document, now: int) -> bool:
    """The quick answer for the commonest edits."""

    def railway(document: Document) -> tuple[object, ...]:
        scenario = document.scenario
        transfer_times = [station.transfer_min for station in scenario.stations]
        return transfer_times, scenario.tracks, scenario.trains, document.operations.disruptions

    if railway(before) != railway(after):
        return False
    if before.scenario.jobs is after.scenario.jobs:
        return True
    edited = {job.name for job in set(before.scenario.jobs) ^ set(after.scenario.jobs)}
    past = before.operations.past
    return not any(p.job in edited and p.rides and p.rides[0].depart < now for p in past)


def _running(document: Document) -> Scenario:
    return running_scenario(validate(document.scenario).sound, document.operations)


def _retimed(old: Scenario, new: Scenario, now: int) -> str | None:
    def times_run(train: Train) -> tuple[int, ...]:
        times = [time for call in train.calls for time in (call.arrive, call.depart)]
        return tuple(time for time in times[1:-1] if time is not None and time < now)

    runs = [{t.name: run for t in each.trains if (run := times_run(t))} for each in (old, new)]
    if sorted(runs[0].values()) == sorted(runs[1].values()):
        return None
    return min(name for name, _ in runs[0].items() ^ runs[1].items())


def _moves(happened: Happened) -> Counter[Hashable]:
    moves: Counter[Hashable] = Counter()
    for _, cars, rides in happened.groups:
        moves[tuple(ride.depart for ride in rides)] += cars
    return moves
