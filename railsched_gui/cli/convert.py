"""`railsched convert`: between the forms of a scenario, and from a GTFS feed."""

import argparse
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.files.documents import load_document, save_document
from railsched_gui.files.gtfs.feed import is_feed
from railsched_gui.files.gtfs.importer import feed_choices, import_feed
from railsched_gui.model.base import limits
from railsched_gui.model.base.typed_text import BadText, parse_whole
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario.validation import validate

_FEED_OPTIONS = ("date", "routes")


def configure(parser: argparse.ArgumentParser) -> None:
    forms = options.FORMS
    parser.add_argument(
        "source", type=Path, metavar="SOURCE", help=f"{forms}; a table of trains; or a GTFS zip"
    )
    parser.add_argument("target", type=Path, metavar="TARGET", help=forms)
    options.add_writing_options(parser)
    feed = parser.add_argument_group("from a GTFS feed")
    feed.add_argument("--date", type=options.DATE, metavar="YYYY-MM-DD", help="service day")
    parser.add_argument(
        "--capacity",
        type=options.argument_type(_capacity),
        metavar="N",
        help="cars per train, where the source gives no limit",
    )
    feed.add_argument(
        "--routes",
        action="extend",
        type=lambda text: [name.strip() for name in text.split(",") if name.strip()],
        metavar="A,B",
        help="route ids or names (default: every route on rails)",
    )
    options.add_days(
        parser, "service days to import (default: 1); for a scenario, the days to plan"
    )
    options.add_reading_options(parser)


def run(arguments: argparse.Namespace) -> int:
    source = arguments.source
    if is_feed(source):
        document = _from_feed(arguments)
    elif given := [f"--{name}" for name in _FEED_OPTIONS if getattr(arguments, name) is not None]:
        text = f"This is not a GTFS feed, so {listing(given)} cannot be used."
        raise InputError([Fault(text, "Leave out the option.", str(source))])
    else:
        reading = options.reading_options(arguments)._replace(
            capacity=arguments.capacity, horizon=arguments.days
        )
        document = load_document(source, reading, options.print_note)
        if arguments.capacity and all(
            t.capacity != arguments.capacity for t in document.scenario.trains
        ):
            text = "Every train has a limit already, so --capacity cannot be used."
            raise InputError([Fault(text, "Leave out the option.", str(source))])
    save_document(document, arguments.target, arguments.separator)
    scenario = document.scenario
    if flaws := validate(scenario).flaws:
        text = f"The scenario has {count(len(flaws), 'problem')}, kept as found."
        options.print_note(Fault(text, "`railsched solve` lists what to correct."))
    nouns = "train", "station", "track", "job"
    held = listing([count(len(getattr(scenario, f"{noun}s")), noun) for noun in nouns])
    print(f"Wrote {held} to {arguments.target}.")
    return 0


def _capacity(text: str) -> int:
    cars = parse_whole(text)
    if not 1 <= cars <= limits.MAX_CARS:
        raise BadText("The capacity is out of range.", f"Use 1 to {limits.MAX_CARS:,} cars.")
    return cars


def _from_feed(arguments: argparse.Namespace) -> Document:
    source, faults = arguments.source, []
    if arguments.date is None:
        example = feed_choices(source).date or "YYYY-MM-DD"
        faults.append(Fault("A feed needs a service day.", f"Add --date {example}.", str(source)))
    if arguments.capacity is None:
        remedy = "Add --capacity N, the cars that each train takes."
        faults.append(Fault("A feed gives no capacities.", remedy, str(source)))
    if faults:
        raise InputError(faults)
    scenario, notes = import_feed(
        source, arguments.date, arguments.capacity, arguments.routes, arguments.days or 1
    )
    for note in notes:
        options.print_note(note)
    return Document(scenario)
