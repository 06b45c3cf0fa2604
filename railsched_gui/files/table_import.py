"""Works out what importing one table into a document would do, without doing it."""

from collections.abc import Mapping, Sequence
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from railsched_gui.files.assignments import ASSIGNMENTS
from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.exports.decision_log import DECISIONS
from railsched_gui.files.scenario_reader import note_early_dues, place_flaw
from railsched_gui.files.tables.dating import DAY_OR_MONTH
from railsched_gui.files.tables.delimited import grid_of_text
from railsched_gui.files.tables.grid import NO_OPTIONS, Grid, ReadOptions, column_letter
from railsched_gui.files.tables.headers import Layout, find_layout, likeliest_table, recognised
from railsched_gui.files.tables.meanings import ColumnQuestion
from railsched_gui.files.tables.reader import Reading, read_grid, read_grids, sheet_for
from railsched_gui.files.tables.train_rows import gather_trains
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.units import Units, units_typed
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES, DocumentTable
from railsched_gui.model.edits.merging import Merge, Merged, merge, with_start_date, with_units
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.schema import JOBS, SCENARIO_TABLES, TRAINS, columns_used

PASTED = "Pasted rows"

_FIRST_ROWS = 200
_MOST_PROBLEMS = 20_000

Cell = tuple[int, int]


class BadRows(StrEnum):
    REFUSE = "refuse"
    LEAVE_OUT = "leave out"
    KEEP = "keep"


class ImportRequest(NamedTuple):
    """`source` is a file or pasted text. What is None is guessed.

    `corrections` are cells retyped in the preview, by row number and column index.
    """

    source: Path | str
    table: str | None = None
    sheet: str | None = None
    layout: Layout | None = None
    options: ReadOptions = NO_OPTIONS
    merge: Merge = Merge.ADD
    bad_rows: BadRows = BadRows.REFUSE
    corrections: tuple[tuple[Cell, str], ...] = ()


class TableChange(NamedTuple):
    """The table as it would be."""

    table: str
    records: tuple[Any, ...]
    start_date: date | None
    added: int
    replaced: int
    removed: int
    left_out: int
    units: Units

    def apply(self, document: Document) -> Document:
        dated = with_units(with_start_date(document, self.start_date), self.units)
        return DOCUMENT_TABLES[self.table].with_records(dated, self.records)


class Preview(NamedTuple):
    """`rows` are the first rows and all those with a problem, by row number.

    `change` is None until the rows can be imported in the way requested.
    """

    source: str
    table: str
    sheets: tuple[str, ...]
    sheet: str
    layout: Layout
    headers: tuple[str, ...]
    rows: dict[int, Sequence[str]]
    row_count: int
    problems: tuple[Fault, ...]
    problem_count: int
    notes: tuple[Fault, ...]
    bad_row_choices: tuple[BadRows, ...]
    start_date: date | None
    change: TableChange | None
    questions: tuple[ColumnQuestion, ...]


@in_bulk()
def preview_import(request: ImportRequest, document: Document) -> Preview:
    """Raises `InputError` only if the source cannot be read at all, or is an exported plan."""
    sheets, sheet, table = _locate(request)
    entry, grid = DOCUMENT_TABLES[table.name], _corrected(sheets[sheet], request)
    _refuse_results(grid)
    layout = request.layout or _guess_layout(grid, table)
    start_date = document.scenario.start_date or request.options.start_date
    options = request.options._replace(start_date=start_date, units=document.scenario.units)
    reading = read_grid(grid, table, options, _known_names(table, document), layout)
    choices, change = [BadRows.REFUSE], None
    if reading.cells.complete:
        choices, change = _weigh(reading, entry, document, request)
    faults = sorted(reading.faults, key=lambda fault: fault.row or 0)
    problems = _problems(reading, layout, faults[:_MOST_PROBLEMS])
    shown = {*reading.rows[:_FIRST_ROWS], *(p.cell[0] for p in problems if p.cell)}
    shown.update(row for (row, _), _ in request.corrections)
    return Preview(
        grid.name,
        table.name,
        tuple(sheets),
        sheet,
        layout,
        _headers(grid, layout),
        {row: grid.rows[row - 1] for row in sorted(shown.intersection(reading.rows))},
        len(reading.rows),
        problems,
        len(faults),
        tuple(reading.notes),
        tuple(choices),
        reading.start_date,
        change,
        tuple(reading.questions),
    )


