"""The functions behind `import railsched_gui`."""

import logging
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.files import documents
from railsched_gui.files.assignments import write_assignments
from railsched_gui.files.documents.record_codec import codec_for
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.model.base.limits import MAX_DAYS
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.document import Document, Request
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.settings import Settings


def load(path: str | Path, date_order: str | None = None) -> Document:
    """Open a document, a folder of tables or a workbook. Whatever was adjusted is logged."""
    options = ReadOptions(DateOrder(date_order) if date_order else None)
    return documents.load_document(Path(path), options, logging.getLogger("railsched").warning)


def solve(day: Document | Scenario, **settings: Any) -> Document:
    """The document with a verified plan. `settings` replace its own, as the command's flags do."""
    given = Document(day) if isinstance(day, Scenario) else day
    if "days" in settings:
        given = _over(given, settings.pop("days"))
    for name, usual in Settings()._asdict().items():
        if name in settings and isinstance(usual, StrEnum):
            settings[name] = type(usual)(settings[name])
    asked = given.settings._replace(**settings)
    if not asked.time_limit > 0 or (asked.first is not None and asked.first < 1):
        raise ValueError("time_limit and first must be above 0")
    # The saved form turns a script's lists into tuples, and "yard" into the kind.
    dump, parse = codec_for(Scenario)
    scenario = parse(dump(given.scenario)) if dump else given.scenario
    documents.refuse_flaws(scenario, "scenario")
    present = given.plan.parts if given.plan and asked == given.settings else ()
    plan = plan_day(Request(scenario, asked, given.operations, present))
    return replace(given, scenario=scenario, settings=asked, plan=plan)


def _over(document: Document, days: int | None) -> Document:
    if days is not None and not (isinstance(days, int) and 1 <= days <= MAX_DAYS):
        raise ValueError(f"days must be a whole number from 1 to {MAX_DAYS:,}")
    return replace(document, scenario=replace(document.scenario, horizon=days))


def save(document: Document, path: str | Path) -> None:
    """Save atomically: as `.railsched`, as `.xlsx`, or under any other name as a folder."""
    documents.save_document(document, Path(path))


def export(document: Document, path: str | Path) -> None:
    """Write the plan's assignments, as CSV or `.xlsx`."""
    if document.plan is None:
        raise InputError([Fault("The document has no plan.", "Export what solve returns.")])
    write_assignments(document.plan.parts, Path(path), scenario=document.scenario)
