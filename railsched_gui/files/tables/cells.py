"""Picks a table's cells out of a grid, column by column, leaving titles and totals behind."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from railsched_gui.files.tables.grid import Grid, column_letter, too_many
from railsched_gui.files.tables.headers import (
    Layout,
    find_layout,
    header_key,
    names_a_day,
    near_miss,
)
from railsched_gui.model import limits
from railsched_gui.model.columns import CellKind, Column, Table
from railsched_gui.model.faults import Fault
from railsched_gui.model.wording import count, listing

_REMARK = re.compile(
    r"\s*(?:#(?:\s|$)|(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|end of \w+|page \d+|"
    r"\(?\d+ (?:rows|records)|generated|exported|printed|source:|note:)(?!\w))",
    re.IGNORECASE,
)
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


@dataclass
class Cells:
    """`texts` has the cells of each column found, and `rows` their row numbers.

    Without a required column the table is not `complete`; the others are still checked.
    """

    grid: Grid
    table: Table
    rows: list[int] = field(default_factory=list)
    texts: dict[str, Sequence[str]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    complete: bool = True

    def at(self, position: int, column: str, text: str, remedy: str = "") -> Fault:
        """A fault or note on one cell, named as the file names it."""
        value = self.texts[column][position].strip() if column in self.texts else None
        header = self.headers.get(column, column)
        return Fault(text, remedy, self.grid.name, self.rows[position], header, value)

    def note_once(self, column: str, positions: Sequence[int], text: str, remedy: str = "") -> None:
        """One note for all the cells that were treated alike."""
        if len(positions) > 1:
            text += f" Likewise in {count(len(positions) - 1, 'more row')}."
        if positions:
            self.notes.append(self.at(positions[0], column, text, remedy))

    def positions(self, column: str, texts: set[str]) -> list[int]:
        return [n for n, text in enumerate(self.texts[column]) if text in texts] if texts else []


def clean(text: str) -> str:
    return text.strip().strip(_INVISIBLE).strip()


def pick_cells(grid: Grid, table: Table, layout: Layout | None = None) -> Cells:
    layout = layout or find_layout(grid, table)
    cells = Cells(grid, table, notes=list(grid.notes))
    if layout.header is None and not layout.confirmed:
        wanted = ", ".join(column.name for column in table.columns if column.required)
        filled = any("".join(row).strip() for row in grid.rows)
        text = "No row names the columns." if filled else "The table is empty."
        cells.faults.append(Fault(text, f"Start with a header row: {wanted}.", grid.name, 1))
        cells.complete = False
        return cells
    headers = (
        [clean(text) for text in grid.rows[layout.header]] if layout.header is not None else []
    )
    body = _body(cells, layout, headers)
    headers += [""] * (len(layout.targets) - len(headers))
    for column in table.columns:
        places = [place for place, name in enumerate(layout.targets) if name == column.name]
        if column.kind is CellKind.TIME:
            places.sort(key=lambda place: not names_a_day(headers[place]))
        if places:
            cells.headers[column.name] = headers[places[0]] or column_letter(places[0])
            cells.texts[column.name] = [row[places[0]] for row in body]
        for place in places[1:]:
            apart = names_a_day(headers[places[0]]) and not names_a_day(headers[place])
            _merge(cells, column, [row[place] for row in body], apart)
    _account_for_headers(cells, layout, headers, body)
    return cells


def _body(cells: Cells, layout: Layout, headers: Sequence[str]) -> list[Sequence[str]]:
    grid, width = cells.grid, len(layout.targets)
    first = 0 if layout.header is None else layout.header + 1
    named = width if layout.confirmed else len(headers)
    keys = [header_key(header) for header in headers]
    lead = next((place for place, target in enumerate(layout.targets) if target), 0)
    repeat = headers[lead].lower() if lead < len(headers) else None
    skipped = [n for n, row in enumerate(grid.rows[: max(first - 1, 0)], 1) if "".join(row).strip()]
    body: list[Sequence[str]] = []
    for number, row in enumerate(grid.rows[first:], first + 1):
        joined = "".join(row)
        if not joined.strip():
            continue
        if len(row) < width:
            row = [*row, *[""] * (width - len(row))]
        if (_REMARK.match(joined) and _is_remark(row, cells, layout)) or (
            row[lead].strip().lower() == repeat and list(map(header_key, row[:named])) == keys
        ):
            skipped.append(number)
        else:
            if len(row) > named and (beyond := "".join(row[named:]).strip()):
                text = "The row has more cells than the header."
                remedy = "Name the column, or put quotes round a cell that holds the separator."
                where = grid.name, number, column_letter(named), beyond
                cells.faults.append(Fault(text, remedy, *where))
            cells.rows.append(number)
            body.append(row)
    if len(body) > limits.MAX_ROWS:
        raise too_many(grid.name, "rows")
    for number in skipped[:10]:
        shown = " ".join(filter(None, map(clean, grid.rows[number - 1])))
        text = "Skipped as a title, a total or a remark."
        if number == skipped[:10][-1] and len(skipped) > 10:
            text += f" Likewise {count(len(skipped) - 10, 'more row')}."
        cells.notes.append(Fault(text, "", grid.name, number, "", shown))
    return body


def _is_remark(row: Sequence[str], cells: Cells, layout: Layout) -> bool:
    """A job may be called Total, but then it has an origin and a destination too."""
    worded = [
        row[place].strip()
        for place, name in enumerate(layout.targets)
        if name and cells.table.column(name).kind in (CellKind.TEXT, CellKind.CHOICE)
    ]
    label = next(text for text in row if text.strip())
    if not _REMARK.match(label):
        return False
    if sum(column.required and column.kind is CellKind.TEXT for column in cells.table.columns) > 1:
        return sum(map(bool, worded)) <= 1
    # Where a name alone makes a record, Total Refinery is one.
    alone = _REMARK.fullmatch(label.strip(" :")) or label.lstrip().startswith("#") or ":" in label
    return bool(alone) and sum(map(bool, worded)) <= 1


def _merge(cells: Cells, column: Column, others: Sequence[str], date_and_time: bool) -> None:
    """Join a date to its time; a column that is simply repeated must agree with itself."""
    merged = []
    for position, pair in enumerate(zip(cells.texts[column.name], others, strict=True)):
        first, second = map(clean, pair)
        if date_and_time:
            day = f"Day {first}" if first.isdecimal() and len(first) < 5 else first
            merged.append(f"{day.removesuffix(' 00:00:00')} {second}".strip())
            continue
        if first and second and first.casefold() != second.casefold():
            text = f'The column is there twice, and the other says "{second[:60]}".'
            cells.faults.append(cells.at(position, column.name, text, "Remove or rename one."))
        merged.append(first or second)
    cells.texts[column.name] = merged


def _account_for_headers(
    cells: Cells, layout: Layout, headers: Sequence[str], body: Sequence[Sequence[str]]
) -> None:
    name, row = cells.grid.name, None if layout.header is None else layout.header + 1
    absent = [column for column in cells.table.columns if column.name not in cells.texts]
    cells.complete = not any(column.required for column in absent)
    ignored = []
    for place, (header, target) in enumerate(zip(headers, layout.targets, strict=False)):
        if target:
            continue
        meant = None if layout.confirmed or not header else near_miss(header, cells.table, absent)
        if meant:
            absent.remove(meant)
            remedy = f"Did you mean {meant.name}? Correct it, or rename it to have it ignored."
            text = "The header is not known."
            cells.faults.append(Fault(text, remedy, name, row, column_letter(place), header))
        elif any(line[place].strip() for line in body):
            ignored.append(header or column_letter(place))
    for column in absent:
        if column.required:
            text, remedy = "The column is missing.", f"Add a column headed {column.name}."
            cells.faults.append(Fault(text, remedy, name, row, column.name))
    if ignored:
        text = f"Not read: {'columns' if len(ignored) > 1 else 'column'} {listing(ignored, 12)}."
        unfilled = ", ".join(column.name for column in absent if not column.extra)
        cells.notes.append(Fault(text, f"Not given: {unfilled}." if unfilled else "", name))
