"""`railsched roll`: close day 1 at midnight, and write the scenario that starts on day 2."""

import argparse
import json
import sys
from contextlib import nullcontext
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.cli.common.planning import add_planning, request_of, saved_or_new_plan
from railsched_gui.files.base.inputs import recording_inputs, refuse_input
from railsched_gui.files.documents import save_document
from railsched_gui.files.documents.document_format import SUFFIX
from railsched_gui.files.exports.service_record import write_service_record
from railsched_gui.model.edits.next_day import NextDay, next_day, with_next_day
from railsched_gui.model.faults import EditRefused, Fault, InputError


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_scenario(parser, "SOURCE")
    parser.add_argument("target", type=Path, metavar="TARGET", help=options.FORMS)
    parser.add_argument(
        "--in-place", action="store_true", help=f"let TARGET be SOURCE, if that is a {SUFFIX} file"
    )
    parser.add_argument(
        "--record", type=Path, metavar="FILE", help="write the service record, as .csv or .xlsx"
    )
    options.add_writing_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_planning(parser)


def run(arguments: argparse.Namespace) -> int:
    document = options.load_scenario(arguments)
    request = request_of(document, arguments)
    in_place = _check(arguments)
    try:
        day = next_day(request, saved_or_new_plan(document, request).parts)
    except EditRefused as refusal:
        raise InputError([Fault(str(refusal), "", str(arguments.scenario))]) from None
    tomorrow = with_next_day(document, day)
    # The record goes first: if it cannot be written, the day has not been closed.
    if arguments.record:
        write_service_record(tomorrow.record, arguments.record, arguments.separator)
    with recording_inputs() if in_place else nullcontext():
        save_document(tomorrow, arguments.target, arguments.separator)
    for note in day.notes:
        print(f"Note: {note}", file=sys.stderr)
    said = f"{day.summary}\nWrote the next day to {arguments.target}."
    print(json.dumps(_as_json(day)) if arguments.json else said)
    return 0


def _check(arguments: argparse.Namespace) -> bool:
    """Whether SOURCE is to be replaced. Only a document is sure to hold all that was in it."""
    source, target, record = arguments.scenario, arguments.target, arguments.record
    if record:
        refuse_input(record)
        if record.resolve() == target.resolve():
            raise InputError(
                [Fault("TARGET and --record are one file.", "Rename one.", str(record))]
            )
    if not (target.exists() and target.samefile(source)):
        refuse_input(target)
        return False
    is_document = source.suffix.lower() == SUFFIX and source.is_file()
    if is_document and arguments.in_place:
        return True
    remedy = f"Choose another name{', or add --in-place' * is_document}."
    raise InputError([Fault("Not written: it would replace the input.", remedy, str(target))])


def _as_json(day: NextDay) -> dict[str, object]:
    return {
        "delivered": day.closed.cars,
        "on_time": day.closed.on_time,
        "carried_over": sum(day.carried_over),
        **day.carried_over._asdict(),
        "notes": day.notes,
    }
