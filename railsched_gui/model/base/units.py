"""Metric and American units. Records hold km, metres and tonnes; `Units` says how to show them."""

import re
from enum import StrEnum
from typing import NamedTuple

LENGTH_GRID = 125_000
"""Steps to a metre. A hundredth of a metre is 1,250 of them, and of a foot 381."""
WEIGHT_GRID = 5_000_000_000
"""Steps to a tonne. A hundredth of a tonne is 50,000,000 of them, and of a ton 45,359,237."""

_KEPT_DECIMALS = 10


class Unit(StrEnum):
    KM = "km"
    MILE = "miles"
    METRE = "m"
    FOOT = "ft"
    TONNE = "t"
    TON = "tons"
    KILOGRAM = "kg"
    POUND = "lb"

    @property
    def words(self) -> tuple[str, ...]:
        """How people write it after a number or in a header."""
        return (self.value, *_SPELLINGS[self].split())

    @property
    def american(self) -> bool:
        return self in (Unit.MILE, Unit.FOOT, Unit.TON, Unit.POUND)

    def convert(self, amount: float, into: "Unit") -> float:
        """Hundredths of miles, feet and tons come out exactly in km, metres and tonnes."""
        if into is self:
            return amount
        return round(amount * _SIZES[self] / _SIZES[into], _KEPT_DECIMALS)

    def exactly(self, amount: float, into: "Unit") -> float:
        """The shortest number in another unit that converts back to this amount."""
        if into is self:
            return amount
        full = amount * _SIZES[self] / _SIZES[into]
        tries = (round(full, decimals) for decimals in range(2, _KEPT_DECIMALS + 3))
        return next((each for each in tries if into.convert(each, self) == amount), full)


_SIZES = {
    Unit.KM: 1000.0,
    Unit.MILE: 1609.344,
    Unit.METRE: 1.0,
    Unit.FOOT: 0.3048,
    Unit.TONNE: 1.0,
    Unit.TON: 0.90718474,
    Unit.KILOGRAM: 0.001,
    Unit.POUND: 0.00045359237,
}
_SPELLINGS = {
    Unit.KM: "kms kilometres kilometers kilometre kilometer",
    Unit.MILE: "mile mi mileage",
    Unit.METRE: "metres meters metre meter",
    Unit.FOOT: "feet foot",
    Unit.TONNE: "tonnes tonne tonnen metrictons metricton",
    Unit.TON: "ton shorttons ustons",
    Unit.KILOGRAM: "kgs kilograms",
    Unit.POUND: "lbs pounds",
}
AMERICAN_FOR = {Unit.KM: Unit.MILE, Unit.METRE: Unit.FOOT, Unit.TONNE: Unit.TON}
"""The three units that records hold, each with the one that an American document shows."""
READ_AS = {
    Unit.KM: (Unit.KM, Unit.MILE, Unit.METRE, Unit.FOOT),
    Unit.METRE: (Unit.METRE, Unit.FOOT),
    Unit.TONNE: (Unit.TONNE, Unit.TON, Unit.POUND, Unit.KILOGRAM),
}
"""The units in which each of those three may be typed."""


def unit_in(text: str, held: Unit) -> Unit | None:
    """The last unit that is a word of this text, among those that measure what `held` does."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100]).lower()
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=metric)[\W_]+(?=ton)", "", spaced))
    return next((u for word in reversed(words) for u in READ_AS[held] if word in u.words), None)


def exact_length(metres: float) -> int:
    """A length in whole steps, so that a train exactly at its limit fits, in feet too."""
    return round(metres * LENGTH_GRID)


def exact_weight(tonnes: float) -> int:
    """A weight in whole steps, so that a train exactly at its limit fits, in tons too."""
    return round(tonnes * WEIGHT_GRID)


class Units(NamedTuple):
    """`otherwise` names the columns, as `table.column`, that were typed in the other system."""

    distance: Unit = Unit.KM
    length: Unit = Unit.METRE
    weight: Unit = Unit.TONNE
    otherwise: tuple[str, ...] = ()

    def unit_for(self, held: Unit, column: str = "") -> Unit:
        """The unit in which to show what a record holds in km, metres or tonnes."""
        usual = {Unit.KM: self.distance, Unit.METRE: self.length, Unit.TONNE: self.weight}[held]
        return AMERICAN_FOR[held] if usual.american != (column in self.otherwise) else held

    def number(self, amount: float, held: Unit, decimals: int = 2) -> str:
        """`1,250.5`, without its unit."""
        text = f"{held.convert(amount, self.unit_for(held)):,.{decimals}f}"
        return text.rstrip("0").rstrip(".") if decimals else text

    def show(self, amount: float, held: Unit, decimals: int = 2) -> str:
        number, unit = self.number(amount, held, decimals), self.unit_for(held)
        return f"{number} {unit.removesuffix('s') if number == '1' else unit}"

    def show_distance(self, km: float, decimals: int = 1) -> str:
        return self.show(km, Unit.KM, decimals)

    def show_length(self, metres: float, decimals: int = 2) -> str:
        return self.show(metres, Unit.METRE, decimals)

    def show_weight(self, tonnes: float, decimals: int = 2) -> str:
        return self.show(tonnes, Unit.TONNE, decimals)

    @property
    def speed_unit(self) -> str:
        return "mph" if self.distance.american else "km/h"


METRIC = Units()
AMERICAN = Units(Unit.MILE, Unit.FOOT, Unit.TON)


def units_typed(typed: dict[str, tuple[Unit, Unit]], before: Units | None = None) -> Units:
    """The units of a document, given each column's held unit and the one it was typed in.

    The first column of each measure decides it. One without a column stays as `before`, or else
    is American if any column is.
    """
    if before is None:
        before = AMERICAN if any(unit.american for _, unit in typed.values()) else METRIC
    american = {held: before.unit_for(held).american for held in AMERICAN_FOR}
    american |= {held: unit.american for held, unit in reversed(typed.values())}
    distance, length, weight = (AMERICAN_FOR[held] if us else held for held, us in american.items())
    odd = (name for name, (held, unit) in typed.items() if unit.american != american[held])
    return Units(distance, length, weight, tuple(sorted(odd)))
