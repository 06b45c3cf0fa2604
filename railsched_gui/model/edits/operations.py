"""Edits to the day in progress: now, disruptions, overrides and the issued plan.

Calls are numbered as in the running timetable. No disruption made here alters what has happened.
"""

from dataclasses import replace
from math import inf

from railsched_gui.model.base import limits
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document, Issued
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Disruption, DisruptionKind, Override, OverrideKind
from railsched_gui.model.operations.disruptions import at_call, running_scenario, tonnage_at
from railsched_gui.model.operations.past import next_call
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Job, Scenario, Train
from railsched_gui.model.scenario.validation import validate


def set_now(document: Document, now: int | None) -> Document:
    """The document's plan becomes the past. Moving now back reopens what it passes over."""
    operations = document.operations
    if operations.opened_at is not None and (now is None or now >= 0):
        now = max(now or 0, operations.opened_at)
    if now == operations.now:
        return document
    if now is None:
        return replace(document, operations=operations._replace(now=None, past=()))
    if not 0 <= now <= limits.MAX_MINUTES:
        raise EditRefused(f"Set now within {limits.MAX_DAYS:,} days from the start of day 1.")
    if document.plan is not None:
        # Cars at their origin are kept only to say which marks are theirs.
        past = tuple(part for part in document.plan.parts if part.rides or part.mark_numbers)
    elif operations.now is not None and now < operations.now:
        past = operations.past
    else:
        raise EditRefused("There is no plan yet to take the past from. Try again when it is ready.")
    return replace(document, operations=operations._replace(now=now, past=past))


def delay_train(document: Document, name: str, call: int, minutes: int) -> Document:
    """From a call that the train has left, or from its last, the delay is met on the way."""
    train, first = _still_running(document, name)
    latest = max(max(each.arrive or 0, each.depart or 0) for each in train.calls)
    if not 0 < minutes <= limits.MAX_MINUTES - latest:
        raise EditRefused(f"Give a delay of a minute or more, within {limits.MAX_DAYS:,} days.")
    hit = min(max(call, first), len(train.calls) - 1)
    on_its_way = (train.calls[hit].arrive or 0) >= (document.operations.now or 0)
    arriving = on_its_way and (call < first or hit == len(train.calls) - 1)
    delay = Disruption(DisruptionKind.DELAY, name, arriving=arriving, amount=minutes)
    return _disrupted(document, at_call(delay, train.calls, hit))


def cancel_train(document: Document, name: str, call: int = 0) -> Document:
    """End a train at a call, or at the next it reaches; at its first, it does not run at all.

    Pins to a train that does not run are released.
    """
    train, hit = _leaving(document, name, call)
    cancellation = Disruption(DisruptionKind.CANCEL, name)
    if hit:
        return _disrupted(document, at_call(cancellation, train.calls, hit))
    overrides = document.operations.overrides
    pins = {each for each in overrides if each.kind is OverrideKind.PIN and each.train == name}
    return _disrupted(remove_overrides(document, pins), cancellation)


def cut_capacity(document: Document, name: str, call: int, cars: int) -> Document:
    train, hit = _leaving(document, name, call)
    if not 0 <= cars < train.most_cars:
        raise EditRefused(f"Train {name} takes {count(train.most_cars, 'car')}. Give fewer.")
    cut = Disruption(DisruptionKind.CUT_CAPACITY, name, amount=cars)
    return _disrupted(document, at_call(cut, train.calls, hit))


def cut_tonnage(document: Document, name: str, call: int, tonnes: float) -> Document:
    """For a weaker locomotive: the most that the cars may weigh from a call on."""
    train, hit = _leaving(document, name, call)
    show = document.scenario.units.show_weight
    if not 0 <= tonnes <= limits.MAX_WEIGHT_T:
        raise EditRefused(f"Give a weight from 0 to {show(limits.MAX_WEIGHT_T, 0)}.")
    ahead = (tonnage_at(train.calls, number) for number in range(hit, len(train.calls) - 1))
    most = max(inf if limit is None else limit for limit in ahead)
    if tonnes >= most:
        station = train.calls[hit].station
        raise EditRefused(f"Train {name} takes at most {show(most)} from {station}. Give less.")
    cut = Disruption(DisruptionKind.CUT_TONNAGE, name, weight_t=tonnes)
    return _disrupted(document, at_call(cut, train.calls, hit))


