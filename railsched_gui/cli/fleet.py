"""`railsched fleet`: how many trains the jobs need, and when they should run."""

import argparse
import json
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.cli.common.planning import parse_seconds
from railsched_gui.cli.common.running import stop_on_interrupt
from railsched_gui.engines.common.budget import Budget
from railsched_gui.files.documents import save_document
from railsched_gui.model.base import limits
from railsched_gui.model.base.times import file_time
from railsched_gui.model.base.typed_text import parse_decimal, parse_whole
from railsched_gui.model.base.units import Unit
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.fleet import with_new_trains
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.fleet.records import (
    DEFAULT_SPEED,
    MOST_TRAINS,
    TOP_SPEED,
    USUAL_SECONDS,
    Fleet,
    FleetQuestion,
    NewTrain,
    OnDemand,
)
from railsched_gui.model.fleet.wording import answers, exclusion, notes, proof, remarks, route_of

_MOST_LISTED = 40
_SIZES = {
    "max-length-m": (Unit.METRE, Unit.METRE),
    "max-length-ft": (Unit.FOOT, Unit.METRE),
    "max-weight-t": (Unit.TONNE, Unit.TONNE),
    "max-weight-tons": (Unit.TON, Unit.TONNE),
}
"""Flags, each with its unit and the one that records hold."""


def configure(parser: argparse.ArgumentParser) -> None:
    whole, decimal = options.argument_type(parse_whole), options.argument_type(parse_decimal)
    options.add_scenario(parser)
    parser.add_argument("--capacity", type=whole, metavar="N", help="the cars a new train takes")
    for flag, (unit, held) in _SIZES.items():
        what = f"the {'length' if held is Unit.METRE else 'weight'} of cars it takes, in {unit}"
        parser.add_argument(f"--{flag}", type=decimal, metavar=unit.upper(), help=what)
    parser.add_argument(
        "--trains",
        type=whole,
        metavar="K",
        help="find the most punctual timetable with so many (default: the fewest for every car)",
    )
    parser.add_argument(
        "--time-limit",
        type=options.argument_type(parse_seconds),
        default=USUAL_SECONDS,
        metavar="SECONDS",
        help="for timing the trains (default: %(default)g); Ctrl+C keeps the best so far",
    )
    parser.add_argument(
        "--speed",
        type=decimal,
        default=DEFAULT_SPEED,
        metavar="KMH",
        help="of new trains and light locomotives (default: %(default)g)",
    )
    parser.add_argument(
        "--turnaround",
        type=whole,
        default=0,
        metavar="MINUTES",
        help="the time a locomotive needs between two trains (default: 0)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FOLDER",
        help="write the scenario with the new trains as its timetable (or .railsched, .xlsx)",
    )
    options.add_writing_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    document = options.load_scenario(arguments)
    from railsched_gui.engines.fleet.punctual.timetable import punctual_trains
    from railsched_gui.engines.fleet.sizing import size_fleet, timed_for_punctuality

    asked = arguments.capacity, arguments.speed, arguments.turnaround
    sizes = {
        held: unit.convert(value, held)
        for flag, (unit, held) in _SIZES.items()
        if (value := _given(arguments, flag))
    }
    question = FleetQuestion(
        document.scenario,
        *asked,
        length_m=sizes.get(Unit.METRE),
        weight_t=sizes.get(Unit.TONNE),
        operations=document.operations,
    )
    with stop_on_interrupt() as stop:
        budget = Budget(arguments.time_limit, stop)
        fleet = size_fleet(question, stop)
        if arguments.trains:
            made = punctual_trains(fleet, arguments.trains, budget)
        else:
            made = (fleet := timed_for_punctuality(fleet, budget)).on_demand
    if arguments.out:
        changed = with_new_trains(replace(document, plan=None), made, replacing=True)
        save_document(changed, arguments.out, arguments.separator)
    if arguments.json:
        print(json.dumps(_as_json(fleet, made, bool(arguments.trains))))
    else:
        print(_as_text(fleet, made))
    return 0


