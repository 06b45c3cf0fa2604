"""Reads records from a table as people really save it, and lists every cell that is wrong."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import islice, repeat
from pathlib import Path
from typing import Any

from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.base.sources import read_bytes
from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.dating import Dating, input_error
from railsched_gui.files.tables.delimited import grid_of_bytes
from railsched_gui.files.tables.grid import NO_OPTIONS, Grid, ReadOptions
from railsched_gui.files.tables.layouts import Layout, pick_cells, sheet_for
from railsched_gui.files.tables.meanings import ColumnQuestion, settle_column
from railsched_gui.files.tables.workbook import is_workbook, read_workbook
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.base.moments import Moment
from railsched_gui.model.base.typed_text import (
    BadText,
    DecimalMark,
    Names,
    UnclearDecimal,
    decimal_mark_in,
)
from railsched_gui.model.base.units import Unit
from railsched_gui.model.faults import Fault

Known = Mapping[str, Collection[str]]

_GUARDED = re.compile(r"""'('*[=+\-@].*)|="([^"]*)\"""", re.DOTALL)
_SHEET_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}


@dataclass
class Reading:
    """One record per row. A bad cell has a fault, and a harmless value stands in for it.

    An empty name is no fault here: validation reports it. `undated` has, by column, the texts
    written as a bare time of day, and `moments` what those that are not plain HH:MM say. `units`
    has, by `table.column`, the unit that each measure is held in and the one it was typed in.
    """

    cells: Cells
    records: list[Any]
    start_date: date | None = None
    known: Mapping[str, Names] = field(default_factory=dict)
    bad: set[tuple[int, str]] = field(default_factory=set)
    undated: dict[str, set[str]] = field(default_factory=dict)
    moments: dict[str, Mapping[str, Moment]] = field(default_factory=dict)
    units: dict[str, tuple[Unit, Unit]] = field(default_factory=dict)
    questions: list[ColumnQuestion] = field(default_factory=list)

    @property
    def rows(self) -> list[int]:
        return self.cells.rows

    @property
    def faults(self) -> list[Fault]:
        return self.cells.faults

    @property
    def notes(self) -> list[Fault]:
        return self.cells.notes

    def fault_at(self, position: int, column: str, text: str, remedy: str) -> None:
        """Add a fault in a record, unless its cell has one; an unknown name gets a suggestion."""
        spec = next((c for c in self.cells.table.columns if c.name == column), None)
        missing = spec and spec.required and column not in self.cells.texts
        if missing or (position, column) in self.bad:
            return
        if spec and spec.refers_to in self.known:
            names, name = self.known[spec.refers_to], getattr(self.records[position], spec.field)
            if name and names.match(name) is None:
                remedy = f"{names.did_you_mean(name)} {remedy}".strip()
        self.bad.add((position, column))
        self.faults.append(self.cells.at(position, column, text, remedy))

    def drop(self, positions: Collection[int]) -> None:
        """Go on without these records. Their faults stay."""
        if positions:
            kept = [position for position in range(len(self.records)) if position not in positions]
            now_at = {position: index for index, position in enumerate(kept)}
            self.records = [self.records[position] for position in kept]
            self.bad = {(now_at[at], column) for at, column in self.bad if at in now_at}
            self.cells.keep(kept)

    def raise_faults(self) -> None:
        raise_faults([self])


def raise_faults(readings: Iterable[Reading], others: Iterable[Fault] = ()) -> None:
    """Raise `InputError` with every fault, table by table and in row order, if there is any."""
    faults = list(others)
    for reading in readings:
        faults += sorted(reading.faults, key=lambda fault: fault.row or 0)
    if faults:
        raise input_error(faults)


def read_grids(
    path: Path, tables: Sequence[Table], options: ReadOptions = NO_OPTIONS, name: str = ""
) -> dict[str, Grid]:
    """A workbook's sheets by title, or a text file as one sheet. The content decides which."""
    name = name or str(path)
    return grids_of(read_bytes(path, limits.MAX_TABLE_BYTES, name), name, tables, options)


def grids_of(
    data: bytes, name: str, tables: Sequence[Table], options: ReadOptions, page: str | None = None
) -> dict[str, Grid]:
    """`page` is the code page to presume for text that is not Unicode."""
    if is_workbook(data):
        return read_workbook(data, name) or {"": Grid(name, [])}
    return {"": grid_of_bytes(data, name, tables, options.encoding, page)}


@in_bulk()
def read_table(
    path: Path, table: Table, options: ReadOptions = NO_OPTIONS, known: Known | None = None
) -> Reading:
    """Read a text file or a workbook. `known` has, by noun, the names that columns refer to.

    Raises `InputError` only if the file cannot be read at all: add the records' own flaws with
    `Reading.fault_at`, then call `Reading.raise_faults`.
    """
    return read_grid(sheet_for(table, read_grids(path, [table], options)), table, options, known)