def close_track(document: Document, name: str, start: int, end: int) -> Document:
    track = next((track for track in document.scenario.tracks if track.name == name), None)
    if track is None:
        raise EditRefused(f"There is no track {name}.")
    now = document.operations.now or 0
    if end <= max(start, now):
        after = "it closes" if end <= start else "now"
        raise EditRefused(f"The track must open again after {after}. Give a later time.")
    closure = Disruption(
        DisruptionKind.CLOSE_TRACK,
        station=track.start,
        onward=track.end,
        start=start,
        end=end,
        reported=now,
    )
    return _disrupted(document, closure)


def withdraw_job(document: Document, name: str) -> Document:
    if name not in document.planned.job_named:
        raise EditRefused(f"There is no job {name}.")
    withdrawal = Disruption(DisruptionKind.WITHDRAW, name)
    if withdrawal in document.operations.disruptions:
        return document
    return _disrupted(document, withdrawal)


def add_rush_job(document: Document, job: Job) -> Document:
    scenario = document.scenario
    if job.name in scenario.job_named or job.name in document.planned.job_named:
        raise EditRefused(f"There is already a job {job.name}. Give this one another name.")
    for flaw in validate(Scenario(scenario.stations, jobs=(job,))).flaws:
        if flaw.ref.kind is Kind.JOB:
            raise EditRefused(f"{flaw.text} {flaw.remedy}")
    return replace(document, scenario=replace(scenario, jobs=(*scenario.jobs, job)))


def add_override(document: Document, override: Override) -> Document:
    """It takes the place of any that it contradicts. A job has at most one pin."""

    def stands(other: Override) -> bool:
        if other.job != override.job:
            return True
        if OverrideKind.KEEP_OFF in (other.kind, override.kind):
            return other.train != override.train
        return False

    operations = document.operations
    if override in operations.overrides:
        return document
    overrides = (*filter(stands, operations.overrides), override)
    return replace(document, operations=operations._replace(overrides=overrides))


def remove_overrides(document: Document, gone: set[Override]) -> Document:
    operations = document.operations
    overrides = tuple(override for override in operations.overrides if override not in gone)
    return replace(document, operations=operations._replace(overrides=overrides))


def remove_disruptions(document: Document, positions: set[int]) -> Document:
    operations = document.operations
    kept = tuple(each for n, each in enumerate(operations.disruptions) if n not in positions)
    return replace(document, operations=operations._replace(disruptions=kept))


def mark_issued(document: Document, planned: Scenario, plan: Plan) -> Document:
    """`planned` is the running scenario that the plan was made for."""
    return replace(document, issued=Issued(planned, plan))


def _still_running(document: Document, name: str) -> tuple[Train, int]:
    """A train as it runs, and the first call that it has not left."""
    train = running_scenario(document.scenario, document.operations).train_named.get(name)
    if train is None:
        known = name in document.planned.train_named
        raise EditRefused(f"Train {name} is cancelled." if known else f"There is no train {name}.")
    if len(train.calls) < 2:
        raise EditRefused(f"Train {name} has no timetable yet. Give it two calls first.")
    last, now = train.calls[-1], document.operations.now or 0
    if last.arrive is not None and last.arrive < now:
        arrived = document.scenario.clock.show(last.arrive)
        raise EditRefused(f"Train {name} finished at {last.station} at {arrived}, before now.")
    return train, next_call(train, now)


def _leaving(document: Document, name: str, call: int) -> tuple[Train, int]:
    """A train, and the first call from `call` on that it has yet to leave."""
    train, first = _still_running(document, name)
    hit = max(call, first)
    if hit >= len(train.calls) - 1:
        raise EditRefused(f"Train {name} ends at {train.calls[-1].station}, and has no call left.")
    return train, hit


def _disrupted(document: Document, disruption: Disruption) -> Document:
    operations = document.operations
    disruptions = (*operations.disruptions, disruption)
    return replace(document, operations=operations._replace(disruptions=disruptions))
