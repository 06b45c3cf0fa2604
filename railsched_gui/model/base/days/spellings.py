"""Running days as people write them: `daily`, `Mon-Fri`, `Mo We Fr`, `135`, `MTWTF--` or dates."""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from railsched_gui.model.base import limits
from railsched_gui.model.base.days.records import EVERY_WEEKDAY, WEEK, DayList, Days, Span
from railsched_gui.model.base.moments import BadText, Calendar, WrittenDate, read_moment
from railsched_gui.model.base.typed_text import name_key

_ONCE = ("", "-", "—", "no", "n", "0", "none", "once", "never", "one-off", "false", "nein", "non")
_FORMS = "Write daily, Mon-Fri, Mo We Fr, 135 (1 is Monday) or dates such as 2026-03-02."
_NAMES = (
    "monday mondays mon mo m montag lundi lun",
    "tuesday tuesdays tues tue tu dienstag di mardi mar",
    "wednesday wednesdays weds wed we w mittwoch mi mercredi mer",
    "thursday thursdays thurs thur thu th r donnerstag do jeudi jeu",
    "friday fridays fri fr f freitag vendredi ven",
    "saturday saturdays sat sa samstag samedi sam",
    "sunday sundays sun su sonntag so dimanche dim",
)
_WEEKDAY_NAMED = {name: number for number, names in enumerate(_NAMES) for name in names.split()}
_GROUPS = {
    r"daily|dly|every ?day|each day|all(?: days| week)?|7 days(?: a week)?|t(?:ä|ae)glich|tgl|"
    r"quotidien|tous les jours": "mon-sun",
    r"(?:week|work|working |business )days?": "mon-fri",
    r"weekends?": "sat-sun",
    r"every|each|on|only|and|from": " ",
}
_EXCEPT = re.compile(r"\b(?:except(?: for)?|exc|ex|excl|excluding|but not|not|außer|ausser|sauf)\b")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY_OF_MONTH, _YEAR = r"\d\d?(?:st|nd|rd|th|\.)?", r"(?:(?:,? |[-/])(?:19|2\d)\d\d(?![-/.]\d))?"
_DATE = (
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|(?:19|2\d)\d{6}|\d\d?(?P<mark>[-/.])\d\d?(?P=mark)(?:\d{4}|\d\d)"
    rf"|{_DAY_OF_MONTH}[- ]?{_MONTH}(?:-\d\d(?!\d| ?[a-z])|{_YEAR})"
    rf"|{_MONTH} {_DAY_OF_MONTH}{_YEAR})(?!\d)(?:[ t]00:00(?::00)?)?"
)
_PIECE = re.compile(
    rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]* (?=\d\d? {_MONTH}))?(?P<date>{_DATE})"
    r"|days? ?(?P<day>\d{1,6})|(?P<digits>\d+)"
    r"|(?P<to>-|—|\.\.+|(?:to|till|until|through|thru|bis|à)\b)|(?P<word>[^\W\d_]+)\.?"
    r"|[\s,;/+&|.()]"
)
_RUN_TOGETHER = re.compile("mon?|m|tue?|wed?|w|thu?|r|fri?|f|sat?|sun?")
_BLANKS = "-._ *·"
_NO_DATES = Calendar()


class _Piece(NamedTuple):
    """`field` is that of `DayList` to which the value belongs."""

    field: str
    value: int


_TO = _Piece("", 0)


@lru_cache(maxsize=4096)
def read_days(text: str, calendar: Calendar = _NO_DATES) -> Days:
    """The `calendar` settles dates without a year, and day or month first. Raises `BadText`."""
    on, *but = _EXCEPT.split(name_key(text[: limits.MAX_CELL_LENGTH]))
    listed = _day_list(on, calendar) if on.strip() or not but else DayList(EVERY_WEEKDAY)
    exceptions = []
    for each in (_day_list(words, calendar) for words in but):
        if listed.weekdays and not (each.dates or each.numbers or listed.dates or listed.numbers):
            listed = DayList(listed.weekdays - each.weekdays)
        else:
            exceptions.append(each)
    if not any(listed):
        raise BadText("This leaves no day.", _FORMS)
    return Days(listed, tuple(exceptions))


def is_once(text: str) -> bool:
    """Whether a cell says that its train or job does not repeat."""
    return name_key(text) in _ONCE


def dates_in(text: str) -> Iterator[WrittenDate]:
    """The dates on which something happens, as written. Its exceptions are not among them."""
    for found in _PIECE.finditer(_EXCEPT.split(name_key(text[: limits.MAX_CELL_LENGTH]))[0]):
        if found["date"] and (on := _written(found["date"])):
            yield on


