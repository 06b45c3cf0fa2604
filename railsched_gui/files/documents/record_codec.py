"""Turns records into JSON values and back, guided by their type hints alone.

A field at its default is left out, so a field added with a default needs no migration. A
field that is renamed in Python keeps its saved name by `Annotated[..., declare(key="old")]`.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping
from datetime import date
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin

from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import declared_fields
from railsched_gui.model.base.typed_text import BadText, parse_date

_REQUIRED = object()
# Sums over all cars; every other whole number fits the 32 bits that widgets hold.
_LARGE_FIELDS = {"transit_min", "late_min"}
_LARGEST = 10**15


class Misfit(Exception):
    """A value that is not what its place calls for. `path` grows as the error travels out."""

    def __init__(self, text: str, value: object = None) -> None:
        super().__init__(text)
        self.text, self.value = text, value
        self.path: list[str] = []


class Codec(NamedTuple):
    """`dump` is None where the value is its own JSON form."""

    dump: Callable[[Any], Any] | None
    load: Callable[[Any], Any]


@cache
def codec_for(hint: Any) -> Codec:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType) and len(arguments) == 2 and NoneType in arguments:
        return _optional(codec_for(next(a for a in arguments if a is not NoneType)))
    if origin is tuple and arguments[-1] is ...:
        return _sequence(arguments[0])
    if hint in _PLAIN:
        return _PLAIN[hint]
    if isinstance(hint, type) and issubclass(hint, Enum):
        return _choice(hint)
    if dataclasses.is_dataclass(hint) or hasattr(hint, "_fields"):
        return _record(hint)
    raise TypeError(f"A document cannot hold {hint}")


def _load_text(value: Any) -> str:
    if type(value) is not str:
        raise Misfit("Text is expected.", value)
    # JSON can spell half a character, which nothing can show or write.
    return value if value.isascii() else value.encode("utf-8", "replace").decode()


def _dump_whole(value: int) -> int:
    """A number far outside any valid range is clipped, so that what is saved always opens."""
    most = limits.MAX_WHOLE
    return int(value) if -most <= value <= most else most if value > 0 else -most


def _load_whole(value: Any, most: int = limits.MAX_WHOLE) -> int:
    if type(value) is not int or not -most <= value <= most:
        raise Misfit(f"A whole number within {most:,} is expected.", value)
    return value


def _load_decimal(value: Any) -> float:
    if type(value) not in (int, float) or abs(value) > _LARGEST or math.isnan(value):
        raise Misfit(f"A number within {_LARGEST:,} is expected.", value)
    return float(value)


def _load_flag(value: Any) -> bool:
    if type(value) is not bool:
        raise Misfit("Either true or false is expected.", value)
    return value


def _load_date(value: Any) -> date:
    try:
        return parse_date(_load_text(value))
    except BadText as error:
        raise Misfit(error.text, value) from None


_PLAIN: Mapping[Any, Codec] = {
    str: Codec(None, _load_text),
    int: Codec(_dump_whole, _load_whole),
    # Adding zero makes -0.0, which equals 0.0, save as the same bytes.
    float: Codec(lambda number: max(-1e15, min(1e15, float(number))) + 0.0, _load_decimal),
    bool: Codec(bool, _load_flag),
    date: Codec(date.isoformat, _load_date),
}
_LARGE = Codec(int, lambda value: _load_whole(value, _LARGEST))


def _optional(inner: Codec) -> Codec:
    dump, load = inner
    return Codec(
        dump and (lambda value: None if value is None else dump(value)),
        lambda value: None if value is None else load(value),
    )


def _choice(choices: type[Enum]) -> Codec:
    members = {member.value: member for member in choices}

    def load(value: Any) -> Enum:
        if type(value) not in (str, int) or value not in members:
            raise Misfit(f"One of {', '.join(map(str, members))} is expected.", value)
        return members[value]

    return Codec(lambda member: choices(member).value, load)


def _sequence(item: Any) -> Codec:
    dump_item, load_item = codec_for(item)

    def load(values: Any) -> tuple[Any, ...]:
        if type(values) is not list:
            raise Misfit("A list is expected.", values)
        items: list[Any] = []
        try:
            items.extend(map(load_item, values))
        except Misfit as misfit:
            misfit.path.append(f"item {len(items) + 1}")
            raise
        return tuple(items)

    return Codec(list if dump_item is None else lambda items: list(map(dump_item, items)), load)


def _defaults(record: Any) -> dict[str, Any]:
    if not dataclasses.is_dataclass(record):
        return {name: record._field_defaults.get(name, _REQUIRED) for name in record._fields}
    defaults = {}
    for field in dataclasses.fields(record):
        given = field.default_factory() if callable(field.default_factory) else field.default
        defaults[field.name] = _REQUIRED if given is dataclasses.MISSING else given
    return defaults


def _record(record: Any) -> Codec:
    defaults, dumps, loads = _defaults(record), [], {}
    for hint, column in declared_fields(record):
        codec = codec_for(hint)
        if column.key in _LARGE_FIELDS:
            codec = _LARGE if hint is int else _optional(_LARGE)
        dumps.append((column.key, column.field, defaults[column.field], codec.dump))
        loads[column.key] = codec.load
    defaults = {key: default for key, _, default, _ in dumps}
    required = {key for key, default in defaults.items() if default is _REQUIRED}

    def dump(value: Any) -> dict[str, Any]:
        return {
            key: dump_field(held) if dump_field else held
            for key, field, default, dump_field in dumps
            if (held := getattr(value, field)) != default
        }

    def load(value: Any) -> Any:
        if type(value) is not dict:
            raise Misfit("A record in braces is expected.", value)
        if not required <= value.keys():
            raise Misfit(f'"{min(required - value.keys())}" is missing.')
        fields = defaults.copy()
        for name, held in value.items():
            if name not in loads:
                raise Misfit("There is no such field.", name)
            try:
                fields[name] = loads[name](held)
            except Misfit as misfit:
                misfit.path.append(name)
                raise
        return record(*fields.values())

    return Codec(dump, load)
