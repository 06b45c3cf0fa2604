"""Settles what is imported: which sheet, into which table, and how it is laid out."""

import hashlib
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.assignments import ASSIGNMENTS
from railsched_gui.files.base.sources import refusal
from railsched_gui.files.exports.decision_log import DECISIONS
from railsched_gui.files.table_import.records import ImportRequest, Recipe
from railsched_gui.files.tables.cells import clean
from railsched_gui.files.tables.delimited import grid_of_text
from railsched_gui.files.tables.grid import Grid, ReadOptions
from railsched_gui.files.tables.headers import HEADER_ROWS, file_columns, header_key, recognised
from railsched_gui.files.tables.layouts import Layout, best_sheet, find_layout, likeliest_table
from railsched_gui.files.tables.reader import read_grids
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario.schema import JOBS

PASTED = "Pasted rows"


class Source(NamedTuple):
    """`grid` is the chosen sheet, with the user's corrections."""

    sheets: tuple[str, ...]
    sheet: str
    grid: Grid
    table: Table
    layout: Layout
    options: ReadOptions


def open_source(request: ImportRequest, stations: Collection[str]) -> Source:
    names = [request.table] if request.table else list(DOCUMENT_TABLES)
    # Jobs are what is imported most, so they win a tie and decide among a workbook's sheets.
    tables = sorted((DOCUMENT_TABLES[name].table for name in names), key=lambda t: t != JOBS)
    if isinstance(request.source, Path):
        sheets = read_grids(request.source, tables, request.options, request.source.name)
    else:
        sheets = {"": grid_of_text(request.source, PASTED, tables)}
    offered = [title for title in sheets if title == request.sheet]
    recipes = {r.headers: r for r in request.recipes if r.table in names and _is_usable(r)}
    recalled = _recall(recipes, sheets, offered or (t for t in sheets if not sheets[t].hidden))
    sheet = recalled.sheet if recalled else offered[0] if offered else best_sheet(tables[0], sheets)
    grid, options = _corrected(sheets[sheet], request), request.options
    _refuse_results(grid)
    if recalled:
        table, layout = DOCUMENT_TABLES[recalled.recipe.table].table, recalled.layout
        options = _completed(options, recalled.recipe)
        if request.layout is None:
            note = Fault("Read as the last import with these headers was.", "", grid.name)
            grid = grid._replace(notes=(note, *grid.notes))
    else:
        table = likeliest_table(grid, tables, stations)
        layout = _guess_layout(grid, table, request.columns, stations)
    return Source(tuple(sheets), sheet, grid, table, request.layout or layout, options)


class _Recalled(NamedTuple):
    sheet: str
    recipe: Recipe
    layout: Layout


def _digest(grid: Grid, header: int, stacked: bool) -> str:
    rows = grid.rows[header - stacked : header + 1]
    keys = "\n".join("\t".join(map(header_key, row)).rstrip("\t") for row in rows)
    return hashlib.sha256(keys.encode()).hexdigest()[:16]


def _is_usable(recipe: Recipe) -> bool:
    return set(recipe.targets) <= {"", *file_columns(DOCUMENT_TABLES[recipe.table].table)}


def _recall(
    recipes: Mapping[str, Recipe], sheets: Mapping[str, Grid], titles: Iterable[str]
) -> _Recalled | None:
    for title in titles if recipes else ():
        top = sheets[title].rows[:HEADER_ROWS]
        for header, stacked in ((n, s) for n in range(len(top)) for s in (False, True) if n >= s):
            if recipe := recipes.get(_digest(sheets[title], header, stacked)):
                more = [""] * (max(map(len, top)) - len(recipe.targets))
                return _Recalled(
                    title, recipe, Layout(header, (*recipe.targets, *more), True, stacked)
                )
    return None


def _completed(options: ReadOptions, recipe: Recipe) -> ReadOptions:
    order = next((order for order in DateOrder if order == recipe.date_order), None)
    answers = {answer[0]: answer[1] for answer in (*recipe.answers, *options.answers)}
    return options._replace(
        date_order=options.date_order or order,
        decimal_mark=options.decimal_mark or recipe.decimal_mark,
        answers=tuple(answers.items()),
        capacity=options.capacity or recipe.capacity,
        car_load=options.car_load or recipe.car_load,
    )


def recipe_for(source: Source, table_chosen: bool) -> Recipe | None:
    """None without a header, or where the user had nothing to settle."""
    layout, options = source.layout, source.options
    said = (
        options.date_order,
        options.decimal_mark,
        options.answers,
        options.capacity,
        options.car_load,
    )
    if layout.header is None or not (layout.confirmed or table_chosen or any(said)):
        return None
    headers = _digest(source.grid, layout.header, layout.stacked)
    return Recipe(headers, source.table.name, layout.targets, layout.stacked, *said)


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


def _guess_layout(
    grid: Grid, table: Table, columns: tuple[str, ...], stations: Collection[str]
) -> Layout:
    """Rows without a header are shown in the table's own column order, for the user to check."""
    layout = find_layout(grid, table, stations)
    known = Names(stations)
    if layout.header is not None and not layout.is_timetable:
        header = [text for text in map(clean, grid.rows[layout.header]) if text]
        # A word such as Cargo or Express among a record's cells does not make a header.
        values = sum(text[0].isdigit() or known.match(text) is not None for text in header)
        named = recognised(header, table)
        lone = named == 1 and len(header) > 2 and layout.header > 0
        if not lone and values < named:
            return layout
    elif layout.is_timetable:
        return layout
    names = list(columns) or [column.name for column in table.columns if column.since == 1]
    first = next((list(map(clean, row)) for row in grid.rows if "".join(row).strip()), [])
    routed = [known.match(text) is not None for text in [*first, "", "", ""][:3]]
    if table == JOBS and routed == [True, True, False]:
        names.remove("job")
    width = len(layout.targets)
    return Layout(None, tuple((names + [""] * width)[:width]), confirmed=True)