def _day_list(text: str, calendar: Calendar) -> DayList:
    if marked := _mask(text.strip()):
        return DayList(marked)
    if re.fullmatch(r"\d+\.\d+", text.strip()):
        raise BadText("This could be a number, a date or weekdays.", _FORMS)
    for words, meant in _GROUPS.items():
        text = re.sub(rf"\b(?:{words})\b", meant, text)
    pieces = list(_pieces(text, calendar))
    spans: dict[str, list[Span]] = {field: [] for field in DayList._fields}
    while pieces:
        first = last = pieces.pop(0)
        if pieces[:1] == [_TO]:
            last, pieces = (pieces[1:2] or [_TO])[0], pieces[2:]
        if first == _TO or last.field != first.field:
            raise BadText("A range needs a first and a last day of one kind.", _FORMS)
        if first.value > last.value and first.field != "weekdays":
            raise BadText("The range ends before it begins.", "Put the earlier day first.")
        spans[first.field].append((first.value, last.value))
    if not any(spans.values()):
        raise BadText("No day is named.", _FORMS)
    weekdays = frozenset(
        (first + step) % WEEK
        for first, last in spans["weekdays"]
        for step in range((last - first) % WEEK + 1)
    )
    return DayList(weekdays, *(tuple(sorted(set(spans[field]))) for field in ("dates", "numbers")))


def _mask(text: str) -> frozenset[int]:
    """A place for each weekday, as in `1111100`, `1.3.5..` or `MTWTF--`; else nothing."""
    if text == "mtwtf":
        return frozenset(range(5))
    if len(text) == WEEK:
        for marks, blanks, first in (
            ("1234567", _BLANKS + "0", 0),
            ("mtwtfss", _BLANKS, 0),
            ("smtwtfs", _BLANKS, 6),
            ("1111111", "0", 0),
            ("yyyyyyy", "n", 0),
            ("xxxxxxx", _BLANKS, 0),
        ):
            if all(sign in mark + blanks for sign, mark in zip(text, marks, strict=True)):
                return frozenset((first + n) % WEEK for n in range(WEEK) if text[n] == marks[n])
    return frozenset()


def _pieces(text: str, calendar: Calendar) -> Iterator[_Piece]:
    at, numbering = 0, False
    while at < len(text):
        found = _PIECE.match(text, at)
        if found is None:
            raise BadText(f'"{text[at]}" has no meaning among days.', _FORMS)
        at = found.end()
        if found["to"]:
            yield _TO
        elif found["date"]:
            yield _Piece("dates", _date(found["date"], calendar).toordinal())
        elif number := found["day"] or (numbering and found["digits"]):
            numbering = True
            if len(number) > len(str(limits.MAX_DAYS)) or int(number) > limits.MAX_DAYS:
                raise BadText(
                    f"Days are numbered up to {limits.MAX_DAYS:,}.", "Correct the number."
                )
            yield _Piece("numbers", int(number))
        elif spelt := found["digits"] or found["word"]:
            yield from (_Piece("weekdays", weekday) for weekday in _weekdays(spelt))


def _weekdays(spelt: str) -> list[int]:
    if spelt.isdecimal():
        if not re.fullmatch("1?2?3?4?5?6?7?", spelt):
            raise BadText("Digits stand for weekdays, in order from 1, Monday, to 7.", _FORMS)
        return [int(digit) - 1 for digit in spelt]
    if spelt in ("t", "s"):
        raise BadText(f'"{spelt.upper()}" could be two weekdays.', "Write Tu or Th, Sa or Su.")
    if spelt in _WEEKDAY_NAMED:
        return [_WEEKDAY_NAMED[spelt]]
    # Ahead of a W or a Th, as in MTWThF, a T can only be Tuesday.
    whole = re.sub("^(m?)t(?=w|th|r)", r"\1tu", spelt)
    if "".join(names := _RUN_TOGETHER.findall(whole)) != whole:
        raise BadText(f'"{spelt[:60]}" is not a day.', _FORMS)
    return [_WEEKDAY_NAMED[name] for name in names]


def _written(text: str) -> WrittenDate | None:
    try:
        return read_moment(text).on
    except BadText:
        return None


def _date(text: str, calendar: Calendar) -> date:
    if (on := _written(text)) is None:
        raise BadText(f'"{text[:60]}" is not a date.', _FORMS)
    if on.year is None and calendar.start_date is None:
        raise BadText("The date has no year.", "Write it as YYYY-MM-DD.")
    return calendar.date_of(on)
