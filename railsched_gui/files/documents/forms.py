"""Opens and saves a document in any of its forms: `.railsched`, a folder of tables, or xlsx."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from railsched_gui.files.base.atomic import write_file
from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import read_bytes, refusal
from railsched_gui.files.documents import document_format, table_sets
from railsched_gui.files.documents.table_finding import TABLE_SUFFIXES, WORKBOOKS, trains_in_file
from railsched_gui.files.scenario_reader import read_scenario
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.model.base import limits
from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.validation import validate

Notify = Callable[[Fault], object]

_NOT_SCENARIOS = {
    ".zip": "For a GTFS feed use File > Import GTFS, or railsched convert with --date.",
    **dict.fromkeys(
        (".csv", ".tsv", ".txt"), "Choose the folder with all four tables, or use File > Import."
    ),
}


def load_document(
    path: Path, options: ReadOptions = NO_OPTIONS, notify: Notify | None = None
) -> Document:
    """Open a document, even a half-finished one. `notify` hears of whatever was adjusted.

    Raises `InputError`, which is a `DateOrderNeeded` if day and month could be either.
    """
    return _load(Path(path), options, notify, sound=False)


def load_sound(
    path: Path, options: ReadOptions = NO_OPTIONS, notify: Notify | None = None
) -> Document:
    """As `load_document`, but every flaw in the scenario is a fault too."""
    return _load(Path(path), options, notify, sound=True)


@in_bulk()
def save_document(document: Document, path: Path, separator: str | None = None) -> None:
    """Save atomically; a name that ends in neither `.railsched` nor `.xlsx` is a folder."""
    refuse_form(path := Path(path))
    suffix = path.suffix.lower()
    if suffix == document_format.SUFFIX:
        write_file(path, document_format.encode(document))
    elif suffix == ".xlsx":
        table_sets.save_workbook(document, path)
    else:
        table_sets.save_folder(document, path, separator or ",")


def refuse_form(path: Path) -> None:
    """Raise `InputError` if a scenario cannot be saved under such a name."""
    suffix = path.suffix.lower()
    if suffix != ".xlsx" and suffix in (*_NOT_SCENARIOS, *WORKBOOKS, ".json") and not path.is_dir():
        text = f"A scenario cannot be saved as a {suffix} file."
        raise refusal(str(path), text, "Name a folder, a .railsched file or an .xlsx file.")


@in_bulk()
def _load(path: Path, options: ReadOptions, notify: Notify | None, sound: bool) -> Document:
    suffix, name = path.suffix.lower(), str(path)
    try:
        is_folder, is_file = path.is_dir(), path.is_file()
    except OSError:
        is_folder = is_file = False
    notes: list[Fault] = []
    if is_folder:
        document, notes, checked = table_sets.load_folder(path, options, sound)
    elif suffix in WORKBOOKS:
        document, notes, checked = table_sets.load_workbook(path, options, sound)
    elif suffix in TABLE_SUFFIXES and is_file and (trains := trains_in_file(path, options)):
        scenario, notes = read_scenario({"trains": trains}, options, sound)
        document, checked = Document(scenario), sound
    elif suffix in _NOT_SCENARIOS and is_file:
        raise refusal(name, "This file is not a whole scenario.", _NOT_SCENARIOS[suffix])
    else:
        content = document_format.decode_content(read_bytes(path, limits.MAX_DOCUMENT_BYTES), name)
        document, checked = document_format.document_of(content, name), False
        if content.get("plan") and document.plan is None:
            notes = [Fault("The saved plan was left out, because the file was edited.", "", name)]
    if options.horizon not in (None, document.scenario.horizon):
        scenario = replace(document.scenario, horizon=options.horizon)
        document = replace(
            document, scenario=scenario, plan=None if scenario.repeats else document.plan
        )
    if sound and not checked:
        refuse_flaws(document.scenario, name)
    if notify:
        for note in notes:
            notify(note)
    return document


def refuse_flaws(scenario: Scenario, name: str) -> None:
    """Raise `InputError` with every flaw of the scenario, if it has any."""
    faults, stations = [], Names(scenario.station_named)
    for flaw in validate(scenario).flaws:
        place = f"{name}, {flaw.ref.kind} {flaw.ref.name}".rstrip()
        if flaw.call is not None:
            place += f", call {flaw.call + 1}"
        remedy = flaw.remedy
        refers = flaw.column in ("from", "to", "origin", "destination") or flaw.call is not None
        if refers and flaw.value and flaw.value not in scenario.station_named:
            remedy = f"{stations.did_you_mean(flaw.value)} {remedy}".strip()
        faults.append(Fault(flaw.text, remedy, place, flaw.position + 1, flaw.column, flaw.value))
    if faults:
        raise InputError(faults)
