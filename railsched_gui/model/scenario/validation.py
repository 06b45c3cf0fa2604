"""Everything wrong with a scenario, and the part of it that can still be planned."""

from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, Protocol, TypeVar

from railsched_gui.model.base import limits
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import Clock, file_time
from railsched_gui.model.scenario.records import Job, Scenario, Station, Track, Train
from railsched_gui.model.scenario.routes import Routes, routes_over


class _Named(Protocol):
    @property
    def name(self) -> str: ...


_Record = TypeVar("_Record", bound=_Named)


class Flaw(NamedTuple):
    """`position` is the record's place in its table, `column` the file's name for the field."""

    ref: Ref
    position: int
    column: str
    value: str
    text: str
    remedy: str
    call: int | None = None


class Checked(NamedTuple):
    sound: Scenario
    flaws: tuple[Flaw, ...]


class Finding(NamedTuple):
    column: str
    value: str
    text: str
    remedy: str
    call: int | None = None


def validate(scenario: Scenario) -> Checked:
    flaws: list[Flaw] = []
    stations = sift(Kind.STATION, scenario.stations, _station_findings, flaws)
    # A station with a bad field still exists, so that one mistake is reported once.
    known = {station.name for station in scenario.stations if station.name}
    laid: set[tuple[str, str]] = set()
    tracks = sift(Kind.TRACK, scenario.tracks, lambda t: _track_findings(t, known, laid), flaws)
    drawn = routes_over(tuple(t._replace(km=1.0) for t in scenario.tracks) if flaws else tracks)
    clock = scenario.clock
    trains = sift(
        Kind.TRAIN, scenario.trains, lambda t: _train_findings(t, known, drawn, clock), flaws
    )
    jobs = sift(Kind.JOB, scenario.jobs, lambda job: _job_findings(job, known), flaws)
    jobs = _within_total(scenario, jobs, flaws)
    if not flaws:
        return Checked(scenario, ())
    sound = replace(scenario, stations=stations, tracks=tracks, trains=trains, jobs=jobs)
    return Checked(_without_dependants(sound), tuple(flaws))


def sift(
    kind: Kind,
    records: tuple[_Record, ...],
    findings: Callable[[_Record], Iterable[Finding]],
    flaws: list[Flaw],
) -> tuple[_Record, ...]:
    """The sound records. What is wrong with the others is added to `flaws`."""
    sound, seen = [], set()
    for position, record in enumerate(records):
        name, found = record.name, list(findings(record))
        if not name:
            found.append(Finding(kind.value, "", f"The {kind} has no name.", "Give it one."))
        elif name in seen and kind is not Kind.TRACK:
            text = f"Another {kind} has this name."
            found.append(Finding(kind.value, name, text, "Rename or remove one of them."))
        seen.add(name)
        if found:
            flaws.extend(Flaw(Ref(kind, name), position, *finding) for finding in found)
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
            flaws.append(Flaw(*place, "cars", str(job.cars), text, "Plan fewer cars at a time."))
            return jobs[:kept]
    return jobs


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


def _outside(column: str, value: int, least: int, most: int, call: int | None = None) -> Finding:
    remedy = f"Use a whole number from {least:,} to {most:,}."
    return Finding(column, str(value), f"{value:,} is out of range for {column}.", remedy, call)


def _bad_time(column: str, minutes: int, call: int | None = None) -> Finding:
    remedy = f"Use a time within {limits.MAX_DAYS:,} days from the start of day 1."
    return Finding(column, file_time(minutes), "The time is out of range.", remedy, call)


def _unknown(column: str, name: str, call: int | None = None) -> Finding:
    if not name:
        return Finding(column, "", f"No station is given for {column}.", "Name one.", call)
    remedy = "Correct the name or add the station."
    return Finding(column, name, f"There is no station {name}.", remedy, call)


def _station_findings(station: Station) -> Iterator[Finding]:
    if not 0 <= station.transfer_min <= limits.MAX_MINUTES:
        yield _outside("transfer_min", station.transfer_min, 0, limits.MAX_MINUTES)
    for column, value in (("x", station.x), ("y", station.y)):
        if value is not None and not abs(value) <= limits.MAX_COORDINATE:
            remedy = f"Use a number within {limits.MAX_COORDINATE:,.0f} of zero."
            yield Finding(column, f"{value:g}", "The position is off the map.", remedy)


