"""Units as headers, number formats and columns of units name them."""

import re
from enum import Enum, auto
from typing import NamedTuple

from railsched_gui.files.tables.headers.words import entries_by_key, header_key


class Quantity(Enum):
    LENGTH = auto()
    WEIGHT = auto()
    DURATION = auto()
    CARS = auto()
    OTHER = auto()


class Measure(NamedTuple):
    """`symbol` is the unit as it may follow a number in a cell."""

    symbol: str
    quantity: Quantity


_QUANTITIES = {
    **dict.fromkeys(("km", "mi", "m", "ft"), Quantity.LENGTH),
    **dict.fromkeys(("t", "tons", "lb", "kg"), Quantity.WEIGHT),
    **dict.fromkeys(("h", "min", "s"), Quantity.DURATION),
    "cars": Quantity.CARS,
}
_BRACKETED = re.compile(r"(.*?)[(\[](?:in |en |w )?([^()\[\]]*)[)\]](.*)", re.DOTALL)
_LAST_WORDS = (
    re.compile(r"(.+?)[\s_/,-]+(?:(?:in|en|w)[\s_])?([^\W_]+[\s_][^\W_]+)\.?()"),
    re.compile(r"(.+?)[\s_/,-]+(?:(?:in|en|w)[\s_])?([^\W_]+)\.?()"),
    re.compile(r"(.*[a-z])([A-Z][A-Za-z]*)()"),
)


def measure_named(text: str) -> Measure | None:
    symbol = entries_by_key("units").get(header_key(text))
    return Measure(symbol, _QUANTITIES.get(symbol, Quantity.OTHER)) if symbol else None


def split_measure(header: str) -> tuple[str, Measure | None]:
    """`Distance (miles)`, `length_ft` and `Weight in kg` each as a name and a unit."""
    header = header[:100].strip()
    if measure := measure_named(header):
        return "", measure
    for form in (_BRACKETED, *_LAST_WORDS):
        if (found := form.fullmatch(header)) and (measure := measure_named(found[2])):
            return f"{found[1]} {found[3]}".strip(), measure
    return header, None