def _given(arguments: argparse.Namespace, flag: str) -> float | None:
    value: float | None = getattr(arguments, flag.replace("-", "_"))
    return value


def _check(arguments: argparse.Namespace) -> None:
    faults = [
        Fault("This is out of range.", f"Use {least} to {most:,}.", f"--{name}", value=f"{value:g}")
        for name, least, most in (
            ("capacity", 1, limits.MAX_CARS),
            *((flag, 1, limits.MAX_WEIGHT_T) for flag in _SIZES),
            ("trains", 1, MOST_TRAINS),
            ("speed", 1, TOP_SPEED),
            ("turnaround", 0, limits.MAX_MINUTES),
        )
        if (value := _given(arguments, name)) is not None and not least <= value <= most
    ]
    sizes = [flag for flag in _SIZES if _given(arguments, flag) is not None]
    if arguments.capacity is None and not sizes:
        remedy = "Give --capacity, or a limit such as --max-length-m or --max-weight-t."
        faults.append(Fault("A new train has no size.", remedy, "--capacity"))
    for one, other in pairwise(sizes):
        if _SIZES[one][1] is _SIZES[other][1]:
            faults.append(Fault(f"--{one} is given too.", "Give one of the two.", f"--{other}"))
    if arguments.out and arguments.out.resolve() == arguments.scenario.resolve():
        text = "The scenario's own timetable would be lost."
        faults.append(Fault(text, "Write to another place.", "--out", value=str(arguments.out)))
    if faults:
        raise InputError(faults)


def _as_text(fleet: Fleet, made: OnDemand) -> str:
    lines = [f"{question}: {answer}" for question, answer in answers(fleet)]
    clock = fleet.question.scenario.clock
    lines += ["", *proof(fleet.on_demand).details, *remarks(fleet, made), ""]
    lines += [
        f"{new.train.name}  {clock.show(new.train.calls[0].depart or 0)}  "
        f"{route_of(new, 6)}  {count(new.cars, 'car')}"
        for new in made.trains[:_MOST_LISTED]
    ]
    if len(made.trains) > _MOST_LISTED:
        lines.append(f"and {len(made.trains) - _MOST_LISTED:,} more; --json lists them all")
    return "\n".join(lines).rstrip()


def _as_json(fleet: Fleet, made: OnDemand, number_given: bool) -> dict[str, object]:
    """What is `optimal` is the number of trains or, if that was given, their punctuality."""
    fewest, busiest = fleet.on_demand, fleet.busiest
    through = fleet.through and [
        {"from": w.start, "to": w.end, "trains": w.trains, "bound": w.bound, "first": w.timetabled}
        for w in fleet.through
    ]
    return {
        "trains": len(made.trains),
        "optimal": made.on_time == fewest.cars if number_given else made.optimal,
        "fewest": len(fewest.trains),
        "bound": made.grounds.bound,
        "proof": [proof(fewest).summary, *proof(fewest).details],
        "cars": made.cars,
        "on_time": made.on_time,
        "left_out": [
            {"job": x.job.name, "cars": x.job.cars, "why": exclusion(fleet, x)}
            for x in made.left_out
        ],
        "notes": notes(made),
        "single_train_capacity": busiest.demand if busiest else 0,
        "through_trains": through,
        "locomotives": len(fleet.duties),
        "duties": [duty.trains for duty in fleet.duties],
        "tracks": [
            {"from": load.start, "to": load.end, "demand": load.demand, "capacity": load.capacity}
            for load in fleet.loads
        ],
        "routes": [_route(new) for new in made.trains],
    }


def _route(new: NewTrain) -> dict[str, object]:
    return {
        "train": new.train.name,
        "depart": file_time(new.train.calls[0].depart or 0),
        "stations": [call.station for call in new.train.calls],
        "cars": [
            {"job": c.job, "cars": c.cars, "from": c.start, "to": c.end} for c in new.consists
        ],
    }
