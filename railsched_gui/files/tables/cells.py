"""Picks a table's cells out of a grid, column by column, leaving titles and totals behind."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from railsched_gui.files.tables.grid import Grid, column_letter, too_many
from railsched_gui.files.tables.headers import Layout, find_layout, names_a_day, near_miss
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault

_REMARK = re.compile(
    r"\s*(?:#(?:\s|$)|```\w*|(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|end of \w+|page \d+|"
    r"\(?\d+ (?:rows|records)|generated|exported|printed|source:|note:)(?![^\W\d]))",
    re.IGNORECASE,
)
_MAY_BE_REMARK = re.compile(rf"[-=_(\[]|{_REMARK.pattern}", re.IGNORECASE)
_RULE_OR_UNIT = re.compile(r"[-=_\s]*|\([^()]*\)|\[[^\[\]]*\]")
_SKIPS_NOTED = 10
_ODD_SPACE = re.compile(r"[\xa0\u2007\u202f]")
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
    """Without the spaces around it and the invisible marks that copying leaves."""
    if text.isascii():
        return text.strip()
    return _ODD_SPACE.sub(" ", text).strip().strip(_INVISIBLE).strip()


def pick_cells(grid: Grid, table: Table, layout: Layout | None = None) -> Cells:
    """The cells under each recognised header, with faults for the headers that are missing."""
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
            cells.texts[column.name] = list(map(itemgetter(places[0]), body))
        for place in places[1:]:
            apart = names_a_day(headers[places[0]]) and not names_a_day(headers[place])
            _merge(cells, column, [row[place] for row in body], apart)
    _account_for_headers(cells, layout, headers, body)
    return cells


def _body(cells: Cells, layout: Layout, headers: Sequence[str]) -> Sequence[Sequence[str]]:
    grid = cells.grid
    first = 0 if layout.header is None else layout.header + 1
    skipped = [n for n, row in enumerate(grid.rows[: max(first - 1, 0)], 1) if "".join(row).strip()]
    body = grid.rows[first:]
    if headers and len(headers) == len(layout.targets) and _all_plain(body, grid.rows[first - 1]):
        cells.rows += range(first + 1, first + 1 + len(body))
    else:
        body = list(_sifted(cells, layout, enumerate(body, first + 1), skipped))
    if len(body) > limits.MAX_ROWS:
        raise too_many(grid.name, "rows")
    for number in skipped[:_SKIPS_NOTED]:
        shown = " ".join(filter(None, map(clean, grid.rows[number - 1])))
        text = "Skipped as a title, a total or a remark."
        cells.notes.append(Fault(text, "", grid.name, number, "", shown))
    if more := skipped[_SKIPS_NOTED:]:
        cells.notes.append(Fault(f"Skipped {count(len(more), 'more such row')}.", "", grid.name))
    return body


def _all_plain(body: Sequence[Sequence[str]], header: Sequence[str]) -> bool:
    """A quick proof that `_sifted` would keep every row as it is."""
    if set(map(len, body)) != {len(header)}:
        return False
    leads = set(map(itemgetter(0), body))
    filled = all(map(str.strip, leads))
    return filled and header[0] not in leads and not any(map(_MAY_BE_REMARK.match, leads))


def _sifted(
    cells: Cells, layout: Layout, rows: Iterable[tuple[int, Sequence[str]]], skipped: list[int]
) -> Iterator[Sequence[str]]:
    """The rows that hold records, padded to the layout's width."""
    grid, width = cells.grid, len(layout.targets)
    header = () if layout.header is None else grid.rows[layout.header]
    named = width if layout.confirmed else len(header)
    for number, row in rows:
        joined = "".join(row)
        if not joined or joined.isspace():
            continue
        repeats_header = row == header
        if len(row) < width:
            row = [*row, *[""] * (width - len(row))]
        if repeats_header or (_MAY_BE_REMARK.match(joined) and _is_remark(row, cells, layout)):
            skipped.append(number)
            continue
        if len(row) > named and (beyond := "".join(row[named:]).strip()):
            text = "The row has more cells than the header."
            remedy = "Name the column, or put quotes round a cell that holds the separator."
            where = grid.name, number, column_letter(named), beyond
            cells.faults.append(Fault(text, remedy, *where))
        cells.rows.append(number)
        yield row


def _is_remark(row: Sequence[str], cells: Cells, layout: Layout) -> bool:
    """A job may be called Total, but then it has an origin and a destination too."""
    if all(_RULE_OR_UNIT.fullmatch(text.strip()) for text in row):
        return True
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
