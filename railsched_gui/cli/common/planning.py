"""The planning flags, and planning by them, for every command that makes a plan."""

import argparse
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.cli.common.running import progress_line, stop_on_interrupt
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.model.base.times import DAY, file_time
from railsched_gui.model.base.typed_text import BadText, parse_decimal, parse_time, parse_whole
from railsched_gui.model.document import Document, Request
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.operations.day_in_hand import day_in_hand, timetable_days
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Plan
from railsched_gui.model.settings import Method, Objective, Settings, Transfers


def add_planning(parser: argparse.ArgumentParser, time_limit_help: str = "") -> None:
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
        type=options.argument_type(parse_seconds),
        metavar="SECONDS",
        help=time_limit_help
        or f"for the optimiser (default: {usual.time_limit:g}); Ctrl+C also keeps the best plan",
    )
    group.add_argument(
        "--from-plan", type=Path, metavar="FILE", help="the assignments in force until --now"
    )
    group.add_argument("--now", metavar="HH:MM", help="rides that began before this are kept")


def _trains(text: str) -> int:
    if (trains := parse_whole(text)) < 1:
        raise BadText("This leaves no train.", "Use a whole number from 1.")
    return trains


def parse_seconds(text: str) -> float:
    if not (seconds := parse_decimal(text)) > 0:
        raise BadText("This leaves no time.", "Use a number of seconds above 0.")
    return seconds


def request_of(document: Document, arguments: argparse.Namespace) -> Request:
    if (arguments.from_plan is None) != (arguments.now is None):
        remedy = "Give the plan that was in force, and the time it is now."
        raise InputError([Fault("--from-plan and --now go together.", remedy)])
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
    from railsched_gui.files.operations import read_plan_in_force

    now, reading = _now(document, arguments.now), options.reading_options(arguments)
    operations, notes = read_plan_in_force(document, arguments.from_plan, now, reading)
    for note in notes:
        options.print_note(note)
    return Request(document.scenario, settings, operations)


def _now(document: Document, text: str) -> int:
    """A bare time of day is on the day in hand. Wherever that could surprise, a note names it."""
    try:
        typed = parse_time(text, document.scenario.start_date)
    except BadText as error:
        raise InputError([Fault(error.text, error.remedy, "--now", value=text)]) from None
    if typed.day_named:
        return typed.minutes
    running, clock = (
        running_scenario(document.scenario, document.operations),
        document.scenario.clock,
    )
    midnight = day_in_hand(running, document.operations.now) * DAY
    if midnight or len(timetable_days(running)) > 1:
        said = f"Taken as {clock.day(midnight)} {file_time(typed.minutes)}, since no day is given."
        example = f"{clock.day(midnight + DAY)} {file_time(typed.minutes)}"
        options.print_note(Fault(said, f'For another, write "{example}".', "--now", value=text))
    return midnight + typed.minutes


def saved_or_new_plan(document: Document, request: Request) -> Plan:
    """A document's own plan, as the window shows it, unless the flags ask for another."""
    as_saved = request[:3] == (document.scenario, document.settings, document.operations)
    return document.plan if as_saved and document.plan else make_plan(request)


def make_plan(request: Request) -> Plan:
    with in_bulk(), stop_on_interrupt() as stop, progress_line(request.settings) as show:
        return plan_day(request, stop, show)
