"""Everything wrong with a scenario, and the part of it that can still be planned."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple, Protocol, TypeVar

from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import Clock, file_time
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.units import Unit, Units
from railsched_gui.model.base.wording import count
from railsched_gui.model.scenario.records import Call, Job, Scenario, Station, Track, Train
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.scenario.schema import (
    CALL_COLUMNS,
    JOBS,
    STATIONS,
    TRACKS,
    TRAIN_COLUMNS,
    TRAINS,
)
from railsched_gui.model.scenario.week import pattern
from railsched_gui.model.scenario.week.flaws import day_flaws, too_many


class _Named(Protocol):
    @property
    def name(self) -> str: ...


_Record = TypeVar("_Record", bound=_Named)


class Flaw(NamedTuple):
    """Something wrong in a record, wherever that came from. `column` is as files name it.

    A check of one record leaves it to `sift` to add `ref`, and `position` in the record's table.
    """

    column: str
    value: str
    text: str
    remedy: str
    call: int | None = None
    ref: Ref = Ref(Kind.JOB, "")
    position: int = 0


class Checked(NamedTuple):
    sound: Scenario
    flaws: tuple[Flaw, ...]


def validate(scenario: Scenario) -> Checked:
    flaws: list[Flaw] = []
    track_columns, job_columns = (t.in_units(scenario.units).columns for t in (TRACKS, JOBS))
    call_columns = [column.in_units(scenario.units, TRAINS.name) for column in CALL_COLUMNS]
    stations = sift(Kind.STATION, scenario.stations, _station_flaws, flaws, STATIONS.columns)
    # A station with a bad field still exists, so that one mistake is reported once.
    known = {station.name for station in scenario.stations if station.name}
    laid: set[tuple[str, str]] = set()
    check_track = partial(_track_flaws, known, laid, scenario.units)
    tracks = sift(Kind.TRACK, scenario.tracks, check_track, flaws, track_columns)
    drawn = routes_over(tuple(t._replace(km=1.0) for t in scenario.tracks) if flaws else tracks)
    breached = _breached(call_columns, [call for train in scenario.trains for call in train.calls])
    check_train = partial(_train_flaws, known, drawn, scenario.clock, breached)
    trains = sift(Kind.TRAIN, scenario.trains, check_train, flaws, TRAIN_COLUMNS)
    jobs = sift(Kind.JOB, scenario.jobs, partial(_job_flaws, known), flaws, job_columns)
    jobs = _within_total(scenario, jobs, flaws)
    if scenario.repeats:
        trains, jobs = _with_sound_days(
            scenario, replace(scenario, trains=trains, jobs=jobs), flaws
        )
    if not flaws:
        return Checked(scenario, ())
    sound = replace(scenario, stations=stations, tracks=tracks, trains=trains, jobs=jobs)
    return Checked(_without_dependants(sound), tuple(flaws))


def sift(
    kind: Kind,
    records: tuple[_Record, ...],
    check: Callable[[_Record], Iterable[Flaw]],
    flaws: list[Flaw],
    columns: Iterable[Column] = (),
) -> tuple[_Record, ...]:
    """The sound records. What is wrong with the others is added to `flaws`."""
    sound, seen, breached = [], set(), _breached(columns, records)
    for position, record in enumerate(records):
        name, found = record.name, list(check(record))
        if breached:
            found += _range_flaws(record, breached)
        if not name:
            found.append(Flaw(kind.value, "", f"The {kind} has no name.", "Give it one."))
        elif name in seen and kind is not Kind.TRACK:
            text = f"Another {kind} has this name."
            found.append(Flaw(kind.value, name, text, "Rename or remove one of them."))
        seen.add(name)
        if found:
            flaws.extend(flaw._replace(ref=Ref(kind, name), position=position) for flaw in found)
        else:
            sound.append(record)
    return tuple(sound)


def _within_total(scenario: Scenario, jobs: tuple[Job, ...], flaws: list[Flaw]) -> tuple[Job, ...]:
    total = 0
    for kept, job in enumerate(jobs):
        total += job.cars
        if total > limits.MAX_TOTAL_CARS:
            text = f"With this job the scenario passes {limits.MAX_TOTAL_CARS:,} cars."
            place = Ref(Kind.JOB, job.name), scenario.jobs.index(job)
            remedy = "Plan fewer cars at a time."
            flaws.append(Flaw("cars", str(job.cars), text, remedy, None, *place))
            return jobs[:kept]
    return jobs


def _with_sound_days(
    whole: Scenario, sound: Scenario, flaws: list[Flaw]
) -> tuple[tuple[Train, ...], tuple[Job, ...]]:
    """The trains and jobs that can be written out. Jobs come first, as they set the horizon."""
    for kind, column in ((Kind.JOB, "repeats"), (Kind.TRAIN, "days")):
        found, over, told = day_flaws(sound, kind), too_many(sound, kind), False
        for position, record in enumerate(getattr(whole, f"{kind}s") if found else ()):
            # Past a limit, all further records go, but one message is enough.
            if (said := found.get(record.name)) and not (told and said[0] == over):
                told |= said[0] == over
                place = Ref(kind, record.name), position
                flaws.append(Flaw(column, pattern(record), *said, None, *place))
        kept: Any = tuple(r for r in getattr(sound, f"{kind}s") if r.name not in found)
        sound = replace(sound, **{f"{kind}s": kept})
    return sound.trains, sound.jobs


def _without_dependants(scenario: Scenario) -> Scenario:
    """Drop what needs a station or a track that was itself dropped."""
    known = scenario.station_named
    tracks = tuple(t for t in scenario.tracks if t.start in known and t.end in known)
    routes = routes_over(tracks)
    trains = tuple(
        train
        for train in scenario.trains
        if all(routes.run(here.station, there.station) for here, there in pairwise(train.calls))
    )
    jobs = tuple(job for job in scenario.jobs if job.origin in known and job.destination in known)
    return replace(scenario, tracks=tracks, trains=trains, jobs=jobs)


def _breached(columns: Iterable[Column], records: Sequence[Any]) -> list[Column]:
    """The columns in which some value is out of range: mostly none, and quickly found."""
    return [
        column
        for column in columns
        if column.within
        and not all(map(column.admits, set(map(attrgetter(column.field), records))))
    ]


def _range_flaws(record: Any, columns: Iterable[Column], call: int | None = None) -> Iterator[Flaw]:
    for column in columns:
        if column.within is None or column.admits(value := getattr(record, column.field)):
            continue
        if column.kind is CellKind.TIME:
            yield _bad_time(column.name, value, call)
        elif column.held and column.unit:
            most, shown = (
                int(column.held.convert(column.within[1], column.unit)),
                column.show(value),
            )
            text = f"{shown} {column.unit} is out of range for {column.header}."
            remedy = f"Use a number from 0 to {most:,}, or leave the cell empty."
            yield Flaw(column.name, shown, text, remedy, call)
        else:
            remedy = "Use a whole number from {:,} to {:,}.".format(*column.within)
            text = f"{value:,} is out of range for {column.name}."
            yield Flaw(column.name, str(value), text, remedy, call)


def _bad_time(column: str, minutes: int, call: int | None = None) -> Flaw:
    remedy = f"Use a time within {limits.MAX_DAYS:,} days from the start of day 1."
    return Flaw(column, file_time(minutes), "The time is out of range.", remedy, call)


def _unknown(column: str, name: str, call: int | None = None) -> Flaw:
    if not name:
        return Flaw(column, "", f"No station is given for {column}.", "Name one.", call)
    remedy = "Correct the name or add the station."
    return Flaw(column, name, f"There is no station {name}.", remedy, call)


def _station_flaws(station: Station) -> Iterator[Flaw]:
    for column, value in (("x", station.x), ("y", station.y)):
        if value is not None and not abs(value) <= limits.MAX_COORDINATE:
            remedy = f"Use a number within {limits.MAX_COORDINATE:,.0f} of zero."
            yield Flaw(column, f"{value:g}", "The position is off the map.", remedy)


def _track_flaws(
    known: Container[str], laid: set[tuple[str, str]], units: Units, track: Track
) -> Iterator[Flaw]:
    for column, name in (("from", track.start), ("to", track.end)):
        if name not in known:
            yield _unknown(column, name)
    ways = {(track.start, track.end)}
    if not track.oneway:
        ways.add((track.end, track.start))
    if track.start and track.start == track.end:
        yield Flaw("to", track.end, "The track ends where it starts.", "Join two stations.")
    elif ways & laid:
        text = f"Another track already joins {track.start} and {track.end}."
        yield Flaw("to", track.end, text, "Remove one, or make them one-way and opposite.")
    laid |= ways
    if not 0 < track.km <= limits.MAX_KM:
        given, most = (Unit.KM.convert(km, units.distance) for km in (track.km, limits.MAX_KM))
        remedy = f"Use a number above 0, up to {int(most):,}."
        yield Flaw("km", f"{given:g}", "The length is out of range.", remedy)


def _train_flaws(
    known: Container[str], routes: Routes, clock: Clock, breached: list[Column], train: Train
) -> Iterator[Flaw]:
    if train.capacity is None and not any(map(limits_load, train.calls[:-1] or train.calls)):
        remedy = "Fill it in, or give the train a maximum length or weight."
        yield Flaw("capacity", "", "No capacity is given.", remedy)
    if len(train.calls) < 2:
        yield Flaw("train", train.name, "The train has fewer than two calls.", "Add a call.")
    previous = None
    for number, call in enumerate(train.calls):
        station = call.station
        if station not in known:
            yield _unknown("station", station, number)
        elif station == previous:
            text = f"The train calls at {station} twice in a row."
            yield Flaw("station", station, text, "Merge the two calls.", number)
        elif previous and previous in known and not routes.run(previous, station):
            text = f"No track leads from {previous} to {station}."
            yield Flaw("station", station, text, "Lay track or change the call.", number)
        if breached:
            yield from _range_flaws(call, breached, number)
        previous = station
    yield from _time_flaws(train, clock)


def limits_load(call: Call) -> bool:
    """Whether a call gives its train a maximum length or weight."""
    return call.max_length_m is not None or call.max_weight_t is not None


def _time_flaws(train: Train, clock: Clock) -> Iterator[Flaw]:
    left, last = None, len(train.calls) - 1
    for number, call in enumerate(train.calls):
        station, arrive, depart = call.station, call.arrive, call.depart
        if arrive is None:
            if number:
                yield Flaw("arrive", "", f"No arrival at {station}.", "Give the time.", number)
        elif not 0 <= arrive <= limits.MAX_MINUTES:
            yield _bad_time("arrive", arrive, number)
            arrive = None
        elif left is not None and arrive <= left:
            text = (
                f"The arrival at {station}, {clock.show(arrive)}, is not after "
                f"the departure before it, {clock.show(left)}."
            )
            remedy = "Allow at least a minute; after midnight, hours run on from 24:00."
            yield Flaw("arrive", file_time(arrive), text, remedy, number)
        if depart is None:
            if number < last:
                text = f"No departure from {station}."
                yield Flaw("depart", "", text, "Give the time.", number)
        elif not 0 <= depart <= limits.MAX_MINUTES:
            yield _bad_time("depart", depart, number)
            depart = None
        elif arrive is not None and depart < arrive:
            text = f"The train leaves {station} before it arrives, at {clock.show(arrive)}."
            yield Flaw("depart", file_time(depart), text, "Correct either time.", number)
        left = depart


def _job_flaws(known: Container[str], job: Job) -> Iterator[Flaw]:
    if job.origin not in known:
        yield _unknown("origin", job.origin)
    if job.destination not in known:
        yield _unknown("destination", job.destination)
    elif job.destination == job.origin and (job.in_siding or not job.came_from):
        text = "The job is already at its destination."
        yield Flaw("destination", job.destination, text, "Choose another station.")
    if job.marks:
        yield from _mark_flaws(job)


def _mark_flaws(job: Job) -> Iterator[Flaw]:
    written = "; ".join(job.marks)
    if len(job.marks) > job.cars > 0:
        text = f"There are {len(job.marks):,} marks for {count(job.cars, 'car')}."
        yield Flaw("marks", written, text, "Remove the marks that are too many, or raise cars.")
    seen = set()
    for mark in job.marks:
        if (key := mark_key(mark)) in seen:
            text = f"The mark {mark[:60]} is there twice."
            yield Flaw("marks", written, text, "Give each car its own mark.")
            return
        seen.add(key)


def mark_key(mark: str) -> str:
    """`ABC 1001` and `abc1001` are one car."""
    return name_key(mark).replace(" ", "")
