"""Closing day 1. Time and memory are linear in the size of the plan.

Every car is either delivered or carried over, and what is left of the plan can still be run. That
rest becomes the plan in force, which the planners start from, so closing a day costs nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

from railsched_gui.model.base.days import Almanac
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.next_day.cars import Carried, Midnight
from railsched_gui.model.edits.next_day.names import Names
from railsched_gui.model.edits.next_day.trains import (
    Overnight,
    begins_today,
    overnight_trains,
    tomorrows_trains,
)
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import (
    TRAIN_DISRUPTIONS,
    Disruption,
    DisruptionKind,
    Operations,
    Override,
    OverrideKind,
)
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.service_record import ServiceDay, service_day
from railsched_gui.model.plan import Part
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.scenario.week import horizon_of, run_named, runs_of, written_out


class CarriedOver(NamedTuple):
    """The cars that were not delivered, by where they are. `later` are not ready yet."""

    at_origin: int
    in_sidings: int
    aboard: int
    later: int


class NextDay(NamedTuple):
    """What tomorrow is planned from, the day that was `closed`, and what else had to change."""

    request: Request
    closed: ServiceDay
    carried_over: CarriedOver
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        closed, carried = self.closed, self.carried_over
        places = "at their origin", "in sidings", "aboard trains", "not ready yet"
        where = [f"{cars:,} {place}" for cars, place in zip(carried, places, strict=True) if cars]
        return (
            f"{closed.title} is closed: {count(closed.cars, 'car')} delivered, "
            f"{closed.on_time:,} on time. {sum(carried):,} carried over"
            + (f": {listing(where)}." if where else ".")
        )


def with_next_day(document: Document, day: NextDay) -> Document:
    scenario, settings, operations, _ = day.request
    return replace(
        document,
        scenario=scenario,
        settings=settings,
        operations=operations,
        plan=None,
        issued=None,
        record=(*document.record, day.closed),
    )


def next_day(request: Request, parts: Sequence[Part]) -> NextDay:
    """`parts` are the request's plan. Raises `EditRefused` unless it has every car in it."""
    scenario, settings, operations, _ = request
    if flaws := validate(scenario).flaws:
        raise EditRefused(
            f"The day cannot be closed while the plan leaves something out. Mend the "
            f"{count(len(flaws), 'problem')} in the Problems tab first."
        )
    start = scenario.start_date and scenario.start_date + timedelta(days=1)
    almanac = Almanac(start, scenario.days_closed + 1)
    trains, jobs = (Names(scenario, kind, almanac) for kind in (Kind.TRAIN, Kind.JOB))
    running = running_scenario(scenario, operations)
    overnight = overnight_trains(scenario, running)
    midnight = Midnight(running, settings.transfers, parts, overnight, (trains, jobs))
    carried = [each for pieces in midnight.carried.values() for each in pieces]
    loaded = {each.whereabouts.aboard for each in carried} - {""}
    tomorrow = replace(
        scenario,
        trains=tomorrows_trains(scenario, trains, overnight, loaded),
        jobs=tuple(_tomorrows_jobs(scenario, jobs, midnight)),
        start_date=start,
        days_closed=almanac.days_closed,
    )
    notes: list[str] = []
    tomorrow = _with_days_enough(scenario, tomorrow, parts, notes)
    opened_at = 0 if any(each.job.came_from for each in carried) else None
    opened_at = 1 if any(overnight[name].closed for name in loaded) else opened_at
    now = opened_at
    if operations.now is not None and operations.now > DAY:
        now = max(operations.now - DAY, opened_at or 0)
    going_on = _GoingOn(scenario, (trains, jobs), overnight, midnight)
    operations = Operations(
        now,
        tuple(part for each in carried for part in each.parts if part.rides or part.mark_numbers),
        tuple(going_on.disruptions(operations.disruptions)),
        tuple(going_on.overrides(operations.overrides, notes)),
        opened_at,
    )
    if settings.first is not None:
        notes.append(f"The plan is no longer held to the first {count(settings.first, 'train')}.")
    if not tomorrow.trains:
        notes.append("No train runs any more. Give the trains running days, or add new ones.")
    return NextDay(
        Request(tomorrow, settings._replace(first=None), operations),
        service_day(almanac.days_closed, scenario.start_date, midnight.delivered),
        _counted(carried),
        tuple(notes),
    )


