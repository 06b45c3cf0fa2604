"""What the rows that were read would do to the document."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from railsched_gui.files.scenario_reader import place_flaw
from railsched_gui.files.table_import.records import BadRows, ImportRequest, TableChange
from railsched_gui.files.tables.cells import Cells
from railsched_gui.files.tables.dating import DAY_OR_MONTH
from railsched_gui.files.tables.gathering import gather
from railsched_gui.files.tables.gathering.network import with_network
from railsched_gui.files.tables.gathering.trains import with_capacity
from railsched_gui.files.tables.reader import Reading
from railsched_gui.model.base.units import Units, units_typed
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES, DocumentTable
from railsched_gui.model.edits.merging import Merge, Merged, merge
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.schema import SCENARIO_TABLES, TRACKS, TRAINS, columns_used


class Import:
    """Making one adds the records' flaws to the reading.

    `choices` say what may be done about bad rows, and `change` is the result, if there can be one.
    """

    def __init__(
        self, reading: Reading, document: Document, request: ImportRequest, extends_network: bool
    ) -> None:
        self._reading, self._document, self._request = reading, document, request
        self._extends_network = extends_network
        self._entry = DOCUMENT_TABLES[reading.cells.table.name]
        self._present = self._entry.records(document)
        self._not_given = {
            column.field
            for column in self._entry.table.columns
            if column.name not in reading.cells.texts or column.name in reading.cells.derived
        }
        self._imported, rows = gather(reading)
        self._rows = rows or [[position] for position in range(len(self._imported))]
        self._units = _units_after(reading, document.scenario)
        self._complete_new_records()
        unreadable = bool(reading.faults)
        whole = self._check()
        self.choices = self._bad_row_choices(unreadable)
        self.change = self._as_requested(whole)

    def _merged(self, records: Sequence[Any]) -> Merged:
        return merge(self._present, records, self._request.merge, self._not_given)

    def _complete_new_records(self) -> None:
        """A row that replaces a record may have few columns, but a new one needs them all."""
        reading, table, merged = self._reading, self._entry.table, self._merged(self._imported)
        kept = 0 if self._request.merge is Merge.REPLACE_ALL else len(self._present)
        new = [source for source, place in enumerate(merged.places) if place >= kept]
        if lacking := [c.name for c in table.columns if c.required and c.field in self._not_given]:
            text = f"No {table.noun} of this name is there to change."
            remedy = (
                f"A new one needs the {'columns' if lacking[1:] else 'column'} {listing(lacking)}."
            )
            for source in new:
                reading.fault_at(self._rows[source][0], table.columns[0].name, text, remedy)
        elif table == TRAINS:
            trains = list(self._imported)
            sized = with_capacity(reading, [trains[n] for n in new], self._request.options.capacity)
            for source, train in zip(new, sized, strict=True):
                trains[source] = train
            self._imported = tuple(trains)

    def _change(self, records: Sequence[Any], merged: Merged, cells: Cells) -> TableChange:
        table, before = self._entry.table, self._document.scenario
        change = TableChange(
            table.name,
            merged.records,
            self._reading.start_date,
            added=len(records) - merged.replaced,
            replaced=merged.replaced,
            removed=len(self._present) if self._request.merge is Merge.REPLACE_ALL else 0,
            left_out=len(self._imported) - len(records),
            units=self._units,
        )
        if not self._extends_network:
            return change
        if table == TRACKS:
            before = replace(before, tracks=merged.records)
        after = with_network(before, records if table == TRAINS else (), cells)
        return change._replace(
            stations=after.stations[len(before.stations) :],
            tracks=after.tracks[len(before.tracks) :],
        )

    def _check(self) -> TableChange:
        """The change that all the records would make."""
        reading, merged = self._reading, self._merged(self._imported)
        change = self._change(self._imported, merged, reading.cells)
        after = change.apply(self._document)
        source_of = {place: source for source, place in enumerate(merged.places)}
        taken = {record.name for record in self._present if self._request.merge is Merge.ADD}
        noun, reported = self._entry.table.noun, {position for position, _ in reading.bad}
        lacking = any(c.required and c.field in self._not_given for c in self._entry.table.columns)
        for flaw in self._entry.flaws(after):
            source = source_of.get(flaw.position)
            if source is None or (lacking and self._rows[source][0] in reported):
                continue
            if flaw.ref.name in taken and flaw.column == noun and flaw.value in taken:
                flaw = flaw._replace(remedy="Rename it, or choose to replace by name.")
            if noun == "train" and len(merged.records[flaw.position].calls) != len(
                self._rows[source]
            ):
                flaw = flaw._replace(call=None)
            place_flaw(reading, flaw, source, self._rows)
        if self._request.merge is Merge.REPLACE_ALL:
            _note_broken_references(reading, self._entry, self._document, after)
        return change

    def _bad_row_choices(self, unreadable: bool) -> list[BadRows]:
        """A fault in a header or in the order of dates concerns every row."""
        reading = self._reading
        # The cells of one row may have gone to several records, and those of several rows to one.
        rows = {*reading.rows, *(reading.cells.at(*cell, "").row for cell in reading.bad)}
        if any(fault.row not in rows or fault.text == DAY_OR_MONTH for fault in reading.faults):
            return [BadRows.REFUSE]
        return [BadRows.REFUSE, BadRows.LEAVE_OUT] if unreadable else list(BadRows)

    def _as_requested(self, whole: TableChange) -> TableChange | None:
        reading, wanted = self._reading, self._request.bad_rows
        if not reading.faults or (wanted is BadRows.KEEP and wanted in self.choices):
            return whole if self._imported else None
        if wanted is not BadRows.LEAVE_OUT or wanted not in self.choices:
            return None
        bad = {position for position, _ in reading.bad}
        placed = {(f.row, f.column) for f in (reading.cells.at(*cell, "") for cell in reading.bad)}
        rows = {fault.row for fault in reading.faults if (fault.row, fault.column) not in placed}
        good = [
            record
            for record, positions in zip(self._imported, self._rows, strict=True)
            if not any(position in bad or reading.rows[position] in rows for position in positions)
        ]
        unheard = replace(reading.cells, notes=[])
        return self._change(good, self._merged(good), unheard) if good else None


def _units_after(reading: Reading, scenario: Scenario) -> Units:
    """A document takes the units of the first distances, lengths and weights that it is given."""
    present = {
        f"{table.name}.{column.name}": (column.held, column.unit)
        for table in reversed(SCENARIO_TABLES if reading.units else ())
        for column in columns_used(scenario, table.in_units(scenario.units))
        if column.held and column.unit
    }
    fresh = {name: units for name, units in reading.units.items() if name not in present}
    if not fresh:
        return scenario.units
    return units_typed(present | fresh, scenario.units if present else None)


def _note_broken_references(
    reading: Reading, entry: DocumentTable, before: Document, after: Document
) -> None:
    for other in DOCUMENT_TABLES.values():
        if other is not entry and other.records(before):
            more = len(list(other.flaws(after))) - len(list(other.flaws(before)))
            if more > 0:
                text = f"This leaves {count(more, 'new problem')} among the {other.table.name}."
                reading.notes.append(Fault(text, "Replacing by name keeps the other rows."))
