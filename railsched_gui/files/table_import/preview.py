"""Reads the source of an import, and gathers all that the dialog shows."""

from collections.abc import Sequence
from dataclasses import replace

from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.table_import.change import Import
from railsched_gui.files.table_import.records import BadRows, ImportRequest, Preview
from railsched_gui.files.table_import.source import Source, open_source, recipe_for
from railsched_gui.files.tables.cells import Cells
from railsched_gui.files.tables.dating import Dating
from railsched_gui.files.tables.gathering.network import stations_named
from railsched_gui.files.tables.gathering.tasks import read_task_cells
from railsched_gui.files.tables.grid import Grid, column_letter
from railsched_gui.files.tables.layouts import headers_of, pick_cells
from railsched_gui.files.tables.reader import Reading, read_cells
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.merging import Merge
from railsched_gui.model.edits.naming import name_after, unused_names
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario.schema import JOBS, TRACKS, TRAINS
from railsched_gui.model.work.schema import TASKS

_FIRST_ROWS = 200
_MOST_PROBLEMS = 20_000


@in_bulk()
def preview_import(request: ImportRequest, document: Document) -> Preview:
    """Raises `InputError` only if the source cannot be read at all, or is an exported plan."""
    scenario = document.scenario
    source = open_source(request, scenario.station_named)
    request = request._replace(options=source.options)
    hidden = _hidden_rows(source)
    cells = _pick(source, request, document, hidden if request.skip_hidden else set())
    known = _known_names(source.table, document)
    extends_network = None
    if source.table in (TRAINS, TRACKS):
        named = stations_named(cells, known["station"])
        bare = not scenario.stations or (source.table == TRAINS and not scenario.tracks)
        if bare or len(named) > len(known["station"]):
            extends_network = bare if request.extend_network is None else request.extend_network
        known["station"] = named if extends_network else known["station"]
    start_date = scenario.start_date or source.options.start_date
    options = source.options._replace(start_date=start_date, units=scenario.units)
    yard = None
    if source.table == TASKS:
        kept = () if request.merge is Merge.REPLACE_ALL else document.yard.tasks
        reading, yard = read_task_cells(cells, document.yard._replace(tasks=kept), source.options)
        reading.start_date = scenario.start_date
        document = replace(document, yard=yard._replace(tasks=document.yard.tasks))
    else:
        reading = read_cells(cells, Dating([cells], options), options, known)
    outcome = Import(reading, document, request, bool(extends_network)) if cells.complete else None
    faults = sorted(reading.faults, key=lambda fault: fault.row or 0)
    problems = _problems(reading, source, faults[:_MOST_PROBLEMS])
    shown = {*cells.file_rows[:_FIRST_ROWS], *(p.cell[0] for p in problems if p.cell)}
    shown.update(row for (row, _), _ in request.corrections)
    headers = headers_of(source.grid, source.layout)
    return Preview(
        source=source.grid.name,
        table=source.table.name,
        sheets=source.sheets,
        sheet=source.sheet,
        layout=source.layout,
        headers=tuple(text or f"Column {column_letter(n)}" for n, text in enumerate(headers)),
        rows={
            row: source.grid.rows[row - 1] for row in sorted(shown.intersection(cells.file_rows))
        },
        row_count=len(cells.file_rows),
        problems=problems,
        problem_count=len(faults),
        notes=tuple(reading.notes),
        bad_row_choices=tuple(outcome.choices if outcome else [BadRows.REFUSE]),
        start_date=reading.start_date,
        change=outcome.change._replace(yard=yard) if outcome and outcome.change else None,
        questions=tuple(reading.questions),
        options=source.options,
        recipe=recipe_for(source, table_chosen=bool(request.table and not request.columns)),
        hidden_rows=len(hidden),
        extends_network=extends_network,
    )


def _hidden_rows(source: Source) -> set[int]:
    rows, header = source.grid.rows, source.layout.header
    first = 1 if header is None else header + 2
    return {n for n in source.grid.hidden_rows if first <= n <= len(rows) and any(rows[n - 1])}


def _without(grid: Grid, hidden: set[int]) -> Grid:
    if not hidden:
        return grid
    rows = [() if number in hidden else row for number, row in enumerate(grid.rows, 1)]
    note = Fault(f"Left out {count(len(hidden), 'hidden row')}.", "", grid.name)
    return grid._replace(rows=rows, notes=(*grid.notes, note))


def _pick(source: Source, request: ImportRequest, document: Document, skipped: set[int]) -> Cells:
    table, scenario, optional = source.table, document.scenario, []
    if request.merge is Merge.REPLACE_BY_NAME:
        # A track, like an arc, is named by its two ends.
        naming = 2 if table.columns[0].name == "from" else 1
        optional = [column.name for column in table.columns[naming:]]
    numbered = table == JOBS and (isinstance(request.source, str) or source.layout.confirmed)
    if numbered and {"origin", "destination"} <= set(source.layout.targets):
        optional.append("job")
    stations = {
        *scenario.station_named,
        *(end for t in scenario.tracks for end in (t.start, t.end)),
    }
    grid = _without(source.grid, skipped)
    cells = pick_cells(grid, table, source.layout, stations, optional, source.options.car_load)
    if "job" in optional and cells.complete:
        _number_jobs(cells, [job.name for job in scenario.jobs])
    return cells


def _number_jobs(cells: Cells, present: Sequence[str]) -> None:
    names = cells.cleaned("job")
    unnamed = [position for position, name in enumerate(names) if not name]
    if not unnamed:
        return
    fresh = unused_names({*present, *names}, [name_after(present, "J1")] * len(unnamed))
    for position, name in zip(unnamed, fresh, strict=True):
        names[position] = name
    cells.texts["job"] = names
    cells.note(f"Jobs without a name are numbered from {fresh[0]}.")


def _known_names(table: Table, document: Document) -> dict[str, list[str]]:
    nouns = {column.refers_to for column in table.columns}
    return {
        entry.table.noun: [record.name for record in entry.records(document)]
        for entry in DOCUMENT_TABLES.values()
        if entry.table.noun in nouns
    }


def _problems(reading: Reading, source: Source, faults: Sequence[Fault]) -> tuple[Fault, ...]:
    """With the cell of each, and the name that was probably meant there."""
    cells, targets = reading.cells, source.layout.targets
    places = {column_letter(place): place for place in range(len(targets))}
    places |= {label: place for place, label in enumerate(cells.labels)}
    nouns = {column.name: column.refers_to for column in cells.table.columns}
    nouns |= {"from": nouns.get("from", "station"), "to": nouns.get("to", "station")}
    rows, problems = set(cells.file_rows), []
    for fault in faults:
        place, cell, suggestion = places.get(fault.column), None, None
        if fault.row is not None and fault.row in rows:
            cell = fault.row, len(targets) - 1 if place is None else place
        if place is not None and cell and fault.value:
            names = reading.known.get(nouns.get(targets[place], ""))
            if names and names.match(fault.value) is None:
                suggestion = names.nearest(fault.value)
        problems.append(fault._replace(cell=cell, suggestion=suggestion))
    return tuple(problems)
