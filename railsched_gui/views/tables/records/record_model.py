"""A document's records as rows, sorted and filtered, above a blank row for adding one."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor, QIcon

from railsched_gui.controller.core.controller import Controller
from railsched_gui.model.base.coded import coded
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.base.times import Clock
from railsched_gui.model.base.units import METRIC, Units
from railsched_gui.model.base.wording import nouns_once
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.listing import ROOT, Index, Role
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.shell.subset import Subset
from railsched_gui.views.tables.records.ordering import GONE, ColumnIndex, Rows, followed, matching
from railsched_gui.views.tables.records.shown_columns import ShownColumns
from railsched_gui.views.tables.records.spec import Alert, Derived, TableSpec

_NUMBERS = (CellKind.WHOLE, CellKind.DECIMAL, CellKind.TIME)
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


def tint(colour: str, alpha: int) -> QColor:
    made = QColor(colour)
    made.setAlpha(alpha)
    return made


class RecordModel(QAbstractTableModel):
    """A `position` is a record's place in the document, a `row` its place on screen.

    The model is never reset, which would close an open editor. `moving` and `moved` come before
    and after rows move, with each one's new row or GONE. While `held`, rows stay where
    they are, so that one being typed into does not jump or vanish.
    """

    moving = Signal(object)
    moved = Signal(object)

    def __init__(self, controller: Controller, spec: TableSpec, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._selection = controller.session, controller.selection
        self.spec, self.kind, self.shown = spec, spec.edits.kind, ShownColumns(spec)
        self._placed = self.shown.of((), METRIC)
        self.columns = tuple(self._placed.values())
        self.records: tuple[Any, ...] = ()
        self.positions: Rows = np.arange(0)
        self.held = False
        self.subset = Subset(self.kind)
        self._clock = Clock()
        self._sorted_by, self._descending, self._wanted = -1, False, ""
        self._indexes: dict[int, ColumnIndex] = {}
        self._named: dict[str, int] | None = None
        self._flaws: dict[tuple[int, int], list[Flaw]] = {}
        self._answers: dict[int, Callable[[int, int], Any]] = {
            Role.DisplayRole: self.display,
            Role.EditRole: self.text,
            Role.AccessibleTextRole: self.text,
            Role.ToolTipRole: self._tooltip,
            Role.DecorationRole: self.cell_icon,
            Role.ForegroundRole: self.ink,
            Role.BackgroundRole: self.paper,
            Role.CheckStateRole: self._tick,
            Role.TextAlignmentRole: lambda _, number: _RIGHT if self.is_numeric(number) else _LEFT,
        }

    @property
    def blank_row(self) -> int:
        return len(self.positions)

    @property
    def units(self) -> Units:
        return self._session.scenario.units

    def position(self, row: int) -> int:
        """Rows from the blank one on stand for records yet to be added."""
        beyond = row - self.blank_row
        return int(self.positions[row]) if beyond < 0 else len(self.records) + beyond

    def record(self, row: int) -> Any:
        return self.records[self.positions[row]]

    def refs(self, rows: Rows) -> list[Ref]:
        return [Ref(self.kind, self.records[n].name) for n in self.positions[rows].tolist()]

    def positions_named(self, names: Iterable[str]) -> list[int]:
        if self._named is None:
            self._named = {record.name: n for n, record in enumerate(self.records)}
        return [self._named[name] for name in names if name in self._named]

    def rows_at(self, positions: Iterable[int]) -> Rows:
        """Those that the filter hides are left out."""
        rows: Rows = np.flatnonzero(np.isin(self.positions, list(positions)))
        return rows

    def editable(self, number: int) -> Column | None:
        column = self.columns[number]
        return column if isinstance(column, Column) else None

    def column_named(self, name: str) -> int:
        """The column that files call `name`, or else the first."""
        names = [column.name if isinstance(column, Column) else None for column in self.columns]
        return names.index(name) if name in names else 0

    def value(self, row: int, number: int) -> Any:
        return self.getter(number)(self.record(row)) if row < self.blank_row else None

    def text(self, row: int, number: int) -> str:
        value = self.value(row, number)
        if value is None:
            return ""
        column = self.editable(number)
        if column and column.kind is CellKind.TIME and self.spec.edits.repeats(self.record(row)):
            return column.show(value)
        return self.writer(number)(value)

    def dimmed(self, number: int) -> bool:
        column = self.columns[number]
        return isinstance(column, Derived) and column.planned and self.spec.stale()

    def refresh(self) -> None:
        """Catch up with the document and the results."""
        document, before = self._session.document, self.records
        records, clock = self.spec.edits.source.records(document), document.scenario.clock
        self._show_columns(self.shown.of(records, self.units))
        same = records is before and clock == self._clock
        self._indexes = {n: i for n, i in self._indexes.items() if same and self.editable(n)}
        self._clock = clock
        self._arrange(records)
        self._index_flaws()
        self.repaint()

    def _show_columns(self, wanted: dict[int, Column | Derived]) -> None:
        """Columns come and go one at a time, so that the cursor and the sorting keep theirs."""
        if wanted == self._placed:
            return
        for place in sorted(wanted.keys() ^ self._placed.keys()):
            number, comes = sum(other < place for other in self._placed), place in wanted
            (self.beginInsertColumns if comes else self.beginRemoveColumns)(ROOT, number, number)
            places = sorted(self._placed.keys() ^ {place})
            self._placed = {n: self.spec.columns[n] for n in places}
            self.columns, self._indexes, self._flaws = tuple(self._placed.values()), {}, {}
            if self._sorted_by == number and not comes:
                self._sorted_by = -1
            elif self._sorted_by >= number:
                self._sorted_by += 1 if comes else -1
            (self.endInsertColumns if comes else self.endRemoveColumns)()
        self._placed, self.columns, self._indexes = wanted, tuple(wanted.values()), {}
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)

    def repaint(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(self.blank_row, len(self.columns) - 1))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order is Qt.SortOrder.DescendingOrder
        self.held = False
        self._arrange(self.records)

    def set_filter(self, wanted: str) -> None:
        self._wanted, self.held = wanted.strip(), False
        self._arrange(self.records)

    def set_subset(self, subset: Subset) -> None:
        self.subset, self.held = subset, False
        self._arrange(self.records)

    def prepare_filter(self) -> bool:
        """Index one more column ahead of need; False once all are."""
        for number in self._searched():
            if number not in self._indexes:
                return bool(self._index(number).folded)
        return False

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.positions) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        added_elsewhere = self.spec.add is not None and index.row() == self.blank_row
        return _EDITABLE if self.editable(index.column()) and not added_elsewhere else _READ_ONLY

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        answer = self._answers.get(role)
        return answer(index.row(), index.column()) if answer and index.isValid() else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation is Qt.Orientation.Vertical:
            if role == Role.DisplayRole:
                return str(section + 1) if section < self.blank_row else "+"
            return _RIGHT if role == Role.TextAlignmentRole else None
        if role == Role.DisplayRole:
            return self.columns[section].title
        return _LEFT if role == Role.TextAlignmentRole else None

    def _arrange(self, records: tuple[Any, ...]) -> None:
        before, shown = self.records, self.positions
        became = np.arange(len(before))
        if records is not before:
            self.records, self._named = records, None
            if len(records) != len(before):
                became = followed(before, records)
        positions = self._held(became) if self.held else self._ordered()
        if np.array_equal(positions, shown) and len(records) == len(before):
            return
        # The slot past the end answers for GONE, which is -1.
        row_of = np.full(len(records) + 1, GONE)
        row_of[positions] = np.arange(len(positions))
        rows = np.append(row_of[became[shown]], len(positions))
        self.records = before
        self.moving.emit(rows)
        self.layoutAboutToBeChanged.emit()
        self.records, self.positions, self._named = records, positions, None
        old = self.persistentIndexList()
        new = [self.index(int(rows[index.row()]), index.column()) for index in old]
        self.changePersistentIndexList(old, new)
        self.layoutChanged.emit()
        self.moved.emit(rows)

    def _ordered(self) -> Rows:
        order = np.arange(len(self.records))
        if self._sorted_by >= 0:
            order = self._index(self._sorted_by).order(self._descending)
        if self.subset.keeps:
            order = order[np.asarray(self.subset.keeps(self.records), bool)[order]]
        if self._wanted:
            order = order[matching(list(map(self._index, self._searched())), self._wanted)[order]]
        return order

    def _held(self, became: Rows) -> Rows:
        stayed = became[self.positions]
        fresh = np.setdiff1d(np.arange(len(self.records)), became)
        positions = np.concatenate([stayed[stayed != GONE], fresh])
        return positions if self._sorted_by >= 0 else np.sort(positions)

    def _searched(self) -> list[int]:
        columns = enumerate(self.columns)
        return [n for n, c in columns if not (isinstance(c, Derived) and c.paint)]

    def _index(self, number: int) -> ColumnIndex:
        if number not in self._indexes:
            column = self.columns[number]
            if isinstance(column, Derived) and column.values:
                values = column.values(self.records)
            else:
                values = coded(list(map(self.getter(number), self.records)))
            self._indexes[number] = ColumnIndex(values, self.writer(number))
        return self._indexes[number]

    def getter(self, number: int) -> Callable[[Any], Any]:
        column = self.columns[number]
        return column.value if isinstance(column, Derived) else self.spec.edits.getter(column)

    def writer(self, number: int) -> Callable[[Any], str]:
        column = self.columns[number]
        if isinstance(column, Derived):
            return column.text
        return str if column.field == "name" else partial(column.show, clock=self._clock)

    def _index_flaws(self) -> None:
        self._flaws = {}
        numbers: dict[str, int] = {}
        for flaw in self.spec.flaws():
            # Stale flaws may be of records that have since moved.
            found = self.records[flaw.position : flaw.position + 1]
            if found and flaw.ref == (self.kind, found[0].name):
                name = flaw.column if flaw.call is None else ""
                if name not in numbers:
                    numbers[name] = self.column_named(name)
                self._flaws.setdefault((flaw.position, numbers[name]), []).append(flaw)

    def _flaws_at(self, row: int, number: int) -> list[Flaw]:
        return self._flaws.get((self.position(row), number), []) if self._flaws else []

    def is_tick(self, number: int) -> bool:
        column = self.editable(number)
        return column is not None and column.kind is CellKind.YES_NO

    def display(self, row: int, number: int) -> str:
        column = self.columns[number]
        if row == self.blank_row:
            return "" if number else f"New {self.kind}"
        if self.is_tick(number) or (isinstance(column, Derived) and column.paint):
            return ""
        return self.text(row, number)

    def _tooltip(self, row: int, number: int) -> str:
        if row == self.blank_row:
            how = "Double-click" if self.spec.add else "Type in this row"
            return f"{how} to add a {self.kind}."
        flaws = [nouns_once(f"{flaw.text} {flaw.remedy}") for flaw in self._flaws_at(row, number)]
        if not number and (alert := self._alert(row)):
            flaws.append(f"{self.text(row, number)}: {alert.text}")
        return tooltip("\n".join(flaws[:5]) or self.text(row, number))

    def _alert(self, row: int) -> Alert | None:
        return None if self.spec.stale() else self.spec.alert(self.record(row))

    def cell_icon(self, row: int, number: int) -> QIcon | None:
        column = self.columns[number]
        if self._flaws_at(row, number):
            return icon("warning", colours().bad)
        if isinstance(column, Derived):
            if column.badge and (value := self.value(row, number)) is not None:
                name, tone = column.badge(value)
                return icon(name, colours().muted if self.dimmed(number) else colours().tone(tone))
        elif self.spec.drag_type and not number and row < self.blank_row:
            if alert := self._alert(row):
                return icon(alert.icon, colours().tone(alert.tone))
            return icon("grip", colours().muted)
        return None

    def has_icons(self, number: int) -> bool:
        column = self.columns[number]
        own = column.badge if isinstance(column, Derived) else self.spec.drag_type and not number
        return bool(own) or any(flawed == number for _, flawed in self._flaws)

    def ink(self, row: int, number: int) -> QColor | None:
        column = self.columns[number]
        if row == self.blank_row:
            return QColor(colours().muted)
        if self.dimmed(number):
            return tint(colours().muted, 170)
        if isinstance(column, Derived) and column.badge:
            value = self.value(row, number)
            return None if value is None else QColor(colours().tone(column.badge(value)[1]))
        return None

    def paper(self, row: int, number: int) -> QColor | None:
        if self._flaws_at(row, number):
            return tint(colours().bad, 40)
        if row < self.blank_row and Ref(self.kind, self.record(row).name) in self._selection:
            return tint(colours().accent_soft, 130)
        return None if self.editable(number) else QColor(colours().stripe)

    def _tick(self, row: int, number: int) -> Qt.CheckState | None:
        if row == self.blank_row or not self.is_tick(number):
            return None
        return Qt.CheckState.Checked if self.value(row, number) else Qt.CheckState.Unchecked

    def is_numeric(self, number: int) -> bool:
        column = self.columns[number]
        return column.numeric if isinstance(column, Derived) else column.kind in _NUMBERS