def _locate(request: ImportRequest) -> tuple[Mapping[str, Grid], str, Table]:
    names = [request.table] if request.table else list(DOCUMENT_TABLES)
    tables = [DOCUMENT_TABLES[name].table for name in names]
    if isinstance(request.source, Path):
        sheets = read_grids(request.source, tables, request.options, request.source.name)
    else:
        sheets = {"": grid_of_text(request.source, PASTED, tables)}
    if request.sheet in sheets:
        sheet = request.sheet or ""
    else:
        # Jobs are what is imported most, so they decide among the sheets of a workbook.
        best = sheet_for(tables[0] if request.table else JOBS, sheets)
        sheet = next(title for title, grid in sheets.items() if grid is best)
    tables.sort(key=lambda table: table != JOBS)
    return sheets, sheet, likeliest_table(sheets[sheet], tables)


def _refuse_results(grid: Grid) -> None:
    """Their rows look like jobs or calls, and would come in as a heap of false ones."""
    for table, what in ((ASSIGNMENTS, "the assignments"), (DECISIONS, "the decision log")):
        if grid.rows and recognised(grid.rows[0], table) >= sum(not c.extra for c in table.columns):
            remedy = (
                "To see that plan again, open its .railsched file. To go on from exported"
                " assignments, choose Day > Continue from Assignments."
            )
            raise refusal(grid.name, f"This is {what} of a plan, not a table to import.", remedy)


def _corrected(grid: Grid, request: ImportRequest) -> Grid:
    rows = list(grid.rows)
    for (number, place), text in request.corrections:
        if number <= len(rows):
            row = [*rows[number - 1], *[""] * (place + 1 - len(rows[number - 1]))]
            rows[number - 1] = [*row[:place], text, *row[place + 1 :]]
    return grid._replace(rows=rows)


def _guess_layout(grid: Grid, table: Table) -> Layout:
    """Rows without a header are shown in the table's own column order, for the user to check."""
    layout = find_layout(grid, table)
    if layout.header is not None and layout.header > 0:
        # A lone word such as Cargo among the data does not make a header.
        header = grid.rows[layout.header]
        if recognised(header, table) == 1 and sum(map(bool, header)) > 2:
            layout = find_layout(grid._replace(rows=[[""] * len(layout.targets)]), table)
    return layout._replace(confirmed=layout.header is None)


def _headers(grid: Grid, layout: Layout) -> tuple[str, ...]:
    named = [] if layout.header is None else [text.strip() for text in grid.rows[layout.header]]
    named += [""] * (len(layout.targets) - len(named))
    return tuple(text or f"Column {column_letter(place)}" for place, text in enumerate(named))


def _known_names(table: Table, document: Document) -> dict[str, list[str]]:
    nouns = {column.refers_to for column in table.columns}
    return {
        entry.table.noun: [record.name for record in entry.records(document)]
        for entry in DOCUMENT_TABLES.values()
        if entry.table.noun in nouns
    }


