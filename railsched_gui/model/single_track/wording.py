"""Conflicts and waits as sentences, for the window and the command line alike."""

from collections.abc import Sequence

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import Clock, duration
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.plan import Figures
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.single_track.conflicts import Conflict
from railsched_gui.model.single_track.records import Obstacle, Resolution, Wait

CAUTION = "This is planning. It is no substitute for signalling or a movement authority."
CONFLICT = "conflict"
"""The column of a warning that is about one."""


def conflict_text(conflict: Conflict, clock: Clock) -> str:
    first, second = conflict.trains
    since, until = map(clock.show, conflict.minutes)
    what = (
        f"{first} and {second} meet head-on" if conflict.head_on else f"{second} overtakes {first}"
    )
    where = f"between {conflict.stations[0]} and {conflict.stations[-1]}"
    return f"{what} on the single track {where}, {since} to {until}."


def conflict_warning(conflict: Conflict, clock: Clock) -> Flaw:
    """Its value is the minute at which the second train enters the section."""
    text, remedy = conflict_text(conflict, clock), "Retime one, or use Plan > Resolve Conflicts."
    ref = Ref(Kind.TRAIN, conflict.second.train)
    return Flaw(CONFLICT, str(conflict.minutes[0]), text, remedy, ref=ref)


def awaited(wait: Wait) -> str:
    return listing(wait.others, 3) or "the track to open"


def resolution_text(resolution: Resolution, before: Figures) -> str:
    """What the waits come to, and what they do to the cars."""
    if resolution.left:
        return unresolved_text(resolution, resolution.scenario.clock)
    if not resolution.waits:
        return "There is no conflict."
    after, trains = resolution.plan.figures, len({wait.train for wait in resolution.waits})
    effects = [
        f"{now:,} {words} ({'as before' if now == was else f'{was:,} before'})"
        for words, was, now in (
            ("on time", before.on_time, after.on_time),
            ("delivered", before.delivered, after.delivered),
        )
    ]
    waiting = f"{count(trains, 'train waits', 'trains wait')} {duration(resolution.minutes)}"
    return f"{waiting}{' in all' * (trains > 1)}. Cars: {', '.join(effects)}."


def unresolved_text(resolution: Resolution, clock: Clock) -> str:
    first, *others = resolution.left
    more = f" So it is with {count(len(others), 'more conflict')}." if others else ""
    return f"{conflict_text(first.conflict, clock)} {_why_left(first)}{more} Nothing is changed."


def _why_left(obstacle: Obstacle) -> str:
    if not obstacle.certain:
        return (
            "No waits were found that clear every conflict around the trains that are fixed or "
            "under way. Free a fixed train, add a call at which one can wait, or cancel one."
        )
    gone = [name for name in obstacle.conflict.trains if name not in obstacle.fixed]
    reasons = [
        _of(obstacle.fixed, "is fixed", "are fixed"),
        _of(gone, *(f"{verb} left the last call before it" for verb in ("has", "have"))),
    ]
    remedy = "Free a fixed train" if obstacle.fixed else "Report a delay to one of them"
    return f"Neither can wait: {', and '.join(filter(None, reasons))}. {remedy}, or cancel one."


def _of(names: Sequence[str], one: str, several: str) -> str:
    return f"{listing(names)} {one if len(names) == 1 else several}" if names else ""
