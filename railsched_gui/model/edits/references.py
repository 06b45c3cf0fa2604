"""Carry a rename or a deletion through the day's operations and the issued plan.

Neither `renamed` nor `removed` touches the document's scenario. Call them before changing it.
"""

from collections.abc import Callable, Container, Iterable
from dataclasses import replace
from itertools import chain, takewhile
from typing import Any

from railsched_gui.model.base.columns import columns_of
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document, Issued
from railsched_gui.model.operations import TRAIN_DISRUPTIONS, Disruption, DisruptionKind
from railsched_gui.model.operations.disruptions import at_call, call_hit
from railsched_gui.model.plan import Part, Ride
from railsched_gui.model.scenario import Scenario, Track, Train
from railsched_gui.model.scenario.schema import SCENARIO_TABLES

_Rename = Callable[[Kind, str], str]


def renamed(document: Document, ref: Ref, new_name: str) -> Document:
    def name(kind: Kind, old: str) -> str:
        return new_name if old and (kind, old) == ref else old

    operations, issued = document.operations, document.issued
    operations = operations._replace(
        past=_renamed_parts(operations.past, name, ref.name),
        disruptions=tuple(
            disruption._replace(
                subject=name(_subject_kind(disruption), disruption.subject),
                station=name(Kind.STATION, disruption.station),
                onward=name(Kind.STATION, disruption.onward),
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
    if issued is not None and new_name not in _names(issued.scenario, ref.kind):
        plan = replace(issued.plan, parts=_renamed_parts(issued.plan.parts, name, ref.name))
        issued = Issued(name_replaced(issued.scenario, ref, new_name), plan)
    return replace(document, operations=operations, issued=issued)


def removed(document: Document, refs: Iterable[Ref]) -> Document:
    """The issued plan keeps what is deleted: the crews' papers still show it."""
    gone = set(refs)
    operations = document.operations
    disruptions = (_surviving(each, document.scenario, gone) for each in operations.disruptions)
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


def _renamed_parts(parts: Iterable[Part], name: _Rename, old_name: str) -> tuple[Part, ...]:
    def ride(old: Ride) -> Ride:
        start, end = name(Kind.STATION, old.start), name(Kind.STATION, old.end)
        return old._replace(train=name(Kind.TRAIN, old.train), start=start, end=end)

    def part(old: Part) -> Part:
        reason = old.reason
        if reason is not None and reason.leg is not None and old_name in reason.leg:
            reason = reason._replace(leg=ride(reason.leg))
        elif old.job != old_name and old_name not in chain(*old.rides):
            return old
        rides = tuple([ride(each) if old_name in each else each for each in old.rides])
        return old._replace(job=name(Kind.JOB, old.job), rides=rides, reason=reason)

    return tuple(sorted(map(part, parts), key=lambda each: each.job))


def name_replaced(scenario: Scenario, ref: Ref, new_name: str) -> Scenario:
    """The name changed in every column that holds it. What is unchanged stays the same object."""

    def changed(record: Any, noun: str) -> Any:
        if isinstance(record, Train) and ref.name in chain(*record.calls):
            record = record._replace(calls=tuple(changed(call, "") for call in record.calls))
        if ref.name not in record:
            return record
        fields = (
            column.field
            for column in columns_of(record.__class__)
            if (noun if column.field == "name" else column.refers_to) == ref.kind
        )
        renamed = {field: new_name for field in fields if getattr(record, field) == ref.name}
        return record._replace(**renamed) if renamed else record

    for table in SCENARIO_TABLES:
        if ref.kind in (table.noun, *(column.refers_to for column in table.columns)):
            before = getattr(scenario, table.name)
            after: Any = tuple(changed(record, table.noun) for record in before)
            scenario = scenario if after == before else replace(scenario, **{table.name: after})
    return scenario
