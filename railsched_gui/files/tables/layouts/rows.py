"""Picks the rows that hold records, leaving titles, totals and remarks behind."""

import re
from collections.abc import Collection, Iterator, Sequence
from operator import itemgetter

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.grid import column_letter, too_many
from railsched_gui.files.tables.layouts.layout import Layout
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault

Body = Sequence[Sequence[str]]

_REMARK = re.compile(
    r"\s*(?:#(?:\s|$)|```\w*|(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|totale|razem|suma|"
    r"end of \w+|page \d+|"
    r"\(?\d+ (?:rows|records)|generated|exported|printed|source:|note:)(?![^\W\d]))",
    re.IGNORECASE,
)
_MAY_BE_REMARK = re.compile(rf"[-=_(\[]|{_REMARK.pattern}", re.IGNORECASE)
_RULE_OR_UNIT = re.compile(r"[-=_\s]*|\([^()]*\)|\[[^\[\]]*\]")
_SKIPS_NOTED = 10
_WORDED = ("from", "to", "car_initial", "car_number")


def record_rows(cells: Cells, layout: Layout, stations: Collection[str]) -> Body:
    """The rows, all as wide as the layout. Their numbers go to `cells.rows`."""
    grid = cells.grid
    first = 0 if layout.header is None else layout.header + 1
    above = grid.rows[: max(first - 1 - layout.stacked, 0)]
    skipped = [number for number, row in enumerate(above, 1) if "".join(row).strip()]
    body, header = grid.rows[first:], grid.rows[first - 1] if first else ()
    whole = header and len(header) == len(layout.targets) and not layout.stacked
    if whole and _all_plain(body, header):
        cells.rows += range(first + 1, first + 1 + len(body))
    else:
        body = list(_sifted(cells, layout, stations, skipped))
    if len(body) > limits.MAX_ROWS:
        raise too_many(grid.name, "rows")
    cells.file_rows = cells.rows
    note_skipped(cells, skipped)
    if hidden := [str(number) for number in sorted(grid.hidden_rows.intersection(cells.rows))]:
        rows = f"Rows {listing(hidden, 10)} are" if hidden[1:] else f"Row {hidden[0]} is"
        remedy = "File > Import Table can leave hidden rows out."
        cells.note(f"{rows} hidden or filtered out, but read all the same.", remedy)
    if grid.uncalculated:
        _refuse_uncalculated(cells, layout, body)
    return body


def note_skipped(cells: Cells, numbers: Sequence[int]) -> None:
    for number in numbers[:_SKIPS_NOTED]:
        shown = " ".join(filter(None, map(clean, cells.grid.rows[number - 1])))
        text = "Skipped as a title, a total or a remark."
        cells.notes.append(Fault(text, "", cells.grid.name, number, "", shown))
    if more := numbers[_SKIPS_NOTED:]:
        cells.note(f"Skipped {count(len(more), 'more such row')}.")


def _refuse_uncalculated(cells: Cells, layout: Layout, body: Body) -> None:
    """Only a formula that would be read matters: not a total, nor one in an unread column."""
    grid = cells.grid
    found = [
        (number, place, row[place])
        for number, row in zip(cells.rows, body, strict=True)
        for place, target in enumerate(layout.targets)
        if target
    ]
    if layout.header is not None and not layout.confirmed:
        found += [(layout.header + 1, *cell) for cell in enumerate(grid.rows[layout.header])]
    for number, place, formula in found:
        if formula in grid.uncalculated:
            text = "The workbook does not hold this formula's result."
            remedy = "Open it in a spreadsheet, recalculate it and save it again."
            cells.faults.append(
                Fault(text, remedy, grid.name, number, column_letter(place), formula)
            )
            cells.complete = False


def _all_plain(body: Sequence[Sequence[str]], header: Sequence[str]) -> bool:
    """A quick proof that `_sifted` would keep every row as it is."""
    if set(map(len, body)) != {len(header)}:
        return False
    leads = set(map(itemgetter(0), body))
    filled = all(map(str.strip, leads))
    return filled and header[0] not in leads and not any(map(_MAY_BE_REMARK.match, leads))


def _sifted(
    cells: Cells, layout: Layout, stations: Collection[str], skipped: list[int]
) -> Iterator[Sequence[str]]:
    """The rows that hold records, padded to the layout's width."""
    grid, width = cells.grid, len(layout.targets)
    header = () if layout.header is None else grid.rows[layout.header]
    upper = grid.rows[layout.header - 1] if layout.header and layout.stacked else ()
    first = 0 if layout.header is None else layout.header + 1
    named = width if layout.confirmed or layout.is_timetable else max(len(header), len(upper))
    name_place = layout.targets.index("station") if "station" in layout.targets else None
    kept: set[str] = set()
    for number, row in enumerate(grid.rows[first:], first + 1):
        joined = "".join(row)
        if not joined or joined.isspace():
            continue
        repeats_header = row in (header, upper)
        if len(row) < width:
            row = [*row, *[""] * (width - len(row))]
        remark = bool(_MAY_BE_REMARK.match(joined)) and _is_remark(row, cells, layout)
        if remark and name_place is not None and clean(row[name_place]) in stations:
            # A station called Total, since another table names it. A second one is the total.
            name = clean(row[name_place])
            remark = cells.table.name == "stations" and name in kept
            kept.add(name)
        if repeats_header or remark:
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
    own = {column.name: column for column in cells.table.columns}
    worded = [
        row[place].strip()
        for place, name in enumerate(layout.targets)
        if name in _WORDED or (name in own and own[name].kind in (CellKind.TEXT, CellKind.CHOICE))
    ]
    label = next(text for text in row if text.strip())
    if not _REMARK.match(label):
        return False
    if sum(column.required and column.kind is CellKind.TEXT for column in cells.table.columns) > 1:
        return sum(map(bool, worded)) <= 1
    # Where a name alone makes a record, Total Refinery is one.
    alone = _REMARK.fullmatch(label.strip(" :")) or label.lstrip().startswith("#") or ":" in label
    return bool(alone) and sum(map(bool, worded)) <= 1