def _weigh(
    reading: Reading, entry: DocumentTable, document: Document, request: ImportRequest
) -> tuple[list[BadRows], TableChange | None]:
    """Add the records' flaws to the reading; return what may be done, and the result."""
    table, present = entry.table, entry.records(document)
    imported: Sequence[Any] = reading.records
    positions = [[position] for position in range(len(imported))]
    if table == TRAINS:
        imported, positions = gather_trains(reading)
    elif table == JOBS:
        note_early_dues(reading)
    units = _units_after(reading, document.scenario)
    unreadable = bool(reading.faults)
    not_given = {column.field for column in table.columns if column.name not in reading.cells.texts}

    def change_by(records: Sequence[Any]) -> tuple[Merged, TableChange]:
        merged = merge(present, records, request.merge, not_given)
        removed = len(present) if request.merge is Merge.REPLACE_ALL else 0
        added, left_out = len(records) - merged.replaced, len(imported) - len(records)
        counts = added, merged.replaced, removed, left_out
        return merged, TableChange(table.name, merged.records, reading.start_date, *counts, units)

    merged, change = change_by(imported)
    source_of = {place: source for source, place in enumerate(merged.places)}
    taken = {record.name for record in present} if request.merge is Merge.ADD else set()
    for flaw in entry.flaws(change.apply(document)):
        if flaw.position in source_of:
            if flaw.ref.name in taken and flaw.column == table.noun and flaw.value in taken:
                flaw = flaw._replace(remedy="Rename it, or choose to replace by name.")
            place_flaw(reading, flaw, source_of[flaw.position], positions)
    if request.merge is Merge.REPLACE_ALL:
        _note_broken_references(reading, entry, document, change.apply(document))
    choices = _bad_row_choices(reading, unreadable)
    if not reading.faults or (request.bad_rows is BadRows.KEEP and BadRows.KEEP in choices):
        return choices, change if imported else None
    if request.bad_rows is not BadRows.LEAVE_OUT or BadRows.LEAVE_OUT not in choices:
        return choices, None
    bad = {fault.row for fault in reading.faults}
    good = [
        record
        for record, places in zip(imported, positions, strict=True)
        if not any(reading.rows[place] in bad for place in places)
    ]
    return choices, change_by(good)[1] if good else None


def _units_after(reading: Reading, scenario: Scenario) -> Units:
    """A document takes the units of the first distances, lengths and weights that it is given."""
    present = {
        f"{table.name}.{column.name}": (column.held, column.unit)
        for table in reversed(SCENARIO_TABLES if reading.units else ())
        for column in columns_used(scenario, table.in_units(scenario.units))
        if column.held and column.unit
    }
    fresh = {name: units for name, units in reading.units.items() if name not in present}
    if not fresh:
        return scenario.units
    return units_typed(present | fresh, scenario.units if present else None)


def _bad_row_choices(reading: Reading, unreadable: bool) -> list[BadRows]:
    """A doubt about a header or about dates concerns every row, so none can be imported."""
    rows = set(reading.rows)
    if any(fault.row not in rows or fault.text == DAY_OR_MONTH for fault in reading.faults):
        return [BadRows.REFUSE]
    return [BadRows.REFUSE, BadRows.LEAVE_OUT] if unreadable else list(BadRows)


def _note_broken_references(
    reading: Reading, entry: DocumentTable, before: Document, after: Document
) -> None:
    for other in DOCUMENT_TABLES.values():
        if other is not entry and other.records(before):
            more = len(list(other.flaws(after))) - len(list(other.flaws(before)))
            if more > 0:
                text = f"This leaves {count(more, 'new problem')} among the {other.table.name}."
                reading.notes.append(Fault(text, "Replacing by name keeps the other rows."))


def _problems(reading: Reading, layout: Layout, faults: Sequence[Fault]) -> tuple[Fault, ...]:
    columns = {header: name for name, header in reading.cells.headers.items()}
    rows, problems = set(reading.rows), []
    for fault in faults:
        name, cell, suggestion = columns.get(fault.column), None, None
        if fault.row is not None and fault.row in rows:
            cell = fault.row, layout.targets.index(name) if name else len(layout.targets) - 1
        if name and cell and fault.value:
            names = reading.known.get(reading.cells.table.column(name).refers_to)
            if names and names.match(fault.value) is None:
                suggestion = names.nearest(fault.value)
        problems.append(fault._replace(cell=cell, suggestion=suggestion))
    return tuple(problems)
