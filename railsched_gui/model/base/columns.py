"""How a record looks as a row: the one description behind files, imports and editable grids."""

import re
from collections.abc import Callable, Iterator
from enum import Enum, StrEnum, auto
from functools import cache
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

from railsched_gui.model.base import typed_text
from railsched_gui.model.base.days.spellings import is_once, read_days
from railsched_gui.model.base.moments import Calendar
from railsched_gui.model.base.times import Clock, file_time
from railsched_gui.model.base.typed_text import BadText, DecimalMark, name_key
from railsched_gui.model.base.units import READ_AS, Unit, Units, unit_in

_NO_DATES = Clock()
_POINT = DecimalMark()
_NOTHING = {"-", "–", "—", "none", "null", "n/a", "na", "nan", "nat"}


class CellKind(Enum):
    TEXT = auto()
    WHOLE = auto()
    DECIMAL = auto()
    TIME = auto()
    YES_NO = auto()
    CHOICE = auto()
    STEPS = auto()
    LIST = auto()
    DAYS = auto()


class Column(NamedTuple):
    """`name` is the header in files and `field` the record's attribute.

    An empty cell means `default`. A `required` column must be in the file and, unless it
    `may_be_empty`, filled on every row. `refers_to` is the noun of the table whose names the
    column holds. An `extra` column is written only when some record departs from the default.
    `units` may follow a number or the header.

    `key` is the field's name in a saved document, where that is not its name in Python. A
    `cosmetic` field has no bearing on the plan. Where two records become one, the lower of their
    values of a `limit` holds. Validation, not parsing, keeps values `within` their range, so that
    a half-finished record can be held and saved.

    An `onward` value holds from its call on, until another gives one. A measure is `held` in a
    metric unit, and its text is in `unit`. `meanings` are words that stand for a value. A column
    `since` format 2 is out of sight until it is used, and release 1.0.0 ignored it.
    """

    name: str
    field: str
    kind: CellKind = CellKind.TEXT
    required: bool = False
    default: Any = None
    synonyms: tuple[str, ...] = ()
    label: str = ""
    choices: type[StrEnum] | None = None
    refers_to: str = ""
    may_be_empty: bool = False
    extra: bool = False
    units: tuple[str, ...] = ()
    key: str = ""
    cosmetic: bool = False
    limit: bool = False
    within: tuple[int, int] | None = None
    onward: bool = False
    held: Unit | None = None
    unit: Unit | None = None
    meanings: tuple[tuple[str, Any], ...] = ()
    separators: str = ";"
    since: int = 1

    @property
    def title(self) -> str:
        """The header on screen."""
        if self.unit is None:
            return self.label or self.name.replace("_", " ").capitalize()
        return f"{self.label} ({self.unit})" if self.label else self.unit.value

    @property
    def header(self) -> str:
        """The header in files: the name, in the column's unit."""
        return self.name.removesuffix(self.held or "") + (self.unit or "")

    def in_units(self, units: Units, table: str) -> "Column":
        if self.held is None:
            return self
        return self._replace(unit=units.unit_for(self.held, f"{table}.{self.name}"))

    def show(self, value: Any, clock: Clock = _NO_DATES) -> str:
        """The value on screen; `parse` reads it back, but for the decimals of a conversion."""
        if self.held and self.unit and value is not None and self.unit is not self.held:
            typed = self.held.exactly(value, self.unit)
            return _decimal_text(typed if typed == round(typed, 4) else round(typed, 2))
        if self.held and value is not None and value != round(value, 4):
            return _decimal_text(round(value, 2) or value)
        if self.kind is CellKind.TIME and value is not None:
            return clock.show(value)
        return self.file_text(value)

    def file_text(self, value: Any) -> str:
        if value is None:
            return ""
        if self.kind is CellKind.TIME:
            return file_time(value)
        if self.kind is CellKind.YES_NO:
            return "yes" if value else "no" if self.default or self.required else ""
        if self.kind is CellKind.DECIMAL:
            return _decimal_text(self.number(value))
        return "; ".join(value) if self.kind is CellKind.LIST else str(value)

    def number(self, value: float) -> float:
        """A measure in the column's unit; any other number as it is."""
        return self.held.exactly(value, self.unit) if self.held and self.unit else value

    def admits(self, value: Any) -> bool:
        return value is None or self.within is None or self.within[0] <= value <= self.within[1]

    def is_blank(self, text: str) -> bool:
        """Whether stripped text gives no value. Outside text, `-` and `none` give none."""
        if self.kind in (CellKind.TEXT, CellKind.YES_NO, CellKind.CHOICE):
            return not text
        if self.since > 1:
            return not text or text.lower() in _NOTHING
        return not text or (self.default is None and text.lower() in _NOTHING)

    def parse(self, text: str, clock: Clock = _NO_DATES, decimal: DecimalMark = _POINT) -> Any:
        """The value of a typed cell. Raises `BadText`."""
        text = text.strip()
        if self.is_blank(text):
            if self.required and not self.may_be_empty:
                what = "distance" if self.held is Unit.KM else self.name
                raise BadText(f"No {what} is given.", "Fill in the cell.")
            return "" if self.kind is CellKind.TEXT and self.default is None else self.default
        if self.meanings and name_key(text) in (meanings := dict(self.meanings)):
            return meanings[name_key(text)]
        if self.kind is CellKind.LIST:
            items = (" ".join(item.split()) for item in re.split(f"[{self.separators}\n]", text))
            return tuple(filter(None, items))
        if self.held and self.unit:
            number = typed_text.parse_decimal(self._without_unit(text), decimal)
            return (unit_in(text, self.held) or self.unit).convert(number, self.held)
        if self.kind is CellKind.WHOLE:
            return typed_text.parse_whole(self._without_unit(text), decimal)
        if self.kind is CellKind.DECIMAL:
            return typed_text.parse_decimal(self._without_unit(text), decimal)
        if self.kind is CellKind.TIME:
            return typed_text.parse_time(text, clock.start_date, self.name == "due").minutes
        if self.kind is CellKind.DAYS:
            return "" if is_once(text) else str(read_days(text, Calendar(clock.start_date)))
        if self.kind is CellKind.YES_NO:
            return typed_text.parse_yes_no(text)
        if self.choices is not None:
            return typed_text.parse_choice(text, self.choices)
        return text

    def _without_unit(self, text: str) -> str:
        unit = max(
            (unit for unit in self.units if text.lower().endswith(unit)), key=len, default=""
        )
        return text[: len(text) - len(unit)]