def read_grid(
    grid: Grid,
    table: Table,
    options: ReadOptions = NO_OPTIONS,
    known: Known | None = None,
    layout: Layout | None = None,
) -> Reading:
    cells = pick_cells(grid, table, layout, (known or {}).get("station", ()), (), options.car_load)
    return read_cells(cells, Dating([cells], options), options, known)


def read_cells(cells: Cells, dating: Dating, options: ReadOptions, known: Known | None) -> Reading:
    names = {noun: Names(spellings) for noun, spellings in (known or {}).items()}
    reading = Reading(cells, [], dating.calendar.start_date, names)
    decimal = _decimal_mark(cells, options)
    record: Any = cells.table.record
    fields = {name: repeat(default) for name, default in record._field_defaults.items()}
    for declared in cells.table.columns:
        column = settle_column(cells, declared, options, decimal, reading.questions)
        if column.held and column.unit and column.name in cells.texts:
            reading.units[f"{cells.table.name}.{column.name}"] = column.held, column.unit
        fields[column.field] = _values(reading, column, dating, decimal)
    rows = zip(*(fields[name] for name in record._fields), strict=False)
    reading.records = list(map(partial(tuple.__new__, record), islice(rows, len(cells.rows))))
    return reading


def _stand_in(column: Column) -> Any:
    if column.kind is CellKind.TEXT:
        return column.default or ""
    if not column.required or column.may_be_empty:
        return column.default
    return next(iter(column.choices)) if column.choices else 1


def _values(reading: Reading, column: Column, dating: Dating, decimal: DecimalMark) -> Any:
    cells = reading.cells
    if column.name not in cells.texts:
        return repeat(_stand_in(column))
    texts = cells.texts[column.name]
    meaning: dict[str, Any] = {}
    if column.kind in (CellKind.TEXT, CellKind.LIST):
        meaning = _names(reading, column)
        if column.meanings or column.kind is CellKind.LIST:
            meaning |= {
                t: column.parse(name) for t, name in meaning.items() if isinstance(name, str)
            }
    elif column.kind is CellKind.TIME:
        meaning, reading.undated[column.name] = dating.read(cells, column)
        reading.moments[column.name] = dating.moments(cells, column)
    elif column.kind is CellKind.DAYS:
        filled = (text for text in set(texts) if not column.is_blank(clean(text)))
        meaning = {text: dating.read_days(clean(text)) for text in filled}
    unread = {text for text, value in meaning.items() if value is None}
    for text in set(texts).difference(meaning):
        try:
            meaning[text] = column.parse(clean(text), decimal=decimal)
        except UnclearDecimal as error:
            meaning[text] = BadText(error.text, f"{error.remedy} Or say which with --decimal-mark.")
        except BadText as error:
            meaning[text] = error
    errors = {text: value for text, value in meaning.items() if isinstance(value, BadText)}
    for position in cells.positions(column.name, unread.union(errors)):
        reading.bad.add((position, column.name))
        if problem := errors.get(texts[position]):
            cells.faults.append(cells.at(position, column.name, problem.text, problem.remedy))
    meaning.update(dict.fromkeys(unread.union(errors), _stand_in(column)))
    return map(meaning.__getitem__, texts)


def _names(reading: Reading, column: Column) -> dict[str, Any]:
    cells = reading.cells
    meaning: dict[str, Any] = {text: clean(text) for text in set(cells.texts[column.name])}
    for text, name in meaning.items():
        if name[:1] in "'=#" or len(name) > limits.MAX_CELL_LENGTH:
            meaning[text] = _odd_name(name, cells.grid.guarded)
    if known := reading.known.get(column.refers_to):
        respelt = set()
        for text, name in meaning.items():
            if isinstance(name, str) and (match := known.match(name)) not in (None, name):
                meaning[text] = match
                respelt.add(text)
        if positions := cells.positions(column.name, respelt):
            first = meaning[cells.texts[column.name][positions[0]]]
            cells.note_once(column.name, positions, f"Read as the {column.refers_to} {first}.")
    return meaning


def _odd_name(name: str, guarded: bool) -> str | BadText:
    if len(name) > limits.MAX_CELL_LENGTH:
        return BadText(f"The text is over {limits.MAX_CELL_LENGTH:,} characters.", "Shorten it.")
    if name in _SHEET_ERRORS:
        return BadText("This is a spreadsheet's error, not a name.", "Correct the formula.")
    found = _GUARDED.fullmatch(name) if guarded else None
    return (found[1] or found[2]) if found else name


def _decimal_mark(cells: Cells, options: ReadOptions) -> DecimalMark:
    """The mark that the options name, else that the numbers prove, else the separator implies."""
    if cells.grid.decimal.sure:
        return cells.grid.decimal
    if options.decimal_mark:
        return DecimalMark(options.decimal_mark, sure=True)
    proven = {
        decimal_mark_in(text)
        for column in cells.table.columns
        if column.kind in (CellKind.WHOLE, CellKind.DECIMAL)
        for text in set(cells.texts.get(column.name, ()))
    }
    marks = [mark for mark in proven if mark]
    return DecimalMark(marks[0], sure=True) if len(marks) == 1 else cells.grid.decimal
