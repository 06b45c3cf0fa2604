"""Arguments that several commands share."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from railsched_gui.files.documents import load_sound
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.files.tables.writer import SEPARATORS
from railsched_gui.model.base import limits
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.base.typed_text import BadText, parse_date, parse_decimal, parse_whole
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault

_Value = TypeVar("_Value")
FORMS = "a folder of CSV files, a .railsched file or an .xlsx workbook"
_DECIMAL_MARKS = {"point": ".", "comma": ","}


def argument_type(parse: Callable[[str], _Value]) -> Callable[[str], _Value]:
    """Make one of the `typed_text` parsers an argparse type that keeps its message."""

    def convert(text: str) -> _Value:
        try:
            return parse(text)
        except BadText as error:
            raise argparse.ArgumentTypeError(f'"{text}": {error}') from None

    return convert


WHOLE, DATE = argument_type(parse_whole), argument_type(parse_date)


def add_scenario(parser: argparse.ArgumentParser, called: str = "SCENARIO") -> None:
    """The SCENARIO argument, with the reading options."""
    parser.add_argument("scenario", type=Path, metavar=called, help=FORMS)
    add_days(
        parser,
        "how many days trains and jobs repeat for (default: 7 for jobs; for trains, "
        "two days past the last ready or due time)",
    )
    add_reading_options(parser)


def add_days(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument("--days", type=argument_type(_days), metavar="N", help=purpose)


def _days(text: str) -> int:
    if not 1 <= (days := parse_whole(text)) <= limits.MAX_DAYS:
        raise BadText("The number of days is out of range.", f"Use 1 to {limits.MAX_DAYS:,}.")
    return days


def load_scenario(
    arguments: argparse.Namespace, notify: Callable[[Fault], None] | None = None
) -> Document:
    """The sound document that SCENARIO names. Notes on it go to `notify`, or standard error."""
    notify = notify or print_note
    reading = reading_options(arguments)._replace(horizon=arguments.days)
    document = load_sound(arguments.scenario, reading, notify)
    if arguments.days and not document.scenario.repeats:
        text = "No train has days and no job repeats, so this changes nothing."
        notify(Fault(text, "Give the trains a days column, such as daily.", "--days"))
    return document


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading tables")
    group.add_argument(
        "--date-order",
        choices=[order.value for order in DateOrder],
        help="how to read a date such as 06/04/2016",
    )
    group.add_argument(
        "--start-date",
        type=DATE,
        metavar="YYYY-MM-DD",
        help="the date of day 1 (default: the earliest date in the tables)",
    )
    group.add_argument("--encoding", help="the code page of text files, such as cp1250")
    group.add_argument(
        "--decimal-mark", choices=list(_DECIMAL_MARKS), help="how to read a number such as 1,234"
    )
    group.add_argument(
        "--car-load",
        type=argument_type(_car_load),
        metavar="N",
        help="how much one car holds, where jobs give a quantity and no cars",
    )


def _car_load(text: str) -> float:
    if not (load := parse_decimal(text)) >= 0.001:
        raise BadText("A car must hold something.", "Give it in the quantity's unit, such as 60.")
    return load


def reading_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        DateOrder(arguments.date_order) if arguments.date_order else None,
        arguments.start_date,
        arguments.encoding,
        _DECIMAL_MARKS.get(arguments.decimal_mark),
        car_load=arguments.car_load,
    )


def add_writing_options(parser: argparse.ArgumentParser) -> None:
    """Adds `arguments.separator`: the character to pass to a writer, or None."""
    parser.add_argument(
        "--separator",
        type=_separator,
        metavar=f"{{{','.join(SEPARATORS)}}}",
        help="between the cells of CSV files written (default: comma)",
    )


def _separator(text: str) -> str:
    separator = SEPARATORS.get(text.lower(), text)
    if separator not in SEPARATORS.values():
        raise argparse.ArgumentTypeError(f'"{text}": choose one of {", ".join(SEPARATORS)}')
    return separator


def print_note(note: Fault) -> None:
    print(f"Note: {note}", file=sys.stderr)