def _decimal_text(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


class Table(NamedTuple):
    """`name` names the file or sheet, `noun` one row. `record` is a NamedTuple class.

    An `optional` table may be missing from a folder or workbook, and is left out while empty.
    """

    name: str
    noun: str
    record: Callable[..., Any]
    columns: tuple[Column, ...]
    optional: bool = False

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def in_units(self, units: Units) -> "Table":
        """With each measure read and written in the unit that a document has for it."""
        return self._replace(columns=tuple(c.in_units(units, self.name) for c in self.columns))


_KINDS = {str: CellKind.TEXT, int: CellKind.WHOLE, float: CellKind.DECIMAL, bool: CellKind.YES_NO}


def declare(synonyms: str = "", name: str = "", **traits: Any) -> Column:
    """For `Annotated`: what a field's name, type and default leave unsaid about its column."""
    traits.setdefault("extra", "since" in traits)
    return Column(name, "", synonyms=tuple(filter(None, synonyms.split(", "))), **traits)


def declare_measure(held: Unit, synonyms: str, **traits: Any) -> Column:
    """A distance, length or weight, whose header or cell may name another unit."""
    words = tuple(word for unit in READ_AS[held] for word in unit.words)
    return declare(synonyms, held=held, unit=held, units=words, **traits)


def declared_fields(record: type) -> Iterator[tuple[Any, Column]]:
    """The type of each field of a record, and what is declared about it."""
    annotated = get_type_hints(record, include_extras=True)
    for field, hint in get_type_hints(record).items():
        column = getattr(annotated[field], "__metadata__", [declare()])[0]
        yield hint, column._replace(field=field, key=column.key or field)


@cache
def columns_of(record: Any) -> tuple[Column, ...]:
    """A column for each field of a named tuple, but for those that hold other records."""
    columns, defaults = [], record._field_defaults
    for hint, column in declared_fields(record):
        held = get_args(hint)[0] if isinstance(hint, UnionType) else hint
        if any(hasattr(item, "_fields") for item in get_args(held)):
            continue
        if get_origin(held) is tuple:
            column = column._replace(kind=CellKind.LIST)
        elif held not in _KINDS:
            column = column._replace(kind=CellKind.CHOICE, choices=held)
        elif column.kind is CellKind.TEXT:
            column = column._replace(kind=_KINDS[held])
        name, required = column.name or column.key, column.field not in defaults
        columns.append(
            column._replace(name=name, required=required, default=defaults.get(column.field))
        )
    return tuple(columns)
