"""The crews' papers: a manifest for each train and a switch list for each station.

A sheet holds only what is printed, so two that are equal need not be printed again.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import Clock
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Part, Plan, Status
from railsched_gui.model.scenario import Job, Scenario, Train
from railsched_gui.model.scenario.timetable import in_departure_order

SET_OUT = "Set out"
PICK_UP = "Pick up"


class WorkLine(NamedTuple):
    """One piece of work, with a box to tick."""

    action: str
    job: str
    cars: int
    commodity: str
    note: str


class SheetStop(NamedTuple):
    """Set-outs come before pick-ups. `leaving` is the load that goes on, where it is printed."""

    title: str
    times: str
    lines: tuple[WorkLine, ...]
    leaving: str = ""


class Sheet(NamedTuple):
    ref: Ref
    summary: str
    stops: tuple[SheetStop, ...] = ()

    @property
    def title(self) -> str:
        return f"{'Manifest' if self.ref.kind is Kind.TRAIN else 'Switch list'}: {self.ref.name}"


class _Move(NamedTuple):
    """A train's arrival or departure. Times tell apart two calls at one station."""

    train: str
    action: str
    time: int | None


def sheets(scenario: Scenario, plan: Plan) -> dict[Ref, Sheet]:
    """`scenario` is the one that was planned: sound, and with its disruptions applied."""
    return {sheet.ref: sheet for sheet in each_sheet(scenario, plan) if sheet}


def each_sheet(scenario: Scenario, plan: Plan) -> Iterator[Sheet | None]:
    """Manifests in order of departure, then switch lists. A None is a chance to pause."""
    work: dict[_Move, Counter[WorkLine]] = defaultdict(Counter)
    clock = scenario.clock
    for number, part in enumerate(plan.parts):
        for move, line in _work_of(part, scenario.job_named[part.job], clock):
            work[move][line] += part.cars
        if not number % 500:
            yield None
    calls: dict[str, list[tuple[int, str, SheetStop]]] = defaultdict(list)
    for train in in_departure_order(scenario.trains):
        stops = tuple(_stops_of(train, work, clock))
        first, last = train.calls[0].station, train.calls[-1].station
        for call, stop in zip(train.calls, stops, strict=True):
            if stop.lines:
                towards = f"from {first}" if call is train.calls[-1] else f"to {last}"
                there = stop._replace(title=f"{train.name} {towards}", leaving="")
                time = call.depart if call is train.calls[0] else call.arrive
                calls[call.station].append((time or 0, train.name, there))
        summary = f"{first} to {last}. {_totals(stops)}"
        yield Sheet(Ref(Kind.TRAIN, train.name), summary, stops)
    for station in scenario.stations:
        stops = tuple(stop for *_, stop in sorted(calls[station.name]))
        yield Sheet(Ref(Kind.STATION, station.name), _totals(stops), stops)


def withdrawn(ref: Ref) -> Sheet:
    """What replaces the paper of a train or a station that is no longer in the plan."""
    return Sheet(ref, f"This {ref.kind} is no longer in the plan. Discard its earlier paper.")


def _work_of(part: Part, job: Job, clock: Clock) -> Iterator[tuple[_Move, WorkLine]]:
    """Lines without their cars: parts of one job that share a piece of work share its line."""
    for number, ride in enumerate(part.rides):
        note = f"To {ride.end}"
        if ride.end != job.destination:
            note += f", for {job.destination}"
        if number:
            note += f"; off {part.rides[number - 1].train}"
        if job.together and job.cars > 1:
            note += "; keep together"
        yield (
            _Move(ride.train, PICK_UP, ride.depart),
            WorkLine(PICK_UP, job.name, 0, job.commodity, note),
        )
        if number + 1 < len(part.rides):
            onward = part.rides[number + 1]
            note = f"Hold for {onward.train} at {clock.show(onward.depart)}"
        elif part.status is Status.STRANDED:
            note = f"Hold here; no train on to {job.destination}"
        else:
            note = f"Deliver; from {job.origin}"
        yield (
            _Move(ride.train, SET_OUT, ride.arrive),
            WorkLine(SET_OUT, job.name, 0, job.commodity, note),
        )


def _stops_of(
    train: Train, work: dict[_Move, Counter[WorkLine]], clock: Clock
) -> Iterator[SheetStop]:
    aboard, last = 0, len(train.calls) - 1
    for number, call in enumerate(train.calls):
        arrive, depart = call.arrive if number else None, call.depart if number < last else None
        lines: list[WorkLine] = []
        for action, time, sign in ((SET_OUT, arrive, -1), (PICK_UP, depart, 1)):
            done = work.get(_Move(train.name, action, time)) or Counter()
            lines += (line._replace(cars=cars) for line, cars in sorted(done.items()))
            aboard += sign * sum(done.values())
        times = [("arrives", arrive), ("leaves", depart)]
        shown = ", ".join(f"{verb} {clock.show(time)}" for verb, time in times if time is not None)
        leaving = f"{count(aboard, 'car')} aboard on leaving" if number < last else ""
        yield SheetStop(call.station, shown, tuple(lines), leaving)


def _totals(stops: tuple[SheetStop, ...]) -> str:
    cars: Counter[str] = Counter()
    for stop in stops:
        for line in stop.lines:
            cars[line.action] += line.cars
    if not cars:
        return "No cars to pick up or set out."
    return f"{count(cars[PICK_UP], 'car')} to pick up, {cars[SET_OUT]:,} to set out."
