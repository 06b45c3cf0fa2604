"""Edits to one run of a train or one occurrence of a job, and to the horizon."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from railsched_gui.model.base.days.spellings import read_days
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import (
    entered_as,
    on_day,
    pattern,
    records_named,
    run_named,
    with_pattern,
    written_out,
)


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
