"""`railsched solve`: plan a scenario, report on the plan and export it."""

import argparse
import json
import sys
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.cli.common.plan_report import as_json, summary
from railsched_gui.cli.common.planning import add_planning, make_plan, request_of
from railsched_gui.files.assignments import ASSIGNMENTS, write_assignments
from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.exports.decision_log import DECISIONS, write_decision_log
from railsched_gui.files.tables.replacing import refuse_target
from railsched_gui.model.edits.week.later_trains import later_trains
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.wording import lapse_texts
from railsched_gui.model.plan import Plan
from railsched_gui.model.plan.short_trains import short_trains
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.warnings import freight_warnings
from railsched_gui.model.settings import Settings


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_scenario(parser)
    add_planning(parser)
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="write the assignments, as .csv or .xlsx"
    )
    parser.add_argument(
        "--log", type=Path, metavar="FILE", help="write the decision log, as .csv or .xlsx"
    )
    options.add_writing_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    with in_bulk():
        _solve(arguments)
    return 0


def _solve(arguments: argparse.Namespace) -> None:
    request = request_of(options.load_scenario(arguments), arguments)
    for path, table in ((arguments.out, ASSIGNMENTS), (arguments.log, DECISIONS)):
        if path:
            refuse_target(path, table)
    plan, settings = make_plan(request), request.settings
    day = running_scenario(request.scenario, request.operations)
    if arguments.out:
        write_assignments(plan.parts, arguments.out, arguments.separator, request.scenario)
    if arguments.log:
        _write_log(day, plan, settings, arguments)
    warnings = [f"{flaw.text} {flaw.remedy}" for flaw in freight_warnings(request.scenario)]
    warnings += [flaw.text for flaw in short_trains(day, plan.parts, settings.first)]
    warnings += lapse_texts(request.scenario, request.operations)
    warnings += [
        f"The scenario has no {noun}."
        for noun, records in (("trains", request.scenario.trains), ("jobs", day.jobs))
        if not records
    ]
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(json.dumps(as_json(plan, warnings)) if arguments.json else summary(plan, settings))
    if not arguments.json and (offer := later_trains(request.scenario, plan.parts)):
        print(f"Some cars lack only a later train. {offer.advice}")


def _check(arguments: argparse.Namespace) -> None:
    """Find what can be found before a long search, not after it."""
    faults = []
    if arguments.out and arguments.log and arguments.out.resolve() == arguments.log.resolve():
        faults.append(
            Fault("--out and --log name the same file.", "Rename one.", str(arguments.out))
        )
    for path in filter(None, (arguments.out, arguments.log)):
        if path.is_dir():
            faults.append(Fault("This is a folder.", "Name a .csv or .xlsx file.", str(path)))
        elif not path.parent.is_dir():
            text = f"There is no folder {path.parent}."
            faults.append(Fault(text, "Create it, or choose another place.", str(path)))
    if faults:
        raise InputError(faults)


def _write_log(
    day: Scenario, plan: Plan, settings: Settings, arguments: argparse.Namespace
) -> None:
    from railsched_gui.model.plan.replay import Replay
    from railsched_gui.model.plan.steps import Steps

    steps = Steps(Replay(day, plan), settings.transfers)
    write_decision_log(steps, arguments.log, arguments.separator)
