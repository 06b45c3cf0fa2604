"""The tables of the yard and of crew sharing."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.base.times import Clock
from railsched_gui.model.base.typed_text import BadText, DecimalMark, parse_decimal, parse_whole
from railsched_gui.model.work.allocation import Aim, Allocation, Arc, Crews, Site
from railsched_gui.model.work.clock_times.typed import is_clock_length, parse_minutes
from railsched_gui.model.work.curves import Curve, Point, Pool, Shift, steps_text
from railsched_gui.model.work.yard import Spell, Task

_BETWEEN_POINTS = re.compile(r"[\s;]+|,(?=\s|\d+=)")
_POINT = DecimalMark()
_NO_DATES = Clock()


def parse_curve(text: str, decimal: DecimalMark = _POINT) -> Curve:
    """`0=0.9 2=0.5`, or one number that holds from 0 on."""
    # A point is a decimal point whatever the file's other numbers use, as that is how it is saved.
    return tuple(
        Point(at, parse_decimal(value, _POINT if "." in value else decimal))
        for at, value in _points(text)
    )


def parse_pool(text: str) -> Pool:
    """`3`, or `0=3 8=1` for three crews until period 8 and then one."""
    return tuple(Shift(at, parse_whole(value)) for at, value in _points(text))


def _points(text: str) -> list[tuple[int, str]]:
    words = [word for word in _BETWEEN_POINTS.split(re.sub(r"\s*=\s*", "=", text)) if word]
    if len(words) == 1 and "=" not in words[0] and ":" not in words[0]:
        return [(0, words[0])]
    points = [re.fullmatch(r"(\d{1,9})=([^=]+)", word) for word in words]
    if not points or not all(points):
        remedy = "Write one number, or from=value pairs such as 0=3 8=1."
        raise BadText("This is not a number or a table of them.", remedy)
    return [(int(point[1]), point[2]) for point in points if point]


class _CurveColumn(Column):
    def file_text(self, value: Any) -> str:
        return steps_text(value or ())

    def parse(self, text: str, clock: Clock = _NO_DATES, decimal: DecimalMark = _POINT) -> Any:
        return () if text.strip() in ("", "-") else self._steps(text, decimal)

    def _steps(self, text: str, decimal: DecimalMark) -> Any:
        return parse_curve(text, decimal)


class _PoolColumn(_CurveColumn):
    def _steps(self, text: str, decimal: DecimalMark) -> Any:
        return parse_pool(text)


class _CostColumn(_CurveColumn):
    def file_text(self, value: Any) -> str:
        text = super().file_text(value)
        return f"0={text}" if text and "=" not in text else text

    def _steps(self, text: str, decimal: DecimalMark) -> Any:
        if "=" not in text:
            remedy = "Write end=cost pairs such as 5=10 8=40; a rate per period goes under weight."
            raise BadText("This is not a table of costs.", remedy)
        return parse_curve(text, decimal)


class _DurationColumn(Column):
    """Periods, or minutes where the cell says so."""

    def parse(self, text: str, clock: Clock = _NO_DATES, decimal: DecimalMark = _POINT) -> Any:
        if is_clock_length(text):
            return parse_minutes(text, decimal)
        return super().parse(text, clock, decimal)


def _name(noun: str, *synonyms: str) -> Column:
    alike = (f"{noun} name", f"{noun} id", "name", "id", *synonyms)
    return Column(noun, "name", required=True, synonyms=alike)


def _whole(name: str, default: int | None, *synonyms: str) -> Column:
    return Column(name, name, CellKind.WHOLE, default=default, synonyms=synonyms)


def _steps(kind: type[Column], name: str, *synonyms: str) -> Column:
    return kind(name, name, CellKind.STEPS, default=(), synonyms=synonyms)


_MOST = ("maximum crews", "most crews", "crew limit", "max gangs")
_DUE = ("due date", "due period", "deadline")
_WEIGHT = Column("weight", "weight", CellKind.DECIMAL, default=1.0, synonyms=("rate", "cost rate"))

_READY = ("released", "release date", "release period", "release time", "ready", "ready time")
_ADDED: dict[str, Any] = {"since": 2, "extra": True}

TASKS = Table(
    "tasks",
    "task",
    Task,
    (
        _name("task", "job"),
        _DurationColumn(
            "duration",
            "duration",
            CellKind.WHOLE,
            required=True,
            default=1,
            synonyms=("work", "length", "processing time", "takes", "minutes", "hours"),
            units=("min", "mins", "minutes", "h", "hrs", "hours"),
        ),
        _whole("release", 0, *_READY, "ready at", "earliest", "earliest start", "not before"),
        _whole("due", None, *_DUE, "due time", "due by", "due at", "finish by"),
        _whole("max_crews", 1, *_MOST),
        _WEIGHT,
        _steps(_CostColumn, "cost", "cost table", "cost curve")._replace(label="Cost table"),
        Column(
            "after",
            "after",
            CellKind.LIST,
            default=(),
            synonyms=("waits for", "depends on", "predecessor", "predecessors"),
            **_ADDED,
        ),
        _whole("fixed_start", None)._replace(**_ADDED),
        _whole("fixed_crew", None)._replace(**_ADDED),
    ),
)

SITES = Table(
    "sites",
    "site",
    Site,
    (
        _name("site", "section", "location"),
        _steps(_PoolColumn, "max_crews", *_MOST),
        _whole("opens", 0, "open", "release", "ready"),
        _steps(_CurveColumn, "risk", "risk curve", "risk table"),
        _steps(_CurveColumn, "traffic", "exposure"),
        _whole("work", None, "crew periods", "duration"),
        _whole("due", 0, *_DUE),
        _WEIGHT,
        _steps(_CostColumn, "penalty", "penalty curve", "cost")._replace(label="Penalty table"),
    ),
)

ARCS = Table(
    "arcs",
    "arc",
    Arc,
    (
        _name("arc", "link"),
        Column("from", "start", required=True, synonyms=("start", "origin")),
        Column("to", "end", required=True, synonyms=("end", "destination")),
        _steps(_CurveColumn, "risk", "risk curve", "risk table"),
        _whole("max_crews", None, "capacity", *_MOST),
    ),
)

POOL = Table(
    "crews",
    "shift",
    Shift,
    (
        _whole("period", 0, "from", "start", "from period")._replace(field="at", required=True),
        _whole("crews", 0, "gangs", "on duty")._replace(required=True),
    ),
)


class ShiftRow(NamedTuple):
    """As typed, for what the times mean depends on the whole table."""

    crews: str
    start: str
    end: str = ""


SHIFTS = Table(
    "crews",
    "shift",
    ShiftRow,
    (
        Column("from", "start", required=True, synonyms=("period", "start", "from period")),
        Column("to", "end", synonyms=("until", "end", "finish")),
        Column("crews", "crews", required=True, synonyms=("gangs", "on duty")),
    ),
)

SCHEDULE = Table(
    "schedule",
    "spell",
    Spell,
    (
        Column("task", "task", required=True),
        *(_whole(name, 0)._replace(required=True) for name in ("crew", "start", "end")),
    ),
)


class Share(NamedTuple):
    name: str
    period: int
    crews: int
    level: float | None


def allocation_table(crews: Crews) -> Table:
    network = crews.aim is Aim.NETWORK
    columns = (
        Column("arc" if network else "site", "name", required=True),
        *(() if network else (_whole("period", 0),)),
        _whole("crews", 0),
        Column(crews.aim.figure, "level", CellKind.DECIMAL),
    )
    return Table("allocation", "share", Share, columns)


def shares(crews: Crews, allocation: Allocation) -> Iterator[Share]:
    """A row for every cell. A penalty stands only in the period that clears its site."""
    best = allocation.best
    for name, sent, levels in zip(allocation.rows, best.crews, best.levels, strict=True):
        for period, (level, following) in enumerate(zip(levels, (*levels[1:], None), strict=True)):
            pending = crews.aim is Aim.PENALTY and following is not None
            yield Share(name, period, sent[period], None if pending else level)
