"""Which of a table's columns are on show: those for freight only once used or asked for."""

from itertools import chain, compress
from operator import is_not
from typing import Any

from railsched_gui.model.base.columns import Column
from railsched_gui.model.base.units import Units
from railsched_gui.views.tables.records.spec import Derived, TableSpec


class ShownColumns:
    """A column that has been used stays, so that it does not vanish as its last cell is cleared."""

    def __init__(self, spec: TableSpec) -> None:
        self._spec = spec
        self._optional = {
            place: column
            for place, column in enumerate(spec.columns)
            if isinstance(column, Column) and column.since > 1
        }
        self.everything = False
        self.forget()

    @property
    def unused(self) -> list[Column]:
        return list(self._unused.values())

    def forget(self) -> None:
        self._unused = dict(self._optional)
        self._seen: tuple[Any, ...] = ()

    def of(self, records: tuple[Any, ...], units: Units) -> dict[int, Column | Derived]:
        """By their places among the spec's columns. Only new records are looked at."""
        if records is not self._seen and self._unused:
            changed = compress(records, map(is_not, records, self._seen))
            fresh = list(chain(changed, records[len(self._seen) :]))
            for place, column in list(self._unused.items()):
                if set(map(self._spec.edits.getter(column), fresh)) - {column.default}:
                    del self._unused[place]
        self._seen, table = records, self._spec.edits.source.table.name
        return {
            place: column.in_units(units, table) if isinstance(column, Column) else column
            for place, column in enumerate(self._spec.columns)
            if self.everything or place not in self._unused
        }
