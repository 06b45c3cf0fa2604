"""What the import dialog asks for, and what it is told."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.files.tables.layouts import Layout
from railsched_gui.files.tables.meanings import ColumnQuestion
from railsched_gui.model.base.units import Units
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.merging import Merge, with_start_date, with_units
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario import Station, Track
from railsched_gui.model.work.yard import Yard

Cell = tuple[int, int]


class BadRows(StrEnum):
    REFUSE = "refuse"
    LEAVE_OUT = "leave out"
    KEEP = "keep"


class Recipe(NamedTuple):
    """How files with one set of headers are read. `headers` is a digest of them."""

    headers: str
    table: str
    targets: Sequence[str]
    stacked: bool = False
    date_order: str | None = None
    decimal_mark: str | None = None
    answers: Sequence[Sequence[str]] = ()
    capacity: int | None = None
    car_load: float | None = None


class ImportRequest(NamedTuple):
    """`source` is a file or pasted text. What is None is guessed.

    `corrections` are cells retyped in the preview, by row number and column index. Rows without a
    header are presumed to have the `columns`. `recipes` are those of earlier imports.
    """

    source: Path | str
    table: str | None = None
    sheet: str | None = None
    layout: Layout | None = None
    options: ReadOptions = NO_OPTIONS
    merge: Merge = Merge.ADD
    bad_rows: BadRows = BadRows.REFUSE
    corrections: tuple[tuple[Cell, str], ...] = ()
    columns: tuple[str, ...] = ()
    recipes: tuple[Recipe, ...] = ()
    skip_hidden: bool = False
    extend_network: bool | None = None


class TableChange(NamedTuple):
    """The table as it would be, and the `stations` and `tracks` that are made for it.

    For tasks, `yard` has the clock and the shifts that they need.
    """

    table: str
    records: tuple[Any, ...]
    start_date: date | None
    added: int
    replaced: int
    removed: int
    left_out: int
    units: Units
    stations: tuple[Station, ...] = ()
    tracks: tuple[Track, ...] = ()
    yard: Yard | None = None

    def apply(self, document: Document) -> Document:
        dated = with_units(with_start_date(document, self.start_date), self.units)
        dated = replace(dated, yard=self.yard or dated.yard)
        changed = DOCUMENT_TABLES[self.table].with_records(dated, self.records)
        if not self.stations and not self.tracks:
            return changed
        before = changed.scenario
        stations, tracks = before.stations + self.stations, before.tracks + self.tracks
        return replace(changed, scenario=replace(before, stations=stations, tracks=tracks))


class Preview(NamedTuple):
    """`rows` are the first rows and all those with a problem, by row number.

    `change` is None until the rows can be imported in the way requested. `options` are those
    requested, completed by a recipe. `recipe` would read the next such file alike, if guessing
    would not. `extends_network` is None where there is nothing to add to it.
    """

    source: str
    table: str
    sheets: tuple[str, ...]
    sheet: str
    layout: Layout
    headers: tuple[str, ...]
    rows: Mapping[int, Sequence[str]]
    row_count: int
    problems: tuple[Fault, ...]
    problem_count: int
    notes: tuple[Fault, ...]
    bad_row_choices: tuple[BadRows, ...]
    start_date: date | None
    change: TableChange | None
    questions: tuple[ColumnQuestion, ...]
    options: ReadOptions
    recipe: Recipe | None
    hidden_rows: int
    extends_network: bool | None
