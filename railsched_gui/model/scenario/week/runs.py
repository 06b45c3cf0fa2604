"""The week written out: a train for each run and a job for each occurrence, each with its own name.

Engines plan only what is written out, and so know nothing of days. Plans, disruptions and pins use
its names: `Local 1, Tue` for a run and `Coal/2` for an occurrence. A name depends on the day alone,
never on the horizon. A run that differs from the others is a record of its own under that name,
on a day that its train leaves out. Time and memory are linear in what is written out.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import filterfalse
from typing import NamedTuple, TypeVar

from railsched_gui.model.base import limits
from railsched_gui.model.base.days import WEEK, Almanac
from railsched_gui.model.base.days.spellings import read_days
from railsched_gui.model.base.moments import BadText
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY
from railsched_gui.model.scenario.records import Call, Job, Scenario, Train

Repeating = TypeVar("Repeating", Train, Job)
_DAYS_TO_ARRIVE = 2


class Run(NamedTuple):
    """One day's run of a train, or occurrence of a job. `of` is the name as it was entered."""

    of: str
    day: int


class Horizon(NamedTuple):
    """For how many days trains and jobs repeat."""

    trains: int
    jobs: int


def written_out(scenario: Scenario) -> Scenario:
    """The scenario that is planned: the same object if nothing in it repeats.

    It may be half-finished. What has unreadable days or passes a limit, a flaw, has no runs.
    """
    if not scenario.repeats:
        return scenario
    if "written_out" not in scenario.__dict__:
        horizon, almanac = horizon_of(scenario), scenario.almanac
        trains = _all_runs(scenario.trains, almanac, horizon.trains)
        jobs = _all_runs(scenario.jobs, almanac, horizon.jobs)
        scenario.__dict__["written_out"] = replace(scenario, trains=trains, jobs=jobs)
    planned: Scenario = scenario.__dict__["written_out"]
    return planned


def horizon_of(scenario: Scenario) -> Horizon:
    """Unless set: a week for jobs, and for trains two days past the last ready or due time."""
    if scenario.horizon is not None:
        days = max(0, min(scenario.horizon, limits.MAX_DAYS))
        return Horizon(days, days)
    if "horizon_of" not in scenario.__dict__:
        scenario.__dict__["horizon_of"] = _usual_horizon(scenario)
    usual: Horizon = scenario.__dict__["horizon_of"]
    return usual


