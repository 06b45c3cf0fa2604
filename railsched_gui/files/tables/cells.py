"""A table's cells by column, still as text, each knowing where in the file it came from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from railsched_gui.files.tables.grid import Grid
from railsched_gui.files.tables.headers.measures import Measure
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import Fault

_ODD_SPACE = re.compile(r"[\xa0\u2007\u202f]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


class Moved(str):
    """A cell's text in another row or column than the file has it in."""

    __slots__ = ("header", "row")
    row: int
    header: str

    def __new__(cls, text: str, row: int, header: str) -> Self:
        moved = super().__new__(cls, text)
        moved.row, moved.header = row, header
        return moved


@dataclass
class Cells:
    """`texts` has the cells of each column found, and `rows` their row numbers.

    `labels` name the file's columns, `headers` has those of the columns found, and `unread` those
    of the others that hold anything. `file_rows` are the numbers of all the rows under the header
    that were read, and `left_out` of those whose record was dropped. `measures` are the units that
    headers name. `row_dated` has the times of day that took their row's date.
    `derived` are the columns that the file lacks, and that were filled from another.
    `car_load` stands in for a column of that name.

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
    labels: Sequence[str] = ()
    unread: list[str] = field(default_factory=list)
    file_rows: Sequence[int] = ()
    left_out: list[int] = field(default_factory=list)
    measures: dict[str, Measure] = field(default_factory=dict)
    row_dated: set[str] = field(default_factory=set)
    dated_by_departure: bool = False
    car_load: float | None = None
    derived: set[str] = field(default_factory=set)

    def at(self, position: int, column: str, text: str, remedy: str = "") -> Fault:
        """A fault or note on one cell, named as the file names it."""
        if column not in self.texts:
            header = self.headers.get(column, column)
            return Fault(text, remedy, self.grid.name, self.rows[position], header)
        cell = self.moved(position, column)
        return Fault(text, remedy, self.grid.name, cell.row, cell.header, cell.strip())

    def moved(self, position: int, column: str, text: str | None = None) -> Moved:
        """A cell, or `text` in its stead, ready to stand in another row or column."""
        cell = self.texts[column][position]
        text = cell if text is None else text
        if isinstance(cell, Moved):
            return Moved(text, cell.row, cell.header)
        return Moved(text, self.rows[position], self.headers.get(column, column))

    def note(self, text: str, remedy: str = "", column: str = "") -> None:
        """A note on the whole table, or on one of the columns found."""
        header = self.headers.get(column, "")
        self.notes.append(Fault(text, remedy, self.grid.name, column=header))

    def note_once(self, column: str, positions: Sequence[int], text: str, remedy: str = "") -> None:
        """One note for all the cells that were treated alike."""
        if len(positions) > 1:
            text += f" Likewise in {count(len(positions) - 1, 'more row')}."
        if positions:
            self.notes.append(self.at(positions[0], column, text, remedy))

    def positions(self, column: str, texts: set[str]) -> list[int]:
        return [n for n, text in enumerate(self.texts[column]) if text in texts] if texts else []

    def cleaned(self, column: str) -> list[str]:
        """A column's texts without stray spaces; all empty if the file does not have it."""
        if column not in self.texts:
            return [""] * len(self.rows)
        return list(map(clean, self.texts[column]))

    def keep(self, positions: Sequence[int]) -> None:
        """Go on with only these rows, in this order. One may be named twice."""
        self.rows = [self.rows[position] for position in positions]
        self.texts = {name: [texts[n] for n in positions] for name, texts in self.texts.items()}

    def rename(self, column: str, name: str) -> None:
        self.texts[name], self.headers[name] = self.texts.pop(column), self.headers.pop(column)
        if column in self.measures:
            self.measures[name] = self.measures.pop(column)

    def leave_out(self, column: str, reason: str, remedy: str = "") -> None:
        """Read no more of a column, and say why unless it is empty."""
        if any(self.cleaned(column)):
            self.note(f"Not read, since {reason}.", remedy, column)
            self.unread.append(self.headers[column])
        del self.texts[column], self.headers[column]


def clean(text: str) -> str:
    """Without the spaces around it and the invisible marks that copying leaves."""
    if "_x000D_" in text:
        # A carriage return as a workbook stores it, which some exports carry into CSV.
        text = text.replace("_x000D_", "")
    if text.isascii():
        return text.strip()
    return _ODD_SPACE.sub(" ", text).strip().strip(_INVISIBLE).strip()
