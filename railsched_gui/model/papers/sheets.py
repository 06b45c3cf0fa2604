"""The crews' papers: a manifest for each train and a switch list for each station.

A sheet holds only what is printed, so two that are equal need not be printed again.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY, Clock
from railsched_gui.model.base.units import Units
from railsched_gui.model.base.wording import count
from railsched_gui.model.operations.day_in_hand import days_of
from railsched_gui.model.papers.leaving import PrintedBlock, printed_order, totals_on_leaving
from railsched_gui.model.papers.printed import Printed
from railsched_gui.model.papers.scripts import isolated
from railsched_gui.model.plan import Part, Plan, Ride, Status
from railsched_gui.model.plan.consist import (
    CarFacts,
    CarGroup,
    describes_cars,
    facts_of,
    place_in_train,
)
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.scenario import Job, Scenario, Train
from railsched_gui.model.scenario.timetable import Timetable, in_departure_order

SET_OUT = "Set out"
PICK_UP = "Pick up"
ABOARD = "Aboard"
_PAPERS = {Kind.TRAIN: "Manifest", Kind.STATION: "Switch list", Kind.CREW: "Work list"}
_MOST_UNMARKED_LINES = 50


class WorkLine(NamedTuple):
    """One piece of work, with a box to tick. Cars that are more than a count get one each."""

    action: str
    job: str
    cars: int
    commodity: str
    note: str
    mark: str = ""
    facts: CarFacts = CarFacts()
    changed: bool = False


class SheetStop(NamedTuple):
    """Set-outs come before pick-ups. `leaving` is the load that goes on, where it is printed.

    `order` is the standing order after any pick-ups, from the locomotive back. The last two say
    what differs from the revision before.
    """

    title: str
    times: str
    lines: tuple[WorkLine, ...]
    leaving: str = ""
    order: tuple[PrintedBlock, ...] = ()
    retimed: bool = False
    load_changed: bool = False


class Sheet(NamedTuple):
    """A `withdrawn` sheet is no paper to work from, but a notice to discard the earlier one.

    `revisions` adds the title of its `day`, its revision, and whether that goes out `again`.
    """

    ref: Ref
    summary: str
    stops: tuple[SheetStop, ...] = ()
    withdrawn: bool = False
    day: str = ""
    printed: Printed | None = None
    again: bool = False

    @property
    def title(self) -> str:
        paper = _PAPERS[self.ref.kind]
        return f"{'Discard notice' if self.withdrawn else paper}: {isolated(self.ref.name)}"

    def texts(self) -> Iterator[str]:
        """What is printed of the users' own words."""
        yield from (self.title, self.summary)
        for stop in self.stops:
            yield stop.title
            for line in stop.lines:
                yield from (line.job, line.commodity, line.note, line.mark, *line.facts)


class _Move(NamedTuple):
    """A train's arrival or departure. Times tell apart two calls at one station."""

    train: str
    action: str
    time: int | None


def sheets(scenario: Scenario, plan: Plan, day: int | None = None) -> dict[Ref, Sheet]:
    """`scenario` is the one that was planned: sound, and with its disruptions applied."""
    return {sheet.ref: sheet for sheet in each_sheet(scenario, plan, day) if sheet}


