"""Takes the cells under each header, and accounts for the columns that are missing or unread."""

import re
from collections.abc import Collection, Sequence
from operator import itemgetter

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.grid import column_letter
from railsched_gui.files.tables.headers import file_columns, meaning, near_miss
from railsched_gui.files.tables.headers.measures import split_measure
from railsched_gui.files.tables.layouts.dates import is_date
from railsched_gui.files.tables.layouts.layout import STATION_TIMES, TRAIN_TIMES, Layout, headers_of
from railsched_gui.files.tables.layouts.rows import Body
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.wording import listing
from railsched_gui.model.faults import Fault

_SAMPLE = 50


def take_columns(cells: Cells, layout: Layout, body: Body) -> None:
    headers = headers_of(cells.grid, layout)
    for place, name in enumerate(layout.targets):
        if name in ("", TRAIN_TIMES, STATION_TIMES):
            continue
        texts = list(map(itemgetter(place), body))
        if name in cells.texts:
            _take_again(cells, name, texts, cells.labels[place])
            continue
        cells.headers[name], cells.texts[name] = cells.labels[place], texts
        found = meaning(headers[place], cells.table)
        # A header that the user has mapped keeps its unit.
        measure = found.measure if found and found.column == name else None
        if measure := measure or (split_measure(headers[place])[1] if layout.confirmed else None):
            cells.measures[name] = measure
        if place in cells.grid.hidden_columns:
            cells.note("The column is hidden, but was read all the same.", column=name)


def _take_again(cells: Cells, name: str, others: Sequence[str], label: str) -> None:
    """One header may stand over a date and a time. Any other repeat must agree with itself."""
    dated = f"{name}_date"
    if dated in file_columns(cells.table) and dated not in cells.texts:
        first, second = _holds_dates(cells.texts[name]), _holds_dates(others)
        if first != second:
            if first:
                cells.rename(name, dated)
            target = name if first else dated
            cells.headers[target], cells.texts[target] = label, others
            return
    merged = []
    for position, (one, other) in enumerate(zip(cells.cleaned(name), others, strict=True)):
        if one and clean(other) and one.casefold() != clean(other).casefold():
            text = f'The column is there twice, and the other says "{clean(other)[:60]}".'
            cells.faults.append(cells.at(position, name, text, "Remove or rename one."))
        merged.append(one or clean(other))
    cells.texts[name] = merged


def _holds_dates(texts: Sequence[str]) -> bool:
    filled = list(filter(None, map(clean, texts[:_SAMPLE])))
    return bool(filled) and all(map(is_date, filled))


def account_for_columns(
    cells: Cells, layout: Layout, body: Body, optional: Collection[str]
) -> None:
    for name in [name for name in cells.texts if not file_columns(cells.table)[name].field]:
        cells.leave_out(name, "the columns that it goes with are not there")
    name, row = cells.grid.name, None if layout.header is None else layout.header + 1
    absent = [column for column in cells.table.columns if column.name not in cells.texts]
    needed = {column.name for column in absent if column.required}.difference(optional)
    cells.complete = not needed
    ignored = []
    for place, header in enumerate(headers_of(cells.grid, layout)):
        if layout.targets[place]:
            continue
        meant = None if layout.confirmed or not header else near_miss(header, cells.table, absent)
        if meant:
            absent.remove(meant)
            text, remedy = _unknown_header(header, meant)
            where = name, row, column_letter(place), header
            # A table that was read before a column came to mean something is still read.
            remarks = cells.notes if meant.since > 1 else cells.faults
            remarks.append(Fault(text, remedy, *where))
            cells.unread.append(cells.labels[place])
        elif any(line[place].strip() for line in body):
            cells.unread.append(cells.labels[place])
            if layout.confirmed or not _note_dates(cells, place, body):
                ignored.append(cells.labels[place])
    for column in absent:
        if column.name in needed:
            text, remedy = "The column is missing.", f"Add a column headed {column.name}."
            cells.faults.append(Fault(text, remedy, name, row, column.name))
    if ignored:
        text = f"Not read: {'columns' if len(ignored) > 1 else 'column'} {listing(ignored, 12)}."
        unfilled = ", ".join(column.name for column in absent if not column.extra)
        cells.note(text, f"Not given: {unfilled}." if unfilled else "")


def _unknown_header(header: str, meant: Column) -> tuple[str, str]:
    """Advice to rename a header must not lose its unit, or the numbers would mean another thing."""
    bare, measure = split_measure(header)
    qualifier = re.search(r"[(\[].*", header)
    unit = measure.symbol if measure else qualifier[0].strip("()[] ") if qualifier else ""
    if not unit or meant.kind not in (CellKind.WHOLE, CellKind.DECIMAL, CellKind.TIME):
        remedy = f"Did you mean {meant.name}? Correct it, or rename it to have it ignored."
        return "The header is not known.", remedy
    if meant.kind is CellKind.TIME:
        remedy = f"Give local times as HH:MM under the header {meant.name}, or remove the column."
        return f"Times cannot be read as {unit}.", remedy
    remedy = f"Convert the numbers and head the column {meant.name}, or remove it."
    if measure and bare != header:
        remedy = f"Correct its spelling and keep the unit. Or c{remedy[1:]}"
    return f"{meant.title} cannot be read from this header, in {unit}.", remedy


def _note_dates(cells: Cells, place: int, body: Body) -> bool:
    """Whether an unread column holds dates that the times may need, which gets its own note."""
    if "date" not in file_columns(cells.table):
        return False
    if not _holds_dates([line[place] for line in body[:_SAMPLE]]):
        return False
    text = "These dates were not read, since the header does not say what they are the dates of."
    remedy = "If a row's times are on its date, head the column date."
    cells.notes.append(Fault(text, remedy, cells.grid.name, column=cells.labels[place]))
    return True