def _tomorrows_jobs(scenario: Scenario, names: Names, midnight: Midnight) -> Iterator[Job]:
    for entered in scenario.jobs:
        runs = runs_of(scenario, Ref(Kind.JOB, entered.name))
        if entered.repeats:
            yield from filter(None, [names.repeating(entered)])
            runs = [name for name in runs[:1] if names.is_of_day_one(name)]
        yield from (each.job for name in runs for each in midnight.carried.get(name, ()))


def _with_days_enough(
    today: Scenario, tomorrow: Scenario, parts: Sequence[Part], notes: list[str]
) -> Scenario:
    """The trains' horizon follows the last due time, which may have been a delivered car's."""
    ridden = {ride.train for part in parts for ride in part.rides} - today.train_named.keys()
    runs = filter(None, (run_named(today, Kind.TRAIN, name) for name in ridden))
    needed, horizon = max((run.day - 1 for run in runs), default=0), horizon_of(tomorrow)
    if needed <= horizon.trains:
        return tomorrow
    days = max(needed, horizon.jobs * any(job.repeats for job in tomorrow.jobs))
    notes.append(f"Days is set to {days:,}, so that the trains which cars wait for still run.")
    return replace(tomorrow, horizon=days)


def _counted(carried: Sequence[Carried]) -> CarriedOver:
    cars = dict.fromkeys(CarriedOver._fields, 0)
    for job, _, where, _ in carried:
        place = "later" if where.ready >= DAY and not job.came_from else "at_origin"
        place = "aboard" if where.aboard else "in_sidings" if job.came_from else place
        cars[place] += job.cars
    return CarriedOver(**cars)


class _GoingOn:
    """The disruptions and overrides that outlast the day, in tomorrow's names and times."""

    def __init__(
        self,
        today: Scenario,
        names: tuple[Names, Names],
        overnight: dict[str, Overnight],
        midnight: Midnight,
    ) -> None:
        self._trains, self._jobs = names
        self._overnight, self._carried = overnight, midnight.carried
        self._planned = written_out(today)

    def _is_still_to_begin(self, train: str) -> bool:
        """A run past the horizon counts, since it will come into it."""
        if train in self._planned.train_named:
            return not begins_today(self._planned.train_named[train])
        return self._trains.entered(train) != train and not self._trains.is_of_day_one(train)

    def _pieces(self, job: str) -> list[tuple[str, tuple[str, ...]]]:
        """The names that a job goes on under, each with the trains that its cars have ridden."""
        if job in self._planned.job_named:
            return [(each.job.name, each.whereabouts.rode) for each in self._carried.get(job, ())]
        to_come = self._jobs.entered(job) != job and not self._jobs.is_of_day_one(job)
        return [(self._jobs.tomorrows(job), ())] * to_come

    def disruptions(self, disruptions: Sequence[Disruption]) -> Iterator[Disruption]:
        """Those of an overnight train end, as they are now part of its timetable."""
        for each in disruptions:
            if each.kind is DisruptionKind.WITHDRAW:
                yield from (each._replace(subject=name) for name, _ in self._pieces(each.subject))
            elif each.kind in TRAIN_DISRUPTIONS:
                if self._is_still_to_begin(each.subject):
                    yield each._replace(subject=self._trains.tomorrows(each.subject))
            elif each.end > DAY:
                yield each._replace(
                    start=max(0, each.start - DAY),
                    end=each.end - DAY,
                    reported=max(0, each.reported - DAY),
                    allowed_for=tuple(map(self._trains.tomorrows, self._overnight)),
                )

    def overrides(self, overrides: Sequence[Override], notes: list[str]) -> list[Override]:
        """A pin ends once the cars have ridden its train, or when that train has finished."""
        kept, released = [], []
        for kind, job, train in overrides:
            runs_on = not train or train in self._overnight or self._is_still_to_begin(train)
            for name, rode in self._pieces(job):
                if kind is OverrideKind.PIN and train in rode:
                    continue
                if runs_on:
                    kept.append(Override(kind, name, train and self._trains.tomorrows(train)))
                elif kind is OverrideKind.PIN:
                    released.append(name)
        if released:
            notes.append(f"No longer pinned, as the train has gone: {listing(released, 5)}.")
        ordered = {each.job for each in kept if each.kind is not OverrideKind.KEEP_OFF}
        barred = {(each.job, each.train) for each in kept}
        return kept + [
            Override(OverrideKind.PIN, job.name, train)
            for pieces in self._carried.values()
            for job, _, _, train in pieces
            if train and job.name not in ordered and (job.name, train) not in barred
        ]
