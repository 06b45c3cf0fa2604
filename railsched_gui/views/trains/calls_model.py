"""One train's calls as a table, with the stations it runs through between them."""

from typing import Any

from PySide6.QtCore import QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from railsched_gui.model.base.columns import CellKind
from railsched_gui.model.base.typed_text import BadText, parse_time
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario import calls as timing
from railsched_gui.model.scenario.calls import Calls, Passing
from railsched_gui.model.scenario.schema import CALL_COLUMNS, TRAINS
from railsched_gui.views.kit.listing import Index, Listing, Role
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.shell.edit_form import known_station

COLUMNS = {"stops": "Stops"} | {column.field: column.title for column in CALL_COLUMNS}
_FIELDS = list(COLUMNS)
_TICKED = "stops", *(column.field for column in CALL_COLUMNS if column.kind is CellKind.YES_NO)
_ONWARD = [column.field for column in timing.ONWARD_COLUMNS]
_Flag = Qt.ItemFlag


class CallsModel(Listing):
    """A row is a call's number or a `Passing`. With `carry`, a new time moves all later ones.

    A limit that holds from an earlier call is shown in grey.
    """

    changed = Signal()
    refused = Signal(str, QPersistentModelIndex, str)

    def __init__(self, scenario: Scenario, calls: Calls, parent: QObject) -> None:
        columns = {c.field: c.in_units(scenario.units, TRAINS.name) for c in CALL_COLUMNS}
        super().__init__([COLUMNS["stops"], *(each.title for each in columns.values())], parent)
        self._columns = columns
        self._scenario, self._routes = scenario, timing.drawn_routes(scenario)
        self.carry = True
        self._show(calls)
        self._before_skipping: tuple[Calls, Calls, str] | None = None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return _Flag.NoItemFlags
        plain, field = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable, _FIELDS[index.column()]
        if field != "stops" and isinstance(self.rows[index.row()], Passing):
            return plain
        return plain | (_Flag.ItemIsUserCheckable if field in _TICKED else _Flag.ItemIsEditable)

    def data(self, index: Index, role: int = 0) -> Any:
        if not index.isValid():
            return None
        row, field = self.rows[index.row()], _FIELDS[index.column()]
        if isinstance(row, int) and row >= len(self.calls):
            return None  # The row is on its way out.
        passes, clock = isinstance(row, Passing), self._scenario.clock
        if role == Role.CheckStateRole and (field == "stops" or (field in _TICKED and not passes)):
            ticked = isinstance(row, int) and getattr(self.calls[row], field, True)
            return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        inherits = not passes and field in _ONWARD and getattr(self.calls[row], field) is None
        inherits = inherits and row < len(self.calls) - 1
        if role == Role.ForegroundRole and (passes or inherits):
            return QColor(colours().muted)
        if role not in (Role.DisplayRole, Role.EditRole) or field in _TICKED:
            return None
        if isinstance(row, Passing):
            time = "" if row.time is None else clock.show(row.time)
            return {"station": row.station, "arrive": "passes", "depart": time}.get(field)
        calls = self._in_force if inherits and role == Role.DisplayRole else self.calls
        return self._columns[field].show(getattr(calls[row], field), clock)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, field = self.rows[index.row()], _FIELDS[index.column()]
        if role == Role.EditRole and value == self.data(index, role):
            return False
        try:
            if isinstance(row, Passing):
                calls = self._restoring(row)
            elif field == "stops":
                calls = self._skipping(row)
            else:
                calls = self._with_cell(row, field, value)
        except BadText as bad:
            why = f"{self._columns[field].title}: {bad}"
            self.refused.emit(why, QPersistentModelIndex(index), str(value))
            return False
        self._show(calls)
        return True

    def insert(self, row: int, station: str) -> int:
        """Add a call above a row, or at the end; give the row it gets. Raises `BadText`."""
        at = self.rows[row] if row < len(self.rows) else len(self.calls)
        number = at.after + 1 if isinstance(at, Passing) else at
        name = known_station(self._scenario, station)
        self._show(timing.with_call(self._routes, self.calls, number, name))
        return self.rows.index(number)

    def _skipping(self, number: int) -> Calls:
        calls = timing.without_call(self.calls, number)
        self._before_skipping = self.calls, calls, self.calls[number].station
        return calls

    def _restoring(self, passing: Passing) -> Calls:
        """A stop that has just been skipped comes back with the times it had."""
        if self._before_skipping and self._before_skipping[1:] == (self.calls, passing.station):
            return self._before_skipping[0]
        return timing.stopping_at(self.calls, passing)

    def _with_cell(self, number: int, field: str, value: Any) -> Calls:
        if field in ("arrive", "depart"):
            time = self._typed_time(number, field, value.strip())
            return timing.with_time(self.calls, number, field, time, self.carry)
        if field == "station":
            value = known_station(self._scenario, value)
        elif field in _TICKED:
            value = Qt.CheckState(value) is Qt.CheckState.Checked
        else:
            value = self._columns[field].parse(value)
        call = self.calls[number]._replace(**{field: value})
        return (*self.calls[:number], call, *self.calls[number + 1 :])

    def _typed_time(self, number: int, field: str, text: str) -> int | None:
        if not text:
            return None
        earlier = timing.times_of(self.calls[:number])
        if field == "depart" and number and (arrive := self.calls[number].arrive) is not None:
            earlier.append(arrive)
        return parse_time(text, self._scenario.start_date).after(earlier[-1] if earlier else None)

    def _show(self, calls: Calls) -> None:
        self.calls, self._in_force = calls, timing.limits_spelt_out(calls)
        rows: list[int | Passing] = [*range(len(calls)), *timing.passings(self._routes, calls)]
        self.show_rows(sorted(rows, key=lambda row: row.after if isinstance(row, Passing) else row))
        self.changed.emit()
