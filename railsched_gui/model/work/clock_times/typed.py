"""Times of day and lengths of work as they are typed, and how they differ from periods."""

import re
import unicodedata

from railsched_gui.model.base.moments import read_moment
from railsched_gui.model.base.times import DAY, file_time
from railsched_gui.model.base.typed_text import BadText, DecimalMark, parse_time, parse_whole
from railsched_gui.model.work.curves import Curve, Point, number_text
from railsched_gui.model.work.scheduling.shifts import closing, opening
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import Yard

_POINT = DecimalMark()
_PADDED = re.compile(r"0\d[0-5]\d")
_DIGITS_OF_A_TIME = re.compile(r"(?:[01]?\d|2[0-4])[0-5]\d")
_NUMBER = re.compile(r"[-+]?[\d.,' ]+(?:e[-+]?\d+)?")
_DOTTED_OR_SERIAL = re.compile(r"\d\d?\.(?!00)[0-5]\d|\d+[.,]\d{0,4}[1-8]\d*(?<=\d{4})")
_AMOUNT = r"\d{0,7}[.,]?\d{1,20}"
_LENGTH = re.compile(
    rf"(?:(?P<hours>{_AMOUNT}) ?(?:h|hrs?|hours?|std)\.?)? ?"
    rf"(?:(?P<minutes>{_AMOUNT}) ?(?P<unit>m|mins?|minutes?|minuten|')?\.?)?"
)
_BEFORE_COST = re.compile(r"([^\s=;,]+)(?=\s*=)")
_LENGTHS = "Write it as 45 min, 1:30 or 1.5 h."


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[:200]).lower().split())


def is_clock_time(text: str) -> bool:
    """`08:00` and `0800` surely are, but `800` may be a period."""
    text = _plain(text)
    if _NUMBER.fullmatch(text):
        return bool(_PADDED.fullmatch(text) or _DOTTED_OR_SERIAL.fullmatch(text))
    try:
        return ":" in text or bool(read_moment(text))
    except BadText:
        return False


def could_be_clock_time(text: str) -> bool:
    return bool(_DIGITS_OF_A_TIME.fullmatch(text))


def is_clock_length(text: str) -> bool:
    text = _plain(text)
    found = _LENGTH.fullmatch(text)
    return ":" in text or bool(_PADDED.fullmatch(text) or (found and (found[1] or found["unit"])))


def parse_minutes(text: str, decimal: DecimalMark = _POINT) -> int:
    """`45`, `45 min`, `1:30`, `0130`, `1 h 30` or `1.5 h`."""
    text = _plain(text)
    try:
        if ":" in text or _PADDED.fullmatch(text):
            if (moment := read_moment(text)).on:
                raise BadText("", "")
            minutes = moment.seconds / 60
        elif is_clock_length(text) and (found := _LENGTH.fullmatch(text)):
            hours, rest = (float((part or "0").replace(",", ".")) for part in found.groups()[:2])
            minutes = hours * 60 + rest
        else:
            return parse_whole(text, decimal)
    except BadText:
        raise BadText("This is not a length of time.", _LENGTHS) from None
    # A third of an hour is written 0.33.
    if abs(minutes - round(minutes)) > 0.25:
        raise BadText("Times are whole minutes.", _LENGTHS)
    return round(minutes)


def parse_moment(text: str, scale: Timescale) -> int:
    """The period that a typed time begins."""
    return scale.periods(parse_time(text, scale.clock.start_date).minutes)


def after_midnight(yard: Yard, minute: int, due_from: int | None = None) -> bool:
    """Whether a bare time of day means day 2: it falls in the small hours of a night shift, or it
    is a due time over 12 hours before the work can start, which is no sooner than `due_from`."""
    length = yard.period_min or 1
    opens, closes = opening(yard.pool) * length, (closing(yard.pool) or 0) * length
    if due_from is not None and 0 < (first := max(opens, due_from)) < 2 * DAY:
        return minute < first - DAY // 2 or minute < min(opens, closes - DAY)
    return minute < min(opens, closes - DAY)


def cost_text(cost: Curve, scale: Timescale) -> str:
    """Hours run past 24, so that no time has a space in it."""
    length = scale.minutes or 1
    return " ".join(f"{file_time(at * length)}={number_text(value)}" for at, value in cost)


def has_clock_costs(text: str) -> bool:
    return any(map(is_clock_time, _BEFORE_COST.findall(text)))


def costs_in_periods(text: str, scale: Timescale) -> str:
    """`09:00=10` as the cost column of a table in periods has it."""
    return _BEFORE_COST.sub(lambda found: str(parse_moment(found[1], scale)), text)


def scaled_costs(cost: Curve, before: int, after: Timescale) -> Curve:
    return tuple(Point(after.periods(at * before), value) for at, value in cost)