def _usual_horizon(scenario: Scenario) -> Horizon:
    almanac, last_days = scenario.almanac, []
    for job in scenario.jobs:
        if on := days_of(job.repeats, almanac, WEEK) if job.repeats else (1,):
            last_days.append(on[-1] + max(job.ready, job.due or 0, 0) // DAY)
    trains = max(last_days) + _DAYS_TO_ARRIVE if last_days else WEEK
    return Horizon(min(trains, limits.MAX_DAYS), WEEK)


@lru_cache(maxsize=4096)
def days_of(text: str, almanac: Almanac, horizon: int) -> tuple[int, ...]:
    """The numbers of the days in a `days` or `repeats` cell; none if it cannot be read."""
    try:
        return tuple(read_days(text).among(almanac, horizon))
    except BadText:
        return ()


def pattern(record: Train | Job) -> str:
    """A train's days or a job's repeats."""
    return record.days if isinstance(record, Train) else record.repeats


def with_pattern(record: Repeating, text: str) -> Repeating:
    if isinstance(record, Train):
        return record._replace(days=text)
    return record._replace(repeats=text)


def run_name(kind: Kind, run: Run, almanac: Almanac) -> str:
    return f"{run.of}, {almanac.label(run.day)}" if kind is Kind.TRAIN else f"{run.of}/{run.day}"


def run_named(scenario: Scenario, kind: Kind, name: str) -> Run | None:
    """The way back from a name to the scenario as entered; None unless it is of what repeats.

    The run may be one that stands alone, is skipped or lies past the horizon.
    """
    if not scenario.repeats or kind not in (Kind.TRAIN, Kind.JOB):
        return None
    of, _, label = name.rpartition(", " if kind is Kind.TRAIN else "/")
    record = records_named(scenario, kind).get(of)
    if record is None or not pattern(record):
        return None
    day = _days_labelled(kind, scenario.almanac).get(label)
    return None if day is None else Run(of, day)


def entered_as(scenario: Scenario, ref: Ref) -> Ref:
    """The record to edit for a train or job of the plan: itself, or that of which it is a run."""
    run = run_named(scenario, *ref)
    return (
        Ref(ref.kind, run.of) if run and ref.name not in records_named(scenario, ref.kind) else ref
    )


def runs_of(scenario: Scenario, ref: Ref) -> list[str]:
    """The names under which a record is planned, by day. Runs that stand alone are left out."""
    if not scenario.repeats or ref.kind not in (Kind.TRAIN, Kind.JOB):
        return [ref.name]
    record = records_named(scenario, ref.kind).get(ref.name)
    if record is None or not pattern(record):
        return [ref.name]
    horizon, almanac = horizon_of(scenario), scenario.almanac
    days = days_of(pattern(record), almanac, horizon[ref.kind is Kind.JOB])
    return [run_name(ref.kind, Run(ref.name, day), almanac) for day in days]


def run_in_hand(scenario: Scenario, ref: Ref, time: int) -> Ref:
    """The one meant at `time`: the first run not over, or the first occurrence from that day."""
    names, planned = runs_of(scenario, ref), written_out(scenario)
    if names == [ref.name] or not names:
        return ref

    def is_over(name: str) -> bool:
        record = records_named(planned, ref.kind).get(name)
        if isinstance(record, Job):
            return record.ready // DAY < time // DAY
        return record is None or not record.calls or (record.calls[-1].arrive or 0) < time

    return Ref(ref.kind, next(filterfalse(is_over, names), names[-1]))


def records_named(scenario: Scenario, kind: Kind) -> Mapping[str, Train] | Mapping[str, Job]:
    return scenario.train_named if kind is Kind.TRAIN else scenario.job_named


def on_day(record: Repeating, day: int, almanac: Almanac) -> Repeating:
    """One run or occurrence, as a record that happens once."""
    later = (day - 1) * DAY
    if isinstance(record, Job):
        return record._replace(
            name=run_name(Kind.JOB, Run(record.name, day), almanac),
            ready=record.ready + later,
            due=None if record.due is None else record.due + later,
            repeats="",
        )
    calls = [
        Call._make((station, _later(arrive, later), _later(depart, later), *rest))
        for station, arrive, depart, *rest in record.calls
    ]
    name = run_name(Kind.TRAIN, Run(record.name, day), almanac)
    return record._replace(name=name, calls=tuple(calls), days="")


def past_the_limit(records: tuple[Repeating, ...], almanac: Almanac, horizon: int) -> int | None:
    """The position of the first record whose runs bring the rows or the cars over their limit."""
    rows = cars = 0
    for position, record in enumerate(records):
        if not pattern(record):
            continue
        runs = len(days_of(pattern(record), almanac, horizon))
        rows += runs * (len(record.calls) if isinstance(record, Train) else 1)
        cars += runs * record.cars if isinstance(record, Job) else 0
        if rows > limits.MAX_REPEATED_ROWS or cars > limits.MAX_TOTAL_CARS:
            return position
    return None


def _later(time: int | None, minutes: int) -> int | None:
    return None if time is None else time + minutes


@lru_cache(maxsize=4)
def _all_runs(
    records: tuple[Repeating, ...], almanac: Almanac, horizon: int
) -> tuple[Repeating, ...]:
    """Kept, so that an edit to a job does not write the trains out again."""
    return tuple(_runs(records, almanac, horizon))


def _runs(records: tuple[Repeating, ...], almanac: Almanac, horizon: int) -> Iterator[Repeating]:
    too_many = past_the_limit(records, almanac, horizon)
    for position, record in enumerate(records):
        if not pattern(record):
            yield record
        elif too_many is None or position < too_many:
            for day in days_of(pattern(record), almanac, horizon):
                yield on_day(record, day, almanac)


@lru_cache(maxsize=8)
def _days_labelled(kind: Kind, almanac: Almanac) -> dict[str, int]:
    label = almanac.label if kind is Kind.TRAIN else str
    return {label(day): day for day in range(1, limits.MAX_DAYS + 1)}
