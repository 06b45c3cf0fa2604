"""The tables of a scenario, made from the declarations in `records`."""

from collections import namedtuple
from collections.abc import Iterable, Iterator
from dataclasses import fields
from operator import attrgetter, itemgetter
from typing import Any

from railsched_gui.model.base.columns import Column, Table, columns_of
from railsched_gui.model.scenario.records import Call, Job, Scenario, Station, Track, Train

TRAIN_COLUMNS, CALL_COLUMNS = columns_of(Train), columns_of(Call)

_LEADING = ("name", "capacity", "station", "arrive", "depart", "min_cars")
_BY_FIELD = {column.field: column for column in (*CALL_COLUMNS, *TRAIN_COLUMNS)}
_ROW_FIELDS = tuple(dict.fromkeys((*_LEADING, *_BY_FIELD)))

TrainRow = namedtuple("TrainRow", _ROW_FIELDS)  # type: ignore[misc]
"""A row of the trains table: the fields of a train and of one of its calls."""

STATIONS = Table("stations", "station", Station, columns_of(Station))
TRACKS = Table("tracks", "track", Track, columns_of(Track))
TRAINS = Table("trains", "train", TrainRow, tuple(map(_BY_FIELD.__getitem__, _ROW_FIELDS)))
JOBS = Table("jobs", "job", Job, columns_of(Job))

SCENARIO_TABLES = (STATIONS, TRACKS, TRAINS, JOBS)
"""Each is the scenario's field of its name. Any further one must be `optional`."""


def rows_of(table: Table, records: Iterable[Any]) -> Iterable[Any]:
    """A table's rows: its records, except that a train has a row per call, or one without."""
    return _train_rows(records) if table.name == TRAINS.name else records


def _train_rows(trains: Iterable[Train]) -> Iterator[TrainRow]:
    in_order = itemgetter(*map((*Train._fields, *Call._fields).index, _ROW_FIELDS))
    for train in trains:
        for call in train.calls or (Call(""),):
            yield TrainRow._make(in_order(train + call))


def columns_used(scenario: Scenario, table: Table) -> list[Column]:
    """The columns in which some record departs from the default."""
    rows = list(rows_of(table, getattr(scenario, table.name)))
    return [c for c in table.columns if any(getattr(row, c.field) != c.default for row in rows)]


def problem_posed(scenario: Scenario) -> dict[str, object]:
    """All of a scenario but its cosmetic fields. While this is equal, a plan still stands."""
    posed = {field.name: getattr(scenario, field.name) for field in fields(scenario)}
    for table in SCENARIO_TABLES:
        bearing = [column.field for column in table.columns if not column.cosmetic]
        if len(bearing) < len(table.columns):
            posed[table.name] = list(map(attrgetter(*bearing), rows_of(table, posed[table.name])))
    return posed


def lower_limits(one: Any, other: Any) -> dict[str, Any]:
    """For each limit of two tracks or calls, the lower that either gives."""
    return {
        column.field: min({getattr(r, column.field) for r in (one, other)} - {None}, default=None)
        for column in columns_of(one.__class__)
        if column.limit
    }