def each_sheet(
    scenario: Scenario, plan: Plan, day: int | None = None, also: Collection[Ref] = ()
) -> Iterator[Sheet | None]:
    """Manifests in order of departure, then switch lists. A None is a chance to pause.

    For a `day`, from 0: the trains that run on it and those `also` named, and the work done on it.
    """
    trains = {
        train.name: train
        for train in scenario.trains
        if day is None or day in days_of(train) or Ref(Kind.TRAIN, train.name) in also
    }
    work: dict[_Move, dict[WorkLine, list[CarGroup]]] = defaultdict(lambda: defaultdict(list))
    marks = marks_of(scenario, plan.parts)
    described = any(map(describes_cars, scenario.jobs))
    timetable = Timetable(scenario) if described else None
    for number, part in enumerate(plan.parts):
        job = scenario.job_named[part.job]
        if any(ride.train in trains for ride in part.rides):
            for ride, move, line in _work_of(part, job, scenario.clock):
                work[move][line].append(CarGroup(job, part.cars, marks[number], ride))
        if not number % 500:
            yield None
    calls: dict[str, list[tuple[int, str, SheetStop]]] = defaultdict(list)
    for train in in_departure_order(tuple(trains.values())):
        stops = tuple(_stops_of(train, work, scenario, timetable))
        first, last = isolated(train.calls[0].station), isolated(train.calls[-1].station)
        for number, (call, stop) in enumerate(zip(train.calls, stops, strict=True)):
            time = (call.arrive if number else call.depart) or 0
            until = call.depart if number < len(stops) - 1 else None
            lines = tuple(line for line in stop.lines if line.action != ABOARD)
            if lines and (day is None or time // DAY <= day <= (until or time) // DAY):
                leaving = stop.leaving if stop.order else ""
                there = stop._replace(
                    title=_visit_title(train, number), lines=lines, leaving=leaving
                )
                calls[call.station].append((time, train.name, there))
        summary = f"{first} to {last}. {_totals(stops)}"
        yield Sheet(Ref(Kind.TRAIN, train.name), summary, stops)
    for station in scenario.stations:
        stops = tuple(stop for *_, stop in sorted(calls[station.name]))
        yield Sheet(Ref(Kind.STATION, station.name), _totals(stops), stops)


def withdrawn(ref: Ref) -> Sheet:
    """What replaces the paper of a train or a station that is no longer in the plan."""
    paper = "manifest" if ref.kind is Kind.TRAIN else "switch list"
    summary = f"This {ref.kind} is no longer in the plan. Discard its earlier {paper}."
    return Sheet(ref, summary, withdrawn=True)


def _visit_title(train: Train, call: int) -> str:
    """It names the next call, which tells the two visits of an out-and-back train apart."""
    name, calls = isolated(train.name), train.calls
    if call == len(calls) - 1:
        return f"{name} from {isolated(calls[call - 1].station)}; ends here"
    title = f"{name} to {isolated(calls[call + 1].station)}"
    return title if call == len(calls) - 2 else f"{title}; ends at {isolated(calls[-1].station)}"


def _work_of(part: Part, job: Job, clock: Clock) -> Iterator[tuple[Ride, _Move, WorkLine]]:
    """Lines without their cars: parts of one job that share a piece of work share its line."""
    for number, ride in enumerate(part.rides):
        note = f"To {isolated(ride.end)}"
        if ride.end != job.destination:
            note += f", for {isolated(job.destination)}"
        if number:
            note += f"; off {isolated(part.rides[number - 1].train)}"
        elif job.in_siding and job.rode:
            note += f"; off {isolated(job.rode[-1])}"
        aboard = not number and not job.in_siding and job.rode[-1:] == (ride.train,)
        if job.together and job.cars > 1:
            note += "; keep together"
        yield (
            ride,
            _Move(ride.train, PICK_UP, ride.depart),
            WorkLine(ABOARD if aboard else PICK_UP, job.name, 0, job.commodity, note),
        )
        if number + 1 < len(part.rides):
            onward = part.rides[number + 1]
            note = f"Hold for {isolated(onward.train)} at {clock.show(onward.depart)}"
        elif part.status is Status.STRANDED:
            note = f"Hold here; no train on to {isolated(job.destination)}"
        elif job.customer:
            note = f"Deliver to {isolated(job.customer)}"
        else:
            note = f"Deliver; from {isolated(job.came_from or job.origin)}"
        yield (
            ride,
            _Move(ride.train, SET_OUT, ride.arrive),
            WorkLine(SET_OUT, job.name, 0, job.commodity, note),
        )


def _stops_of(
    train: Train,
    work: dict[_Move, dict[WorkLine, list[CarGroup]]],
    scenario: Scenario,
    timetable: Timetable | None,
) -> Iterator[SheetStop]:
    """There is a `timetable`, for its limits, only where the cars are more than a count."""
    aboard: list[CarGroup] = []
    clock, last = scenario.clock, len(train.calls) - 1
    for number, call in enumerate(train.calls):
        arrive, depart = call.arrive if number else None, call.depart if number < last else None
        off = work.get(_Move(train.name, SET_OUT, arrive), {})
        on = work.get(_Move(train.name, PICK_UP, depart), {})
        aboard = [group for group in aboard if group.ride.arrive != arrive]
        aboard += chain.from_iterable(on.values())
        lines = (*_lines(off, scenario.units), *_lines(on, scenario.units))
        times = [("arrives", arrive), ("leaves", depart)]
        shown = ", ".join(f"{verb} {clock.show(time)}" for verb, time in times if time is not None)
        if depart == 0 and any(line.action == ABOARD for line in lines):
            shown = f"has left by {clock.show(0)}"
        stop = SheetStop(isolated(call.station), shown, lines)
        if number < last:
            leg = timetable.legs[timetable.spans[train.name][number]] if timetable else None
            order = printed_order(aboard) if leg and on else ()
            stop = stop._replace(
                leaving=totals_on_leaving(aboard, leg, scenario.units), order=order
            )
        yield stop


def _lines(work: dict[WorkLine, list[CarGroup]], units: Units) -> Iterator[WorkLine]:
    """In standing order, so that a crew ticks them off as it walks along the train."""
    for shared, groups in sorted(
        work.items(), key=lambda item: (place_in_train(item[1][0]), item[0])
    ):
        job, cars = groups[0].job, sum(group.cars for group in groups)
        if not describes_cars(job):
            yield shared._replace(cars=cars)
            continue
        line = shared._replace(cars=1, facts=facts_of(job, units))
        marks = [mark for group in groups for mark in group.marks]
        yield from (line._replace(mark=mark) for mark in marks)
        unmarked = cars - len(marks)
        yield from (
            [line._replace(cars=unmarked)] if unmarked > _MOST_UNMARKED_LINES else [line] * unmarked
        )


def _totals(stops: tuple[SheetStop, ...]) -> str:
    cars: Counter[str] = Counter()
    for stop in stops:
        for line in stop.lines:
            cars[line.action] += line.cars
    if not cars:
        return "No cars to pick up or set out."
    return f"{count(cars[PICK_UP], 'car')} to pick up, {cars[SET_OUT]:,} to set out."