def _track_findings(
    track: Track, known: Container[str], laid: set[tuple[str, str]]
) -> Iterator[Finding]:
    for column, name in (("from", track.start), ("to", track.end)):
        if name not in known:
            yield _unknown(column, name)
    ways = {(track.start, track.end)}
    if not track.oneway:
        ways.add((track.end, track.start))
    if track.start and track.start == track.end:
        yield Finding("to", track.end, "The track ends where it starts.", "Join two stations.")
    elif ways & laid:
        text = f"Another track already joins {track.start} and {track.end}."
        yield Finding("to", track.end, text, "Remove one, or make them one-way and opposite.")
    laid |= ways
    if not 0 < track.km <= limits.MAX_KM:
        remedy = f"Use a number above 0, up to {limits.MAX_KM:,.0f}."
        yield Finding("km", f"{track.km:g}", "The length is out of range.", remedy)
    if track.max_cars is not None and not 0 <= track.max_cars <= limits.MAX_CARS:
        yield _outside("max_cars", track.max_cars, 0, limits.MAX_CARS)


def _train_findings(
    train: Train, known: Container[str], routes: Routes, clock: Clock
) -> Iterator[Finding]:
    for column, cars in (("capacity", train.capacity), ("min_cars", train.min_cars)):
        if cars is not None and not 0 <= cars <= limits.MAX_CARS:
            yield _outside(column, cars, 0, limits.MAX_CARS)
    if len(train.calls) < 2:
        yield Finding("train", train.name, "The train has fewer than two calls.", "Add a call.")
    previous = None
    for number, call in enumerate(train.calls):
        station = call.station
        if station not in known:
            yield _unknown("station", station, number)
        elif station == previous:
            text = f"The train calls at {station} twice in a row."
            yield Finding("station", station, text, "Merge the two calls.", number)
        elif previous and previous in known and not routes.run(previous, station):
            text = f"No track leads from {previous} to {station}."
            yield Finding("station", station, text, "Lay track or change the call.", number)
        if call.max_cars is not None and not 0 <= call.max_cars <= limits.MAX_CARS:
            yield _outside("max_cars", call.max_cars, 0, limits.MAX_CARS, number)
        previous = station
    yield from _time_findings(train, clock)


def _time_findings(train: Train, clock: Clock) -> Iterator[Finding]:
    left, last = None, len(train.calls) - 1
    for number, (station, arrive, depart, _, _, _) in enumerate(train.calls):
        if arrive is None:
            if number:
                yield Finding("arrive", "", f"No arrival at {station}.", "Give the time.", number)
        elif not 0 <= arrive <= limits.MAX_MINUTES:
            yield _bad_time("arrive", arrive, number)
            arrive = None
        elif left is not None and arrive <= left:
            text = (
                f"The arrival at {station}, {clock.show(arrive)}, is not after "
                f"the departure before it, {clock.show(left)}."
            )
            remedy = "Allow at least a minute; after midnight, hours run on from 24:00."
            yield Finding("arrive", file_time(arrive), text, remedy, number)
        if depart is None:
            if number < last:
                text = f"No departure from {station}."
                yield Finding("depart", "", text, "Give the time.", number)
        elif not 0 <= depart <= limits.MAX_MINUTES:
            yield _bad_time("depart", depart, number)
            depart = None
        elif arrive is not None and depart < arrive:
            text = f"The train leaves {station} before it arrives, at {clock.show(arrive)}."
            yield Finding("depart", file_time(depart), text, "Correct either time.", number)
        left = depart


def _job_findings(job: Job, known: Container[str]) -> Iterator[Finding]:
    if job.origin not in known:
        yield _unknown("origin", job.origin)
    if job.destination not in known:
        yield _unknown("destination", job.destination)
    elif job.destination == job.origin:
        text = "The job is already at its destination."
        yield Finding("destination", job.destination, text, "Choose another station.")
    if not 1 <= job.cars <= limits.MAX_CARS:
        yield _outside("cars", job.cars, 1, limits.MAX_CARS)
    if not 0 <= job.ready <= limits.MAX_MINUTES:
        yield _bad_time("ready", job.ready)
    if job.due is not None and not 0 <= job.due <= limits.MAX_MINUTES:
        yield _bad_time("due", job.due)
