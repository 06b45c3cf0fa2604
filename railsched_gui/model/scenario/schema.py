"""The four tables of a scenario."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.scenario.records import Call, Job, Station, StationKind, Track, Train


class CallRow(NamedTuple):
    """One row of the trains table. A train without calls has one row without a station."""

    train: str
    capacity: int | None
    station: str
    arrive: int | None = None
    depart: int | None = None
    min_cars: int | None = None
    pick_up: bool = True
    set_down: bool = True
    max_cars: int | None = None


def call_rows(trains: Iterable[Train]) -> Iterator[CallRow]:
    for name, capacity, calls, min_cars in trains:
        for station, arrive, depart, *limits in calls or (Call(""),):
            yield CallRow._make((name, capacity, station, arrive, depart, min_cars, *limits))


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def _station(name: str, field: str, synonyms: str) -> Column:
    return Column(name, field, required=True, synonyms=_words(synonyms), refers_to="station")


def _optional(name: str, kind: CellKind, default: object, synonyms: str, label: str = "") -> Column:
    units = _UNITS.get(name, ("cars", "wagons", "car", "wagon") if kind is CellKind.WHOLE else ())
    return Column(name, name, kind, False, default, _words(synonyms), label, units=units)


def _name(name: str, field: str, synonyms: str) -> Column:
    return Column(name, field, required=True, synonyms=_words(synonyms))


_UNITS = {"km": ("km",), "transfer_min": ("min", "mins", "minutes")}
_FROM = "from station, origin station, start, start station, source, orig"
_TO = "to station, destination station, end, end station, target, dest"
_MAX_CARS = _optional(
    "max_cars", CellKind.WHOLE, None, "max wagons, maximum cars, car limit, max train length"
)

STATIONS = Table(
    "stations",
    "station",
    Station,
    (
        _name("station", "name", "station name, name, stop, stop name, location, station id"),
        _optional("kind", CellKind.CHOICE, StationKind.STATION, "type, station type")._replace(
            choices=StationKind
        ),
        _optional("x", CellKind.DECIMAL, None, "map x, x pos, x coordinate, easting"),
        _optional("y", CellKind.DECIMAL, None, "map y, y pos, y coordinate, northing"),
        _optional(
            "transfer_min",
            CellKind.WHOLE,
            0,
            "transfer, transfer time, transfer minutes, transfer mins, connection time",
            "Transfer (min)",
        ),
    ),
)

TRACKS = Table(
    "tracks",
    "track",
    Track,
    (
        _station("from", "start", f"origin, {_FROM}"),
        _station("to", "end", f"destination, {_TO}"),
        _optional(
            "km", CellKind.DECIMAL, None, "kilometres, kilometers, distance, length", "km"
        )._replace(required=True),
        _optional("oneway", CellKind.YES_NO, False, "one direction, directed", "One-way"),
        _MAX_CARS,
    ),
)

TRAINS = Table(
    "trains",
    "train",
    CallRow,
    (
        _name("train", "train", "train name, train id, train no, train number, service, name"),
        _optional(
            "capacity", CellKind.WHOLE, None, "train capacity, cap, cars, wagons, spaces"
        )._replace(required=True, may_be_empty=True),
        _station("station", "station", "station name, stop, stop name, call, location"),
        _optional("arrive", CellKind.TIME, None, "arrival, arrives, arr"),
        _optional("depart", CellKind.TIME, None, "departure, departs, dep, leave, leaves"),
        _optional("min_cars", CellKind.WHOLE, None, "min wagons, minimum cars, min load"),
        _optional("pick_up", CellKind.YES_NO, True, "picks up, load")._replace(extra=True),
        _optional("set_down", CellKind.YES_NO, True, "sets down, set out, drop off")._replace(
            extra=True
        ),
        _MAX_CARS._replace(extra=True),
    ),
)

JOBS = Table(
    "jobs",
    "job",
    Job,
    (
        _name(
            "job",
            "name",
            "job id, job name, job no, job number, name, id, order, order id, order no, "
            "order number, shipment, shipment id, consignment, waybill, reference, car number, "
            "car no, car id, wagon number, wagon no, wagon id, car, wagon",
        ),
        _station("origin", "origin", f"from, {_FROM}"),
        _station("destination", "destination", f"to, {_TO}"),
        _optional(
            "cars",
            CellKind.WHOLE,
            1,
            "wagons, railcars, carloads, number of cars, number of wagons, no of cars, "
            "no of wagons, num cars, car count, wagon count, quantity, qty, count",
        ),
        _optional("ready", CellKind.TIME, 0, "release, released, available, earliest"),
        _optional("due", CellKind.TIME, None, "deadline, deliver by, needed by, latest"),
        _optional("together", CellKind.YES_NO, False, "keep together, stay together, no split"),
        _optional("commodity", CellKind.TEXT, "", "goods, cargo, lading, product, contents"),
    ),
)

SCENARIO_TABLES = (STATIONS, TRACKS, TRAINS, JOBS)


def rows_of(table: Table, records: Iterable[Any]) -> Iterable[Any]:
    """A table's rows: its records, except that a train has a row per call."""
    return call_rows(records) if table == TRAINS else records
