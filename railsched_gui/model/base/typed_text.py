"""Times, numbers and names as people type them. The machine's zone and locale play no part."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from difflib import get_close_matches
from enum import StrEnum
from typing import NamedTuple, TypeVar

from railsched_gui.model.base import limits
from railsched_gui.model.base.moments import BadText, Calendar, read_moment
from railsched_gui.model.base.times import DAY

__all__ = [
    "BadText",
    "DecimalMark",
    "Names",
    "TypedTime",
    "UnclearDecimal",
    "decimal_mark_in",
    "name_key",
    "parse_choice",
    "parse_date",
    "parse_decimal",
    "parse_time",
    "parse_whole",
    "parse_yes_no",
]

_Choice = TypeVar("_Choice", bound=StrEnum)

_YES = {"yes", "y", "true", "t", "1", "1.0", "x", "✓", "ja", "oui", "si", "sí", "wahr", "vrai"}
_YES |= {"sì", "tak", "vero", "verdadero", "prawda"}
_NO = {"no", "n", "false", "f", "0", "0.0", "-", "nein", "non", "falsch", "faux"}
_NO |= {"nie", "falso", "fałsz"}
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_NUMBER_WITH = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d{1,3})?"
    )
    for mark, group in (".,", ",.")
}
_FLOAT_NOISE = 1e-9
_MOST_SUGGESTIONS = 200


class UnclearDecimal(BadText):
    """A number such as 1,234 that nothing else settles."""


class TypedTime(NamedTuple):
    """`day_named` is false for a bare time of day, which may mean a later day than day 1."""

    minutes: int
    day_named: bool

    def after(self, previous: int | None) -> int:
        """The minutes meant when this follows `previous`: 00:20 after 23:50 is the next day."""
        if self.day_named or previous is None or self.minutes >= previous:
            return self.minutes
        return previous + (self.minutes - previous) % DAY


class DecimalMark(NamedTuple):
    """The mark to presume in `1,234`. Only when `sure` does the other one group thousands."""

    mark: str = "."
    sure: bool = False


_POINT = DecimalMark()


def parse_time(text: str, start_date: date | None = None, is_due: bool = False) -> TypedTime:
    """`850`, `8:50`, `8:50 pm`, `32:50`, `Day 2 08:50` or, given a start date, `7 Apr 08:50`."""
    moment = read_moment(text).as_due() if is_due else read_moment(text)
    if moment.weekday is not None:
        raise BadText("A weekday does not say which day is meant.", "Write it as Day 2 08:50.")
    if moment.seconds % 60:
        raise BadText("Times are whole minutes.", "Leave out the seconds.")
    return TypedTime(Calendar(start_date).minutes(moment), moment.day_named)


def parse_date(text: str) -> date:
    remedy = "Write it as YYYY-MM-DD, such as 2016-04-06."
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise BadText("This is not a date.", remedy) from None
    if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        raise BadText(f"The year is outside {limits.FIRST_YEAR} to {limits.LAST_YEAR}.", remedy)
    return day


def parse_decimal(text: str, decimal: DecimalMark = _POINT) -> float:
    """`12.5`, `12,5`, `1 234,5` or `1,234.5`."""
    plain = _plain_number(text)
    marks = _marks_that_read(plain)
    if not marks:
        raise BadText("This is not a number.", "Write digits only, such as 12 or 12.5.")
    mark = decimal.mark if decimal.mark in marks else marks[0]
    either = _EITHER_WAY.fullmatch(plain)
    if either and either[1] != decimal.mark and not decimal.sure:
        whole, part = plain.split(either[1])
        raise UnclearDecimal(
            f"The {'comma' if either[1] == ',' else 'point'} could mark decimals or thousands.",
            f"Write {whole}{part} or {whole}{decimal.mark}{part}.",
        )
    number = float(plain.replace("," if mark == "." else ".", "").replace(",", "."))
    if abs(number) > limits.MAX_WHOLE:
        raise BadText("The number is too large.", f"Keep it within {limits.MAX_WHOLE:,}.")
    return number


def parse_whole(text: str, decimal: DecimalMark = _POINT) -> int:
    """`3`, `3.0` or `1,200`."""
    try:
        number = parse_decimal(text, decimal._replace(sure=True))
    except BadText:
        if _marks_that_read(_plain_number(text)):
            raise
        raise BadText("This is not a whole number.", "Write digits only, such as 3.") from None
    # Arithmetic in a spreadsheet leaves 2.9999999999999996 where it shows 3.
    if abs(number - round(number)) > _FLOAT_NOISE:
        raise BadText("This is not a whole number.", "Leave out the fraction.")
    return round(number)


def decimal_mark_in(text: str) -> str | None:
    """The decimal mark that this number proves, if it proves one."""
    marks = _marks_that_read(_plain_number(text))
    return marks[0] if len(marks) == 1 else None


def _plain_number(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).strip().replace("−", "-")
    return _SPACED_THOUSANDS.sub("", plain)


def _marks_that_read(plain: str) -> list[str]:
    return [mark for mark, form in _NUMBER_WITH.items() if form.fullmatch(plain)]


def parse_yes_no(text: str) -> bool:
    word = name_key(text)
    if word not in _YES and word not in _NO:
        raise BadText("This is neither yes nor no.", "Write yes or no.")
    return word in _YES


def parse_choice(text: str, choices: type[_Choice]) -> _Choice:
    wanted = re.sub(r"[\s_-]", "", name_key(text))
    for choice in choices:
        if re.sub(r"[\s_-]", "", choice.value.casefold()) == wanted:
            return choice
    values = [choice.value for choice in choices]
    remedy = Names(values).did_you_mean(text) or f"Write one of: {', '.join(values)}."
    raise BadText("This is not one of the choices.", remedy)


def name_key(name: str) -> str:
    """What two spellings share when they differ only in letter case, spacing or apostrophes."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).replace("’", "'").replace("–", "-")
    return " ".join(name.casefold().split())


class Names:
    """Known names, looked up as people spell them."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = set(names)
        self._spellings: dict[str, list[str]] = {}
        for name in sorted(self._exact):
            self._spellings.setdefault(name_key(name), []).append(name)
        self._suggested: dict[str, str | None] = {}

    def match(self, text: str) -> str | None:
        """The one name that `text` is, but for letter case and spacing."""
        if text in self._exact:
            return text
        spellings = self._spellings.get(name_key(text), ())
        return spellings[0] if len(spellings) == 1 else None

    def nearest(self, text: str) -> str | None:
        """The name that `text` probably misspells."""
        if text not in self._suggested:
            # Each search reads every name, so a file of nothing but wrong names gets only a few.
            if len(self._suggested) * max(len(self._exact), 500) >= _MOST_SUGGESTIONS * 500:
                return None
            key = name_key(text)[:100]
            close = get_close_matches(key, self._spellings, 1, 0.66)
            close = close or [known for known in self._spellings if key and known.startswith(key)]
            self._suggested[text] = self._spellings[close[0]][0] if len(close) == 1 else None
        return self._suggested[text]

    def did_you_mean(self, text: str) -> str:
        nearest = self.nearest(text)
        return f"Did you mean {nearest}?" if nearest else ""
