"""Carry a rename or a deletion through the day's operations and the issued plan.

Neither `all_renamed` nor `removed` touches the document's scenario. Call them before changing it.
"""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import replace
from itertools import chain, takewhile
from typing import Any

from railsched_gui.model.base.columns import columns_of
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.operations import TRAIN_DISRUPTIONS, Disruption, DisruptionKind
from railsched_gui.model.operations.disruptions import at_call, call_hit
from railsched_gui.model.plan import Part, Ride
from railsched_gui.model.scenario import Scenario, Track, Train
from railsched_gui.model.scenario.schema import SCENARIO_TABLES
from railsched_gui.model.scenario.week import Run, entered_as, run_named

_Rename = Callable[[Kind, str], str]


def all_renamed(document: Document, names: Mapping[Ref, str]) -> Document:
    """All at once, so that one may take the name that another gives up."""
    operations, issued, name = document.operations, document.issued, _renaming(names)
    operations = operations._replace(
        past=_renamed_parts(operations.past, names),
        disruptions=tuple(
            disruption._replace(
                subject=name(_subject_kind(disruption), disruption.subject),
                station=name(Kind.STATION, disruption.station),
                onward=name(Kind.STATION, disruption.onward),
                allowed_for=tuple(name(Kind.TRAIN, each) for each in disruption.allowed_for),
            )
            for disruption in operations.disruptions
        ),
        overrides=tuple(
            override._replace(
                job=name(Kind.JOB, override.job), train=name(Kind.TRAIN, override.train)
            )
            for override in operations.overrides
        ),
    )
    # A deleted record lives on in the issued plan, and two there must not come to share a name.
    if issued is not None:
        free = {
            ref: new
            for ref, new in names.items()
            if new not in _names(issued.scenario, ref.kind) or (ref.kind, new) in names
        }
        plan = replace(issued.plan, parts=_renamed_parts(issued.plan.parts, free))
        issued = issued._replace(scenario=names_replaced(issued.scenario, free), plan=plan)
    return replace(document, operations=operations, issued=issued)


def runs_mentioned(document: Document) -> dict[Ref, Run]:
    """Each run and occurrence that stands alone, or that the operations or the issued plan name."""
    scenario, operations = document.scenario, document.operations
    if not scenario.repeats:
        return {}
    scenarios = (scenario, document.issued.scenario) if document.issued else (scenario,)
    trains = {train.name for each in scenarios for train in each.trains}
    trains.update(ride.train for part in operations.past for ride in part.rides)
    trains.update(override.train for override in operations.overrides)
    jobs = {job.name for each in scenarios for job in each.jobs}
    jobs.update(each.job for each in operations.past)
    jobs.update(each.job for each in operations.overrides)
    refs = {Ref(Kind.TRAIN, name) for name in trains} | {Ref(Kind.JOB, name) for name in jobs}
    refs.update(Ref(_subject_kind(each), each.subject) for each in operations.disruptions)
    return {ref: run for ref in refs if (run := run_named(scenario, *ref))}


def _renaming(names: Mapping[Ref, str]) -> _Rename:
    return lambda kind, old: old and names.get(Ref(kind, old), old)


def removed(document: Document, refs: Iterable[Ref]) -> Document:
    """The issued plan keeps what is deleted: the crews' papers still show it."""
    gone = set(refs)
    runs = runs_mentioned(document)
    gone.update([ref for ref in runs if entered_as(document.scenario, ref) in gone])
    operations = document.operations
    disruptions = (_surviving(each, document.planned, gone) for each in operations.disruptions)
    operations = operations._replace(
        past=tuple(
            part._replace(
                rides=tuple(
                    takewhile(lambda ride: (Kind.TRAIN, ride.train) not in gone, part.rides)
                )
            )
            for part in operations.past
            if (Kind.JOB, part.job) not in gone
        ),
        disruptions=tuple(each for each in disruptions if each is not None),
        overrides=tuple(
            override
            for override in operations.overrides
            if (Kind.JOB, override.job) not in gone and (Kind.TRAIN, override.train) not in gone
        ),
    )
    return replace(document, operations=operations)


