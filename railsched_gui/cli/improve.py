"""`railsched improve`: change the timetable for the sake of the objective."""

import argparse
import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.cli.common.plan_report import figures_json
from railsched_gui.cli.common.planning import add_planning, request_of
from railsched_gui.cli.common.running import status_line, stop_on_interrupt
from railsched_gui.engines.advice.improvement import improve_timetable
from railsched_gui.files.base.inputs import refuse_input
from railsched_gui.files.documents import refuse_form, save_document
from railsched_gui.model.advice.improvement import (
    MOST_EXTRAS,
    MOST_SHIFT,
    USUAL_SECONDS,
    Allowance,
    Amendment,
    Improvement,
)
from railsched_gui.model.base.times import Clock, file_time
from railsched_gui.model.base.typed_text import BadText, parse_whole
from railsched_gui.model.edits.advice import improved
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.single_track.wording import CAUTION


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_scenario(parser)
    group = parser.add_argument_group("what may change", "None of these adds a conflict.")
    for flag, metavar, most, purpose in (
        ("--shift", "MINUTES", MOST_SHIFT, "move any time of any train by up to this, either way"),
        ("--extras", "K", MOST_EXTRAS, "add up to K trains, each like a stretch of another"),
    ):
        group.add_argument(flag, type=_up_to(most), default=0, metavar=metavar, help=purpose)
    group.add_argument(
        "--resolve", action="store_true", help="make trains later until no conflict is left"
    )
    parser.add_argument(
        "--out", type=Path, metavar="TARGET", help=f"write the changed scenario: {options.FORMS}"
    )
    options.add_writing_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_planning(
        parser, f"for the whole search (default: {USUAL_SECONDS:g}); Ctrl+C keeps the best so far"
    )


def run(arguments: argparse.Namespace) -> int:
    document = options.load_scenario(arguments)
    request, seconds = request_of(document, arguments), arguments.time_limit or USUAL_SECONDS
    # The flag limits this search; the document keeps its own limit for a plan.
    settings = request.settings._replace(time_limit=document.settings.time_limit)
    request = request._replace(settings=settings)
    allowance = Allowance(arguments.shift, arguments.extras, arguments.resolve, seconds)
    if arguments.out:
        _check_target(arguments.out, arguments.scenario)
    if not allowance.allows_change:
        options.print_note(Fault("Nothing may change.", "Add --shift, --extras or --resolve."))
    as_saved = request[:3] == (document.scenario, document.settings, document.operations)
    with stop_on_interrupt() as stop, status_line() as write:
        show = (lambda so_far: write(so_far.outcome)) if write else None
        found = improve_timetable(
            request, document.plan if as_saved else None, allowance, stop, show
        )
    if found.settings.method is not settings.method:
        options.print_note(Fault(found.method_note, ""))
    if arguments.out:
        changed = improved(replace(document, operations=request.operations), found)
        save_document(changed, arguments.out, arguments.separator)
    clock = document.scenario.clock
    if arguments.json:
        print(json.dumps(_as_json(found, clock)))
    else:
        print(_summary(found, clock, allowance))
        if arguments.out:
            print(f"Wrote the scenario to {arguments.out}.")
    return 0


def _up_to(most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not 0 <= (number := parse_whole(text)) <= most:
            raise BadText("This is out of range.", f"Use 0 to {most:,}.")
        return number

    return options.argument_type(parse)


def _check_target(target: Path, source: Path) -> None:
    """Before a long search, not after it."""
    refuse_input(target)
    if target.exists() and target.samefile(source):
        text = "Not written: it would replace the input."
        raise InputError([Fault(text, "Choose another name.", str(target))])
    refuse_form(target)


def _summary(found: Improvement, clock: Clock, allowance: Allowance) -> str:
    lines = [f"{each.text(clock)}: {each.purpose}" for each in found.amendments]
    if lines:
        lines += ["", str(found.effect)]
    lines.append(found.outcome)
    if allowance.allows_change:
        lines.append(found.verdict)
    if any(found.conflicts):
        lines.append(CAUTION)
    return "\n".join(lines)


def _as_json(found: Improvement, clock: Clock) -> dict[str, object]:
    return {
        "before": figures_json(found.before),
        "after": figures_json(found.after),
        "changes": [_change_json(each, clock) for each in found.amendments],
        "conflicts": dict(zip(("before", "after"), found.conflicts, strict=True)),
        "helped": [fate.job for fate in found.effect.helped],
        "harmed": [fate.job for fate in found.effect.harmed],
        "optimal": found.optimal,
        "verdict": found.verdict,
    }


def _change_json(amendment: Amendment, clock: Clock) -> dict[str, object]:
    def written(time: int | None) -> str | None:
        return None if time is None else file_time(time)

    return {
        "kind": amendment.change.kind.value if amendment.change else "wait",
        "train": amendment.runs.name,
        "text": amendment.text(clock),
        "jobs": amendment.jobs,
        "calls": [
            {
                "station": call.station,
                "arrive": written(call.arrive),
                "depart": written(call.depart),
            }
            for call in amendment.runs.calls
        ],
    }
