"""What `yard` and `allocate` share."""

import argparse
import json
from collections.abc import Iterable
from pathlib import Path

from railsched_gui.cli.common.options import (
    add_reading_options,
    add_writing_options,
    print_note,
    reading_options,
)
from railsched_gui.files.documents import load_document
from railsched_gui.files.documents.table_sets import keeps_aside
from railsched_gui.files.work import read_pool
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.plan import Proof
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.curves import Pool
from railsched_gui.model.work.schema import parse_pool


def add_work_options(parser: argparse.ArgumentParser, result: str, more_crews: str = "") -> None:
    parser.add_argument(
        "--crews",
        metavar="N",
        help=f'a number, numbers by period such as "0=3 8=1"{more_crews}, or a table of them',
    )
    parser.add_argument("--out", type=Path, metavar=f"{result}.csv", help=f"write the {result}")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    add_writing_options(parser)
    add_reading_options(parser)


def saved_document(arguments: argparse.Namespace, table: Table) -> Document | None:
    """The document, if that is what was named; its settings then stand in for missing flags.

    A folder stands for the table in it or, failing that, for the scenario that it holds.
    """
    path = arguments.source_file
    whole = keeps_aside(path, table.name)
    if path.is_dir() and not whole:
        arguments.source_file /= f"{table.name}.csv"
    if arguments.out and arguments.out.resolve() == arguments.source_file.resolve():
        fault = Fault("--out would overwrite the input.", "Name another file.", str(arguments.out))
        raise InputError([fault])
    if whole or arguments.source_file.suffix.lower() == ".railsched":
        return load_document(path, reading_options(arguments), print_note)
    if arguments.crews is None:
        raise InputError([Fault("The number of crews is missing.", "Give it, as in --crews 3.")])
    return None


def names_a_file(crews: str) -> bool:
    ending = Path(crews).suffix[1:]
    return ending.isalpha() and len(ending) > 1


def pool_given(arguments: argparse.Namespace) -> Pool | None:
    if arguments.crews is None:
        return None
    try:
        return parse_pool(arguments.crews)
    except BadText as error:
        if names_a_file(arguments.crews):
            return read_pool(Path(arguments.crews), reading_options(arguments), print_note)
        fault = Fault(error.text, error.remedy, "--crews", value=arguments.crews)
        raise InputError([fault]) from None


def refuse(faults: Iterable[Fault], path: Path | None = None, flaws: Iterable[Flaw] = ()) -> None:
    located = (Fault(f.text, f.remedy, str(path), None, f.column, f.value) for f in flaws)
    if found := [*faults, *located]:
        raise InputError(found)


def print_result(
    arguments: argparse.Namespace, lines: Iterable[str], figures: dict[str, object], proof: Proof
) -> None:
    if arguments.json:
        print(json.dumps({**figures, "optimal": proof.optimal, "proof": " ".join(proof.details)}))
    else:
        print(*lines, f"{proof.summary}.", *proof.details, sep="\n")