def _subject_kind(disruption: Disruption) -> Kind:
    return Kind.TRAIN if disruption.kind in TRAIN_DISRUPTIONS else Kind.JOB


def _surviving(disruption: Disruption, scenario: Scenario, gone: set[Ref]) -> Disruption | None:
    """A train's disruption at a deleted station moves to a neighbouring call."""
    if disruption.kind is DisruptionKind.CLOSE_TRACK:
        ends = disruption.station, disruption.onward
        needed = {Ref(Kind.STATION, end) for end in ends}
        needed |= {Ref(Kind.TRACK, Track(a, b, 0).name) for a, b in (ends, ends[::-1])}
        return disruption if gone.isdisjoint(needed) else None
    if (_subject_kind(disruption), disruption.subject) in gone:
        return None
    if (Kind.STATION, disruption.station) not in gone:
        return disruption
    train = scenario.train_named.get(disruption.subject)
    if train is None or (hit := call_hit(train.calls, disruption)) is None:
        return None
    ends_short = disruption.kind is DisruptionKind.CANCEL
    for number in range(hit, -1, -1) if ends_short else range(hit, len(train.calls)):
        if (Kind.STATION, train.calls[number].station) not in gone:
            return at_call(disruption, train.calls, number)._replace(arriving=not ends_short)
    return disruption._replace(station="", visit=1) if ends_short else None


def _names(scenario: Scenario, kind: Kind) -> Container[str]:
    if kind is Kind.STATION:
        return scenario.station_named
    return scenario.train_named if kind is Kind.TRAIN else scenario.job_named


def _renamed_parts(parts: Iterable[Part], names: Mapping[Ref, str]) -> tuple[Part, ...]:
    name, kept = _renaming(names), {ref.name for ref in names}.isdisjoint

    def ride(old: Ride) -> Ride:
        start, end = name(Kind.STATION, old.start), name(Kind.STATION, old.end)
        return old._replace(train=name(Kind.TRAIN, old.train), start=start, end=end)

    def part(old: Part) -> Part:
        reason = old.reason
        if reason is not None and reason.leg is not None and not kept(reason.leg):
            reason = reason._replace(leg=ride(reason.leg))
        elif kept(chain((old.job,), *old.rides)):
            return old
        rides = tuple([each if kept(each) else ride(each) for each in old.rides])
        return old._replace(job=name(Kind.JOB, old.job), rides=rides, reason=reason)

    return tuple(sorted(map(part, parts), key=lambda each: each.job))


def names_replaced(scenario: Scenario, names: Mapping[Ref, str]) -> Scenario:
    """Each name changed in every column that holds it. What is unchanged stays the same object."""
    kept, kinds = {ref.name for ref in names}.isdisjoint, {ref.kind for ref in names}

    def changed(record: Any, noun: str) -> Any:
        if Kind.STATION in kinds and isinstance(record, Train) and not kept(chain(*record.calls)):
            record = record._replace(calls=tuple(changed(call, "") for call in record.calls))
        if kept(value for value in record if isinstance(value, str)):
            return record
        held: Any = (
            (c.field, (noun if c.field == "name" else c.refers_to, getattr(record, c.field)))
            for c in columns_of(record.__class__)
        )
        renamed = {field: names[ref] for field, ref in held if ref[0] and ref in names}
        return record._replace(**renamed) if renamed else record

    for table in SCENARIO_TABLES:
        if not kinds.isdisjoint((table.noun, *(column.refers_to for column in table.columns))):
            before = getattr(scenario, table.name)
            after: Any = tuple(changed(record, table.noun) for record in before)
            scenario = scenario if after == before else replace(scenario, **{table.name: after})
    return scenario
