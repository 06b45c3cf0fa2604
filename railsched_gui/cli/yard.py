"""`railsched yard`: schedule tasks on identical crews."""

import argparse
from pathlib import Path

from railsched_gui.cli.common.options import argument_type, print_note, reading_options
from railsched_gui.cli.common.work_options import (
    add_work_options,
    names_a_file,
    print_result,
    refuse,
    saved_document,
)
from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.files.tables.writer import write_table
from railsched_gui.files.work import read_shifts, read_tasks, shifts_file_by_clock
from railsched_gui.model.base.typed_text import BadText, parse_decimal
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.work.clock_times.conversion import IN_PERIODS, names_moments
from railsched_gui.model.work.clock_times.shifts import parse_shifts, shifts_by_clock
from railsched_gui.model.work.clock_times.tables import written_schedule
from railsched_gui.model.work.curves import Pool
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import TASKS
from railsched_gui.model.work.validation import yard_faults, yard_flaws
from railsched_gui.model.work.yard import Yard, YardMethod, YardObjective


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source_file", type=Path, metavar="TASKS", help="a table of tasks, or a .railsched file"
    )
    for flag, values, hint in (
        ("--objective", YardObjective, "what to minimise (default: lateness)"),
        ("--method", YardMethod, "default: auto, which chooses from the problem"),
    ):
        parser.add_argument(flag, choices=[each.value for each in values], help=hint)
    parser.add_argument(
        "--time-limit",
        type=argument_type(parse_decimal),
        metavar="SECONDS",
        help="for the optimiser's search (default: 10)",
    )
    parser.add_argument(
        "--as-ranked", action="store_true", help="keep the method's needless interruptions"
    )
    parser.add_argument(
        "--no-interruptions", action="store_true", help="one crew does each task from start to end"
    )
    add_work_options(parser, "schedule", ', shifts such as "3 from 06:00 to 14:00"')


def run(arguments: argparse.Namespace) -> int:
    yard = _yard(arguments)
    schedule = solve_yard(yard)
    if arguments.out:
        write_table(arguments.out, *written_schedule(yard, schedule.spells), arguments.separator)
    figures: dict[str, object] = {
        "objective": yard.objective,
        "value": schedule.value,
        "bound": schedule.bound,
        "method": schedule.method,
        "tasks": len(yard.tasks),
        "interruptions": schedule.interruptions,
        **({"period_min": yard.period_min} if yard.period_min else {}),
    }
    size = f"{count(len(yard.tasks), 'task')}, {count(schedule.interruptions, 'interruption')}"
    line = f"{Timescale.of(yard).headline(yard.objective, schedule.value)}; {size}."
    print_result(arguments, [line], figures, schedule.proof)
    return 0


def _yard(arguments: argparse.Namespace) -> Yard:
    yard = _tasks_and_crews(arguments)
    yard = yard._replace(
        interruptions=yard.interruptions and not arguments.no_interruptions,
        objective=YardObjective(arguments.objective or yard.objective),
        method=YardMethod(arguments.method or yard.method),
        tidy=yard.tidy and not arguments.as_ranked,
        time_limit=yard.time_limit if arguments.time_limit is None else arguments.time_limit,
    )
    refuse(yard_faults(yard))
    return yard


def _tasks_and_crews(arguments: argparse.Namespace) -> Yard:
    document, options = saved_document(arguments, TASKS), reading_options(arguments)
    crews = arguments.crews or ""
    in_file = names_a_file(crews)
    by_clock = shifts_file_by_clock(Path(crews), options) if in_file else shifts_by_clock(crews)

    def shifts(scale: Timescale) -> Pool:
        if in_file:
            return read_shifts(Path(crews), scale, options, print_note)
        try:
            return parse_shifts(crews, scale)
        except BadText as bad:
            raise InputError([Fault(bad.text, bad.remedy, "--crews", value=crews)]) from None

    if document is None:
        return read_tasks(arguments.source_file, Yard(), options, print_note, shifts, by_clock)
    yard = document.yard
    if by_clock and not yard.period_min:
        if any(map(names_moments, yard.tasks)):
            raise InputError([Fault(IN_PERIODS.text, IN_PERIODS.remedy, "--crews", value=crews)])
        yard = yard._replace(period_min=1)
    if arguments.crews is not None:
        yard = yard._replace(pool=shifts(Timescale.of(yard)))
    refuse((), arguments.source_file, yard_flaws(yard))
    return yard
