"""What keeps a train or a job from being written out."""

from typing import Any

from railsched_gui.model.base import limits
from railsched_gui.model.base.days.spellings import read_days
from railsched_gui.model.base.moments import BadText
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.wording import count
from railsched_gui.model.scenario.records import Job, Scenario, Train
from railsched_gui.model.scenario.week.runs import (
    days_of,
    horizon_of,
    past_the_limit,
    pattern,
    records_named,
    run_named,
)

_FEWER = "Plan fewer days at a time, with --days or the Days setting."


def day_flaws(scenario: Scenario, kind: Kind) -> dict[str, tuple[str, str]]:
    """What is wrong and the remedy, by name, for the trains or jobs of a sound scenario."""
    records: Any = getattr(scenario, f"{kind}s")
    almanac, horizon = scenario.almanac, horizon_of(scenario)[kind is Kind.JOB]
    found = {r.name: said for r in records if pattern(r) and (said := _flaw(scenario, r, horizon))}
    named = records_named(scenario, kind)
    for name, record in named.items():
        run = None if pattern(record) else run_named(scenario, kind, name)
        if run and run.day in days_of(pattern(named[run.of]), almanac, limits.MAX_DAYS):
            found[run.of] = (
                f"Its name on day {run.day} would be {name}, which another {kind} has.",
                f'Rename one, or add "except day {run.day}" if that {kind} takes its place.',
            )
    if text := too_many(scenario, kind):
        first = past_the_limit(records, almanac, horizon)
        found |= {record.name: (text, _FEWER) for record in records[first:] if pattern(record)}
    return found


def too_many(scenario: Scenario, kind: Kind) -> str:
    """Empty unless the trains or the jobs, written out, would pass a limit."""
    horizon = horizon_of(scenario)[kind is Kind.JOB]
    if past_the_limit(getattr(scenario, f"{kind}s"), scenario.almanac, horizon) is None:
        return ""
    rows, cars = limits.MAX_REPEATED_ROWS, limits.MAX_TOTAL_CARS
    most = f"{rows:,} jobs or {cars:,} cars" if kind is Kind.JOB else f"{rows:,} calls"
    return f"Over {count(horizon, 'day')}, the {kind}s that repeat pass the limit of {most}."


def _flaw(scenario: Scenario, record: Train | Job, horizon: int) -> tuple[str, str] | None:
    try:
        dated = read_days(pattern(record)).has_dates
    except BadText as bad:
        return bad.text, bad.remedy
    if dated and scenario.start_date is None:
        return "The scenario has no start date.", "Give it one, or write weekdays or day 2."
    days = days_of(pattern(record), scenario.almanac, horizon)
    if days and (days[-1] - 1) * DAY + _latest(record) > limits.MAX_MINUTES:
        return f"On day {days[-1]:,} its times would be past day {limits.MAX_DAYS:,}.", _FEWER
    return None


def _latest(record: Train | Job) -> int:
    if isinstance(record, Job):
        return max(record.ready, record.due or 0)
    return max(record.calls[-1].arrive or 0, record.calls[-1].depart or 0)
