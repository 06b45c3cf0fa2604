"""`railsched yard`: schedule tasks on identical crews."""

import argparse
from pathlib import Path

from railsched_gui.cli.common.options import argument_type, print_note, reading_options
from railsched_gui.cli.common.work_options import (
    add_work_options,
    pool_given,
    print_result,
    refuse,
    saved_document,
)
from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.files.tables.writer import write_table
from railsched_gui.files.work import read_tasks
from railsched_gui.model.base.typed_text import parse_decimal
from railsched_gui.model.base.wording import count
from railsched_gui.model.work.schema import SCHEDULE, TASKS
from railsched_gui.model.work.validation import task_flaws, yard_faults
from railsched_gui.model.work.yard import Yard, YardMethod, YardObjective, headline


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
        help="for the search for tardy and total-cost (default: 10)",
    )
    parser.add_argument(
        "--as-ranked", action="store_true", help="keep the method's needless interruptions"
    )
    add_work_options(parser, "schedule")


def run(arguments: argparse.Namespace) -> int:
    yard = _yard(arguments)
    schedule = solve_yard(yard)
    if arguments.out:
        write_table(arguments.out, SCHEDULE, schedule.spells, arguments.separator)
    figures: dict[str, object] = {
        "objective": yard.objective,
        "value": schedule.value,
        "bound": schedule.bound,
        "method": schedule.method,
        "tasks": len(yard.tasks),
        "interruptions": schedule.interruptions,
    }
    size = f"{count(len(yard.tasks), 'task')}, {count(schedule.interruptions, 'interruption')}"
    line = f"{headline(yard.objective, schedule.value)}; {size}."
    print_result(arguments, [line], figures, schedule.proof)
    return 0


def _yard(arguments: argparse.Namespace) -> Yard:
    if document := saved_document(arguments, TASKS):
        yard = document.yard
        refuse((), arguments.source_file, task_flaws(yard.tasks))
    else:
        yard = read_tasks(arguments.source_file, Yard(), reading_options(arguments), print_note)
    yard = yard._replace(
        pool=pool_given(arguments) or yard.pool,
        objective=YardObjective(arguments.objective or yard.objective),
        method=YardMethod(arguments.method or yard.method),
        tidy=yard.tidy and not arguments.as_ranked,
        time_limit=yard.time_limit if arguments.time_limit is None else arguments.time_limit,
    )
    refuse(yard_faults(yard))
    return yard
