"""Renaming, deleting and duplicating stations, tracks, trains and jobs."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document import Document
from railsched_gui.model.edits import references
from railsched_gui.model.edits.bypass import tracks_without, train_without
from railsched_gui.model.edits.naming import unused_names
from railsched_gui.model.edits.week import alone
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Scenario, Station
from railsched_gui.model.scenario.corridors import path_of
from railsched_gui.model.scenario.week import entered_as, run_name

_LONGEST_NAME = 200
_COPY_OFFSET = 0.06


class Touched(NamedTuple):
    """What deleting stations does to the trains and jobs that were not themselves chosen."""

    trains_shortened: tuple[str, ...] = ()
    trains_passing: tuple[str, ...] = ()
    trains_deleted: tuple[str, ...] = ()
    jobs_deleted: tuple[str, ...] = ()

    def sentences(self) -> list[str]:
        effects = (
            (self.jobs_deleted, "job", "from or to there will be deleted"),
            (self.trains_deleted, "train", "left without a run will be deleted"),
            (self.trains_shortened, "train", "will run on without calling there"),
            (self.trains_passing, "train", "passing through will run as before"),
        )
        return [
            f"{count(len(names), noun)} {effect}: {listing(names, 8)}."
            for names, noun, effect in effects
            if names
        ]


def checked_name(noun: str, name: str, taken: Iterable[str]) -> str:
    """The name tidied, if a record may have it.

    Stations are matched whatever their letter case, so two may not differ in that alone.
    """
    name = " ".join(name.split())
    if not name:
        raise EditRefused(f"The {noun} needs a name. Type one.")
    if len(name) > _LONGEST_NAME:
        raise EditRefused(f"The name is too long. Keep it within {_LONGEST_NAME} characters.")
    key = name_key(name)
    for other in taken:
        if other == name or (noun == Kind.STATION and name_key(other) == key):
            raise EditRefused(f"There is already a {noun} {other}. Choose another name.")
    return name


def rename(document: Document, ref: Ref, name: str, position: int | None = None) -> Document:
    """Of several records that share the name, only that at `position`, or the last, is renamed."""
    if ref.kind is Kind.TRACK:
        raise EditRefused("A track is named after its stations. Rename those instead.")
    records = list(_records(document.scenario, ref.kind))
    holders = [n for n, record in enumerate(records) if record.name == ref.name]
    if not holders:
        raise EditRefused(f"There is no {ref.kind} {ref.name}.")
    if name == ref.name:
        return document
    position = holders[-1] if position is None else position
    others = (record.name for n, record in enumerate(records) if n != position)
    name = checked_name(ref.kind, name, others)
    records[position] = records[position]._replace(name=name)
    scenario = _with(document.scenario, ref.kind, records)
    if len(holders) == 1 and ref.name:
        names = {ref: name} | {
            other: run_name(ref.kind, run._replace(of=name), scenario.almanac)
            for other, run in references.runs_mentioned(document).items()
            if (other.kind, run.of) == ref
        }
        document = references.all_renamed(document, names)
        scenario = references.names_replaced(scenario, names)
    return replace(document, scenario=scenario)


def touched_by_deleting(document: Document, refs: Iterable[Ref]) -> Touched:
    scenario, chosen = document.scenario, set(refs)
    gone = _names(chosen, Kind.STATION) & scenario.station_named.keys()
    if not gone:
        return Touched()
    shortened: list[str] = []
    passing: list[str] = []
    deleted: list[str] = []
    for train in scenario.trains:
        if (Kind.TRAIN, train.name) in chosen:
            continue
        left = train_without(train, gone)
        if left is not train:
            (shortened if len(left.calls) > 1 else deleted).append(train.name)
        elif not gone.isdisjoint(path_of(scenario, (call.station for call in train.calls))):
            passing.append(train.name)
    jobs = tuple(
        job.name
        for job in scenario.jobs
        if (job.origin in gone or job.destination in gone) and (Kind.JOB, job.name) not in chosen
    )
    return Touched(tuple(shortened), tuple(passing), tuple(deleted), jobs)


def delete(document: Document, refs: Iterable[Ref]) -> Document:
    """Names that no record has are passed over. See `Touched` for what a station takes with it.

    To delete one run or occurrence is to skip it.
    """
    chosen = set(refs)
    document = alone(document, chosen)
    touched = touched_by_deleting(document, chosen)
    chosen |= {Ref(Kind.TRAIN, name) for name in touched.trains_deleted}
    chosen |= {Ref(Kind.JOB, name) for name in touched.jobs_deleted}
    scenario = document.scenario
    stations = _names(chosen, Kind.STATION) & scenario.station_named.keys()
    # A rubber band round a station catches its tracks too, and must not cut the line.
    chosen -= {
        Ref(Kind.TRACK, track.name)
        for track in scenario.tracks
        if track.start in stations or track.end in stations
    }
    for kind in (Kind.STATION, Kind.TRACK, Kind.TRAIN, Kind.JOB):
        if names := _names(chosen, kind):
            kept = [record for record in _records(scenario, kind) if record.name not in names]
            scenario = _with(scenario, kind, kept)
    if stations:
        scenario = _with(scenario, Kind.TRACK, tracks_without(scenario, stations))
        scenario = _with(
            scenario, Kind.TRAIN, [train_without(t, stations) for t in scenario.trains]
        )
    return replace(references.removed(document, chosen), scenario=scenario)


def duplicate(document: Document, refs: Iterable[Ref]) -> tuple[Document, tuple[Ref, ...]]:
    """The document and the copies. Stations copied together bring the tracks between them."""
    scenario = document.scenario
    chosen = {entered_as(scenario, ref) for ref in refs}
    made: list[Ref] = []
    for kind in (Kind.STATION, Kind.TRAIN, Kind.JOB):
        records, names = _records(scenario, kind), _names(chosen, kind)
        originals = [record for record in records if record.name in names]
        stems = [record.name or kind.capitalize() for record in originals]
        fresh = unused_names({record.name for record in records}, stems)
        copies = [each._replace(name=name) for each, name in zip(originals, fresh, strict=True)]
        if kind is Kind.STATION and copies:
            copies = _set_aside(copies, scenario)
            twin = dict(zip(stems, fresh, strict=True))
            tracks = [
                track._replace(start=twin[track.start], end=twin[track.end])
                for track in scenario.tracks
                if track.start in twin and track.end in twin
            ]
            scenario = _with(scenario, Kind.TRACK, [*scenario.tracks, *tracks])
        scenario = _with(scenario, kind, [*records, *copies])
        made += [Ref(kind, name) for name in fresh]
    if not made and _names(chosen, Kind.TRACK):
        raise EditRefused("Two stations take only one track. Duplicate the stations with it.")
    return replace(document, scenario=scenario), tuple(made)


def _names(refs: Iterable[Ref], kind: Kind) -> set[str]:
    return {ref.name for ref in refs if ref.kind is kind}


def _records(scenario: Scenario, kind: Kind) -> Any:
    return getattr(scenario, f"{kind}s")


def _with(scenario: Scenario, kind: Kind, records: Iterable[Any]) -> Scenario:
    """A table that is unchanged stays the same object."""
    table: Any = tuple(records)
    same = table == _records(scenario, kind)
    return scenario if same else replace(scenario, **{f"{kind}s": table})


def _set_aside(copies: list[Station], scenario: Scenario) -> list[Station]:
    xs = [station.x for station in scenario.stations if station.x is not None]
    ys = [station.y for station in scenario.stations if station.y is not None]
    if not xs or not ys:
        return copies
    step = round(max(max(xs) - min(xs), max(ys) - min(ys)) * _COPY_OFFSET, 3) or 10.0
    return [
        copy
        if copy.x is None or copy.y is None
        else copy._replace(x=copy.x + step, y=copy.y - step)
        for copy in copies
    ]
