"""Edits to one run of a train or one occurrence of a job, and to the horizon."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from railsched_gui.model.base import limits
from railsched_gui.model.base.days.spellings import read_days
from railsched_gui.model.base.moments import BadText
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.references import all_renamed
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import (
    Run,
    entered_as,
    on_day,
    pattern,
    records_named,
    run_name,
    run_named,
    with_pattern,
    written_out,
)
from railsched_gui.model.scenario.week.flaws import too_many

# A service day runs on into the small hours.
_LONGEST_SERVICE_DAY = 28 * 60


def singled_out(scenario: Scenario, refs: Iterable[Ref]) -> Scenario:
    """These runs and occurrences as records of their own, which any edit can then change alone.

    What is planned stays the same, names included. Other refs are passed over.
    """
    planned = written_out(scenario)
    days: dict[Ref, set[int]] = {}
    for ref in refs:
        run, entered = run_named(scenario, *ref), entered_as(scenario, ref)
        if run and entered != ref and ref.name in records_named(planned, ref.kind):
            days.setdefault(entered, set()).add(run.day)
    tables: dict[str, Any] = {}
    for kind in {ref.kind for ref in days}:
        records = []
        for record in getattr(scenario, f"{kind}s"):
            alone = sorted(days.pop(Ref(kind, record.name), ()))
            records.append(_skipping(record, alone))
            records += [on_day(record, day, scenario.almanac) for day in alone]
        tables[f"{kind}s"] = tuple(records)
    return replace(scenario, **tables) if tables else scenario


def alone(document: Document, refs: Iterable[Ref]) -> Document:
    """As `singled_out`, for a document."""
    scenario = singled_out(document.scenario, refs)
    return document if scenario is document.scenario else replace(document, scenario=scenario)


def days_apart(scenario: Scenario, ref: Ref) -> list[int]:
    """The days on which a train or job is skipped or stands alone."""
    record = records_named(scenario, ref.kind).get(ref.name)
    try:
        return sorted(read_days(pattern(record)).skips) if record and pattern(record) else []
    except BadText:
        return []


def restore(document: Document, kind: Kind, run: Run) -> Document:
    """Make a run that was skipped or changed like the others again."""
    scenario = document.scenario
    if run.day not in days_apart(scenario, Ref(kind, run.of)):
        return document
    name = run_name(kind, run, scenario.almanac)
    records: Any = tuple(
        with_pattern(each, str(read_days(pattern(each)).restoring(run.day)))
        if each.name == run.of and pattern(each)
        else each
        for each in getattr(scenario, f"{kind}s")
        if each.name != name
    )
    return replace(document, scenario=replace(scenario, **{f"{kind}s": records}))


def with_horizon(document: Document, days: int | None) -> Document:
    if days is not None and not 1 <= days <= limits.MAX_DAYS:
        raise EditRefused(f"Plan from 1 to {limits.MAX_DAYS:,} days.")
    return _unless_too_many(document, replace(document.scenario, horizon=days))


def is_one_day(scenario: Scenario) -> bool:
    """Whether the trains could be one day's: none has days, and all start within a day."""
    starts = [train.calls[0].depart or 0 for train in scenario.trains if train.calls]
    undated = not any(train.days for train in scenario.trains)
    return undated and bool(starts) and max(starts) - min(starts) < _LONGEST_SERVICE_DAY


def run_every_day(document: Document) -> Document:
    trains = tuple(train._replace(days=train.days or "daily") for train in document.scenario.trains)
    after = _unless_too_many(document, replace(document.scenario, trains=trains))
    return with_first_runs_followed(document, after)


def with_first_runs_followed(before: Document, after: Document) -> Document:
    """What is given days is from then on its run of day 1, in pins and the past; and back again."""
    old, new, names = before.scenario, after.scenario, dict[Ref, str]()
    if old.almanac != new.almanac or not (old.repeats or new.repeats):
        return after
    for kind in (Kind.TRAIN, Kind.JOB):
        if getattr(old, f"{kind}s") is getattr(new, f"{kind}s"):
            continue
        now = records_named(new, kind)
        for name, was in records_named(old, kind).items():
            if name in now and bool(pattern(was)) != bool(pattern(now[name])):
                first = run_name(kind, Run(name, 1), new.almanac)
                names |= {Ref(kind, first): name} if pattern(was) else {Ref(kind, name): first}
    return all_renamed(after, names) if names else after


def _unless_too_many(document: Document, scenario: Scenario) -> Document:
    for kind in (Kind.JOB, Kind.TRAIN):
        if text := too_many(scenario, kind):
            raise EditRefused(f"{text} Plan fewer days at a time.")
    return replace(document, scenario=scenario)


def carried_back(scenario: Scenario, changed: Scenario) -> Scenario:
    """The scenario as entered, with the changes that were made to it as `written_out`.

    A run that was changed comes to stand alone, one that was removed is skipped, and what is new
    is added. Records that have no runs stay as they are.
    """
    planned = written_out(scenario)
    if planned is scenario:
        return changed
    tables = {}
    for kind in (Kind.TRAIN, Kind.JOB):
        old, new = records_named(planned, kind), records_named(changed, kind)
        touched = {name for name in old if old[name] != new.get(name)}
        apart = singled_out(scenario, (Ref(kind, name) for name in touched))
        kept = (new.get(r.name) if r.name in touched else r for r in getattr(apart, f"{kind}s"))
        added = (new[name] for name in new if name not in old)
        tables[f"{kind}s"] = (*filter(None, kept), *added)
    return replace(changed, **tables)  # type: ignore[arg-type]


def _skipping(record: Any, days: Iterable[int]) -> Any:
    for day in days:
        record = with_pattern(record, str(read_days(pattern(record)).skipping(day)))
    return record
