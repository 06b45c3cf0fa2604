"""Editing a table of records cell by cell, from typed text."""

from collections.abc import Callable, Collection, Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import BadText, Names
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DocumentTable
from railsched_gui.model.edits.naming import name_after, unused_names
from railsched_gui.model.edits.records import checked_name
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario.validation import Flaw

# Each rename reads the whole document.
_MOST_RENAMES = 200

Deletion = Callable[[Document, Collection[Ref]], Document]
Duplication = Callable[[Document, Collection[Ref]], tuple[Document, tuple[Ref, ...]]]


class Cell(NamedTuple):
    """Text typed for a record. A position past the table's end asks for a new record."""

    position: int
    column: Column
    text: str


class RecordEdits:
    """The edits of any table whose records stand alone; new ones are named from `first_name`.

    Tables that refer to each other share one `delete` and one `duplicate`.
    """

    def __init__(self, source: DocumentTable, first_name: str) -> None:
        self.source, self.first_name = source, first_name
        self.kind = Kind(source.table.noun)
        self.columns = source.table.columns
        self.delete: Deletion = self._delete
        self.duplicate: Duplication = self._duplicate

    def getter(self, column: Column) -> Callable[[Any], Any]:
        return attrgetter(column.field)

    def repeats(self, record: Any) -> bool:
        """Whether a record's times are those of any day, and so have no date."""
        return False

    def with_value(self, record: Any, column: Column, value: Any) -> Any:
        return record._replace(**{column.field: value})

    def parse(self, document: Document, record: Any, column: Column, text: str) -> Any:
        """Raises `BadText`."""
        return column.parse(text, document.scenario.clock)

    def new_record(self, document: Document, name: str) -> Any:
        return self.source.table.record(name)

    def rename(self, document: Document, position: int, name: str) -> Document:
        records = list(self.source.records(document))
        record = records.pop(position)
        name = checked_name(self.kind, name, (other.name for other in records))
        records.insert(position, record._replace(name=name))
        return self.source.with_records(document, tuple(records))

    def flaws_of(self, document: Document, records: tuple[Any, ...]) -> Iterable[Flaw]:
        return self.source.flaws(self.source.with_records(document, records))

    def choices(self, document: Document, column: Column) -> Sequence[str]:
        """What a cell of this column can be completed to."""
        if column.refers_to == Kind.STATION:
            return list(document.scenario.station_named)
        if column.kind is CellKind.YES_NO:
            return "yes", "no"
        return [choice.value for choice in column.choices or ()]

    def set_cells(self, document: Document, cells: Sequence[Cell]) -> Document:
        """All of them or none: text that cannot be read, or a value out of range, is refused."""
        before = self.source.records(document)
        records = [*before, *self._new_records(document, cells)]
        stations = Names(document.scenario.station_named)
        renames, edited = {}, {}
        for cell in cells:
            position, column, text = cell
            if column.field == "name":
                renames[position] = text
                continue
            try:
                if len(text) > limits.MAX_CELL_LENGTH:
                    raise BadText("The text is too long.", "Shorten it.")
                value = self.parse(document, records[position], column, text)
                if column.refers_to == Kind.STATION:
                    value = _station(value, stations)
                records[position] = self.with_value(records[position], column, value)
            except BadText as bad:
                raise self._refusal(cells, cell, records, f"{bad.text} {bad.remedy}") from None
            if column.kind is not CellKind.TEXT:
                edited[position, column.name] = cell
        if positions := sorted({position for position, _ in edited}):
            for flaw in self.flaws_of(document, tuple(records[n] for n in positions)):
                if blamed := edited.get((positions[flaw.position], flaw.column)):
                    raise self._refusal(cells, blamed, records, f"{flaw.text} {flaw.remedy}")
        if tuple(records) != before:
            document = self.source.with_records(document, tuple(records))
        return self._renamed(document, renames)

    def without_positions(self, document: Document, positions: Collection[int]) -> Document:
        """For records that share their name with one that stays, and so cannot go by name."""
        kept = (r for n, r in enumerate(self.source.records(document)) if n not in positions)
        return self.source.with_records(document, tuple(kept))

    def _new_records(self, document: Document, cells: Sequence[Cell]) -> list[Any]:
        records = self.source.records(document)
        wanted = max(cell.position for cell in cells) + 1 - len(records)
        if wanted <= 0:
            return []
        taken = [record.name for record in records]
        names = unused_names(set(taken), [name_after(taken, self.first_name)] * wanted)
        return [self.new_record(document, name) for name in names]

    def _renamed(self, document: Document, names: dict[int, str]) -> Document:
        records = self.source.records(document)
        names = {n: name for n, name in names.items() if not name or name != records[n].name}
        if len(names) > _MOST_RENAMES:
            raise EditRefused(f"Rename at most {_MOST_RENAMES} {self.kind}s at a time.")
        for position, name in names.items():
            document = self.rename(document, position, name)
        return document

    def _refusal(
        self, cells: Sequence[Cell], cell: Cell, records: Sequence[Any], why: str
    ) -> EditRefused:
        if len(cells) == 1:
            return EditRefused(why)
        place = f"{cell.column.title} of {self.kind} {records[cell.position].name}"
        return EditRefused(f'{place}, "{cell.text[:60]}": {why} Nothing was changed.')

    def _delete(self, document: Document, refs: Collection[Ref]) -> Document:
        gone = {ref.name for ref in refs if ref.kind is self.kind}
        records = enumerate(self.source.records(document))
        positions = {n for n, record in records if record.name in gone}
        return self.without_positions(document, positions) if positions else document

    def _duplicate(
        self, document: Document, refs: Collection[Ref]
    ) -> tuple[Document, tuple[Ref, ...]]:
        records = self.source.records(document)
        chosen = {ref.name for ref in refs if ref.kind is self.kind}
        originals = [record for record in records if record.name in chosen]
        if not originals:
            return document, ()
        names = unused_names({record.name for record in records}, (r.name for r in originals))
        copies = (each._replace(name=name) for each, name in zip(originals, names, strict=True))
        made = tuple(Ref(self.kind, name) for name in names)
        return self.source.with_records(document, (*records, *copies)), made


def _station(text: str, stations: Names) -> str:
    name = stations.match(text)
    if name is None:
        remedy = stations.did_you_mean(text) or "Add it on the map or in the Stations table first."
        raise BadText(f"There is no station {text[:60]}.", remedy)
    return name
