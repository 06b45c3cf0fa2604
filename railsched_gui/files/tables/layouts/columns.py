"""Takes the cells under each header, and accounts for the columns that are missing or unread."""

import re
from collections.abc import Collection, Sequence
from operator import itemgetter

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.grid import column_letter
from railsched_gui.files.tables.headers import NearMiss, file_columns, meaning, near_miss
from railsched_gui.files.tables.headers.measures import Quantity, split_measure
from railsched_gui.files.tables.layouts.dates import is_date
from railsched_gui.files.tables.layouts.guessing import SAMPLE, filled_cells, holds_days
from railsched_gui.files.tables.layouts.layout import REPEATED, Layout, headers_of
from railsched_gui.files.tables.layouts.rows import Body
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.units import AMERICAN_FOR
from railsched_gui.model.base.wording import listing
from railsched_gui.model.faults import Fault


def take_columns(cells: Cells, layout: Layout, body: Body) -> None:
    headers = headers_of(cells.grid, layout)
    for place, name in enumerate(layout.targets):
        if not name or name in REPEATED:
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
    filled = list(filter(None, map(clean, texts[:SAMPLE])))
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
        if target := layout.targets[place]:
            guessed = not (layout.confirmed or target in REPEATED or meaning(header, cells.table))
            if guessed and not layout.is_timetable and cells.labels[place] not in cells.unread:
                text = f"Read as {file_columns(cells.table)[target].title}, going by its cells."
                cells.notes.append(Fault(text, "", name, column=cells.labels[place]))
            continue
        miss = None if layout.confirmed or not header else near_miss(header, cells.table, absent)
        if miss:
            meant = miss.column
            absent.remove(meant)
            text, remedy = _unknown_header(header, miss)
            where = name, row, column_letter(place), header
            # A table that was read before a column came to mean something is still read.
            remarks = cells.notes if meant.since > 1 else cells.faults
            remarks.append(Fault(text, remedy, *where))
            cells.unread.append(cells.labels[place])
        elif any(line[place].strip() for line in body):
            cells.unread.append(cells.labels[place])
            if layout.confirmed or not _note_doubt(cells, header, place, body):
                ignored.append(cells.labels[place])
    for column in absent:
        if column.name in needed:
            text, remedy = "The column is missing.", f"Add a column headed {_headers(column)}."
            cells.faults.append(Fault(text, remedy, name, row, column.name))
    if ignored:
        text = f"Not read: {'columns' if len(ignored) > 1 else 'column'} {listing(ignored, 12)}."
        unfilled = ", ".join(column.name for column in absent if not column.extra)
        cells.note(text, f"Not given: {unfilled}." if unfilled else "")


def _headers(column: Column) -> str:
    """A measure's header in each system of units, for whichever its numbers are in."""
    if not column.held:
        return column.name
    american = column._replace(unit=AMERICAN_FOR[column.held]).header
    return f"{column.name} or {american}, as its numbers are"


def _unknown_header(header: str, miss: NearMiss) -> tuple[str, str]:
    """Advice to rename a header must not lose its unit, or the numbers would mean another thing."""
    meant, (bare, measure) = miss.column, split_measure(header)
    qualifier = re.search(r"[(\[].*", header)
    unit = measure.symbol if measure else qualifier[0].strip("()[] ") if qualifier else ""
    if not unit or meant.kind not in (CellKind.WHOLE, CellKind.DECIMAL, CellKind.TIME):
        remedy = f"Did you mean {meant.name}? Correct it, or rename it to have it ignored."
        if meant.kind in (CellKind.WHOLE, CellKind.DECIMAL) and not miss.is_slip:
            remedy = f"Head it {_headers(meant)}, converting any other unit. Or remove it."
        return "The header is not known.", remedy
    if meant.kind is CellKind.TIME:
        remedy = f"Give local times as HH:MM under the header {meant.name}, or remove the column."
        return f"Times cannot be read as {unit}.", remedy
    remedy = f"Convert the numbers and head the column {meant.name}, or remove it."
    if measure and bare != header:
        remedy = f"Correct its spelling and keep the unit. Or c{remedy[1:]}"
    return f"{meant.title} cannot be read from this header, in {unit}.", remedy


def _note_doubt(cells: Cells, header: str, place: int, body: Body) -> bool:
    """Whether an unread column holds days or amounts that may matter, which gets its own note."""
    measure = split_measure(header)[1]
    values = filled_cells(body[:SAMPLE], place)
    if "date" in file_columns(cells.table) and values and holds_days(header, values):
        text = "These days were not read, since the header does not say what they are the days of."
        remedy = "If a row's times are on its day, head the column date."
    elif measure and measure.quantity is not Quantity.CARS and not meaning(header, cells.table):
        text = f"These amounts in {measure.symbol} were not read, since it is not clear of what."
        remedy = "File > Import Table can say what the column is, and keeps its unit."
    else:
        return False
    cells.notes.append(Fault(text, remedy, cells.grid.name, column=cells.labels[place]))
    return True
