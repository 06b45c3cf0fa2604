"""Shifts as a foreman gives them: `three crews 06:00 to 14:00, 2 from 14:00 to 22:00`."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.typed_text import BadText, parse_time, parse_whole
from railsched_gui.model.work.clock_times.typed import is_clock_time
from railsched_gui.model.work.curves import Pool, Shift, steady, steps_text
from railsched_gui.model.work.scheduling.shifts import is_steady
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import parse_pool

_WORDS = "no one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_SHIFT = re.compile(r"(\w+?)(?: ?(?:crews?|gangs?|x|×))?(?:,? (from |at )?(.+))?")
_UNTIL = re.compile(r" (?:to|until|till) | ?[–—] ?| - |(?<!\d{4}-\d\d)-(?!\d\d-)")
_BETWEEN = re.compile(r" ?(?:[;\n]|,(?! from| \d+:)| and | then ) ?")
_STEP = re.compile(r"([^\s=;,]+) ?= ?([^\s=;,]+)")
_FORMS = "Write a number, or shifts such as 3 from 06:00 to 14:00, 2 from 14:00 to 22:00."


class Duty(NamedTuple):
    """So many crews from one period up to another, or for ever."""

    crews: int
    start: int
    end: int | None


def duties_of(pool: Pool) -> list[Duty]:
    ends = [*(shift.at for shift in pool[1:]), None]
    return [Duty(s.crews, s.at, end) for s, end in zip(pool, ends, strict=False) if s.crews]


def pool_of(duties: Iterable[Duty]) -> Pool:
    """Where shifts overlap, their crews add up."""
    changes: Counter[int] = Counter()
    for crews, start, end in duties:
        changes[start] += crews
        if end is not None:
            changes[end] -= crews
    moments = sorted(at for at, change in changes.items() if change)
    return tuple(map(Shift, moments, accumulate(changes[at] for at in moments))) or steady(0)


def parse_duty(crews: str, start: str, end: str, scale: Timescale) -> Duty:
    """A shift that ends at an earlier time of day than it starts runs over midnight."""
    number = _WORDS.index(crews.lower()) if crews.lower() in _WORDS else parse_whole(crews)
    if scale.minutes:
        first = parse_time(start or "0", scale.clock.start_date).minutes
        last = parse_time(end, scale.clock.start_date) if end else None
        until = last and scale.periods(last.after(first + 1))
        duty = Duty(number, scale.periods(first), until)
    else:
        duty = Duty(number, parse_whole(start or "0"), parse_whole(end) if end else None)
    if min(duty.crews, duty.start) < 0:
        raise BadText("This is negative.", "Use 0 or more.")
    if duty.end is not None and duty.end <= duty.start:
        raise BadText("The shift does not end after it starts.", "Give it a later end.")
    return duty


def shifts_by_clock(text: str) -> bool:
    """Whether the text names a time of day."""
    return any(map(is_clock_time, re.findall(r"\d[\d:.]*(?: ?[ap]m\b|h\d*)?", text.lower())))


def parse_shifts(text: str, scale: Timescale) -> Pool:
    """Also `3`, and the crews from given moments on: `0=3 8=1` or `06:00=3 14:00=0`."""
    text = " ".join(text.lower().split(" ")).strip()
    if "=" in text:
        # Periods of several minutes are still numbered, as they are in their files.
        if not shifts_by_clock(text) and scale.minutes != 1:
            return parse_pool(text)
        if _STEP.sub("", text).strip(" ,;"):
            raise BadText("These are not shifts.", _FORMS)
        return _steps([(crews, surely_a_time(at)) for at, crews in _STEP.findall(text)], scale)
    rows = []
    for part in _BETWEEN.split(text):
        if not (found := _SHIFT.fullmatch(" ".join(part.split()))):
            raise BadText("These are not shifts.", _FORMS)
        start, *end = _UNTIL.split(f" {found[3] or ''}", maxsplit=1)
        if start.strip() and not (end or found[2]):
            raise BadText("These are not shifts.", _FORMS)
        rows.append((found[1], start.strip(), "".join(end).strip()))
    if len(rows) > 1 and not any(start or end for _, start, end in rows):
        raise BadText("These are not shifts.", _FORMS)
    if any(end for *_, end in rows):
        return pool_of(parse_duty(*row, scale) for row in rows)
    return _steps([row[:2] for row in rows], scale)


def surely_a_time(text: str) -> str:
    """Where numbered periods are usual too, an hour alone is in doubt."""
    if text.isdecimal() and len(text) < 3 and int(text):
        raise BadText(f"The tasks are by the clock, and {text} could be a period.", _FORMS)
    return text


def _steps(rows: list[tuple[str, str]], scale: Timescale) -> Pool:
    """Each number holds until the next, which may be after midnight."""
    pool = [Shift(d.start, d.crews) for d in (parse_duty(*row, "", scale) for row in rows)]
    for number, shift in enumerate(pool[1:], 1):
        if scale.minutes and shift.at < min(pool[number - 1].at, DAY / scale.minutes):
            pool[number] = shift._replace(at=shift.at + scale.periods(DAY))
    return tuple(pool)


def shifts_text(pool: Pool, scale: Timescale) -> str:
    if not scale.minutes or is_steady(pool):
        return steps_text(pool)
    return ", ".join(
        f"{crews} from {scale.moment(start) if end is None else scale.span(start, end)}"
        for crews, start, end in duties_of(pool)
    )
