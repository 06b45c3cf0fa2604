"""`railsched solve`: plan a scenario, report on the plan and export it."""

import argparse
import gc
import json
import sys
from pathlib import Path

from railsched_gui.cli import options
from railsched_gui.cli.plan_report import as_json, summary
from railsched_gui.cli.running import progress_line, stop_on_interrupt
from railsched_gui.engines.replan.day import plan_day
from railsched_gui.files.assignments import write_assignments
from railsched_gui.model.disruptions import running_scenario
from railsched_gui.model.document import Document, Request
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from railsched_gui.model.short_trains import short_trains
from railsched_gui.model.typed_text import BadText, parse_decimal, parse_time, parse_whole

_RARE_COLLECTIONS = 2_000_000
"""A plan is millions of tuples without a cycle; collecting as they pile up doubles the time."""


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_scenario(parser)
    usual = Settings()
    group = parser.add_argument_group(
        "planning", "A document's saved settings replace the defaults."
    )
    for flag, choices, default, purpose in (
        ("--objective", Objective, usual.objective, "what the plan aims for"),
        ("--transfers", Transfers, usual.transfers, "where cars may change trains"),
        ("--method", Method, usual.method, "a loading rule or the optimiser"),
    ):
        names = [choice.value for choice in choices]
        group.add_argument(flag, choices=names, help=f"{purpose} (default: {default})")
    group.add_argument(
        "--first",
        type=options.argument_type(_trains),
        metavar="K",
        help="plan with only the first K trains to depart",
    )
    group.add_argument(
        "--time-limit",
        type=options.argument_type(_seconds),
        metavar="SECONDS",
        help=f"for the optimiser (default: {usual.time_limit:g}); Ctrl+C also keeps the best plan",
    )
    group.add_argument(
        "--from-plan", type=Path, metavar="FILE", help="the assignments in force until --now"
    )
    group.add_argument("--now", metavar="HH:MM", help="rides that began before this are kept")
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="write the assignments, as .csv or .xlsx"
    )
    parser.add_argument(
        "--log", type=Path, metavar="FILE", help="write the decision log, as .csv or .xlsx"
    )
    options.add_writing_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def _trains(text: str) -> int:
    if (trains := parse_whole(text)) < 1:
        raise BadText("This leaves no train.", "Use a whole number from 1.")
    return trains


def _seconds(text: str) -> float:
    if not (seconds := parse_decimal(text)) > 0:
        raise BadText("This leaves no time.", "Use a number of seconds above 0.")
    return seconds


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    thresholds = gc.get_threshold()
    gc.set_threshold(_RARE_COLLECTIONS)
    try:
        _solve(arguments)
    finally:
        gc.set_threshold(*thresholds)
    return 0


def _solve(arguments: argparse.Namespace) -> None:
    request = _request(options.load_scenario(arguments), arguments)
    settings = request.settings
    with stop_on_interrupt() as stop, progress_line(settings) as show:
        plan = plan_day(request, stop, show)
    day = running_scenario(request.scenario, request.operations)
    if arguments.out:
        write_assignments(plan.parts, arguments.out, arguments.separator)
    if arguments.log:
        _write_log(day, plan, settings, arguments)
    warnings = [flaw.text for flaw in short_trains(day, plan.parts, settings.first)]
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(json.dumps(as_json(plan, warnings)) if arguments.json else summary(plan, settings))


def _check(arguments: argparse.Namespace) -> None:
    """Find what can be found before a long search, not after it."""
    faults = []
    if (arguments.from_plan is None) != (arguments.now is None):
        text = "--from-plan and --now go together."
        faults.append(Fault(text, "Give the plan that was in force, and the time it is now."))
    if arguments.out and arguments.log and arguments.out.resolve() == arguments.log.resolve():
        faults.append(
            Fault("--out and --log name the same file.", "Rename one.", str(arguments.out))
        )
    scenario = arguments.scenario.resolve()
    tables = [scenario / f"{name}.csv" for name in ("stations", "tracks", "trains", "jobs")]
    for path in filter(None, (arguments.out, arguments.log)):
        if path.resolve() in (scenario, *tables):
            text = "Writing here would replace the scenario."
            faults.append(Fault(text, "Choose another file name.", str(path)))
        elif path.is_dir():
            faults.append(Fault("This is a folder.", "Name a .csv or .xlsx file.", str(path)))
        elif not path.parent.is_dir():
            text = f"There is no folder {path.parent}."
            faults.append(Fault(text, "Create it, or choose another place.", str(path)))
    if faults:
        raise InputError(faults)


def _request(document: Document, arguments: argparse.Namespace) -> Request:
    saved = document.settings
    settings = Settings(
        Objective(arguments.objective or saved.objective),
        Transfers(arguments.transfers or saved.transfers),
        Method(arguments.method or saved.method),
        arguments.first or saved.first,
        arguments.time_limit or saved.time_limit,
    )
    if arguments.from_plan is None:
        present = document.plan.parts if document.plan and settings == saved else ()
        return Request(document.scenario, settings, document.operations, present)
    from railsched_gui.cli.past import operations_from_plan

    try:
        now = parse_time(arguments.now, document.scenario.start_date).minutes
    except BadText as error:
        raise InputError([Fault(error.text, error.remedy, "--now", value=arguments.now)]) from None
    reading = options.reading_options(arguments)
    operations = operations_from_plan(document, arguments.from_plan, now, reading)
    return Request(document.scenario, settings, operations)


def _write_log(
    day: Scenario, plan: Plan, settings: Settings, arguments: argparse.Namespace
) -> None:
    from railsched_gui.files.decision_log import write_decision_log
    from railsched_gui.model.replay import Replay
    from railsched_gui.model.steps import Steps

    steps = Steps(Replay(day, plan), settings.transfers)
    write_decision_log(steps, arguments.log, arguments.separator)
