"""The dialog for everything about one train."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.document import Document
from railsched_gui.model.edits.scenario.trains import change_train
from railsched_gui.model.scenario import Train
from railsched_gui.model.scenario.schema import TRAIN_COLUMNS, TRAINS
from railsched_gui.model.scenario.validation import validate
from railsched_gui.views.kit.listing import Index
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.shell.edit_form import PendingEdit, complete_from
from railsched_gui.views.shell.record_form import RecordForm
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.trains.calls_model import COLUMNS, CallsModel
from railsched_gui.views.trains.forms import capacity_of, summary, timed_by

_STATION_COLUMN = list(COLUMNS).index("station")
_STATION_ROOM = 180


class _StationCells(QStyledItemDelegate):
    def __init__(self, names: list[str], parent: QWidget) -> None:
        super().__init__(parent)
        self._names = names

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = named(QLineEdit(parent), "Station")
        complete_from(editor, self._names)
        return editor


class TrainEditor(RecordForm):
    """A train may be left half-finished; the first thing wrong with it is shown."""

    def __init__(self, shell: Shell, train: Train) -> None:
        super().__init__(shell, "Train", TRAINS, train)
        self._unseen_complaint = False
        self.model = CallsModel(timed_by(self.scenario, train), train.calls, self)
        self.add_columns(
            TRAIN_COLUMNS,
            name="&Name",
            capacity="Ca&pacity (cars)",
            min_cars="&Minimum load (cars)|none",
            takes="&Takes only|everything; or car types and commodities, with ; between",
            refuses="&Refuses|nothing; or car types, commodities or hazardous",
            days="&Days|once; or daily, Mon-Fri, Mo We Fr, 135 or dates",
        )
        self.table = self._make_table()
        self.body.addWidget(self.table, 1)
        carry = named(QCheckBox("&Later calls move with a changed time"), "Later calls move")
        carry.setChecked(True)
        carry.toggled.connect(self._set_carry)
        self.body.addWidget(carry)
        self._new_call = named(QLineEdit(placeholderText="Another station"), "Station to add")
        complete_from(self._new_call, self.scenario.station_named)
        row = QHBoxLayout()
        self.body.addLayout(row)
        row.addWidget(self._new_call, 1)
        for text, add in (("&Add at End", self._append), ("&Insert Above Row", self._insert)):
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(add)
            row.addWidget(button)
        self.model.changed.connect(self.foretell)
        self.model.refused.connect(self._refuse_cell)
        rows = min(max(self.model.rowCount() + 2, 6), 13)
        height = 190 + self.fields.sizeHint().height()
        self.resize(700, height + rows * self.table.verticalHeader().defaultSectionSize())
        self._fit_columns()

    def show_hidden(self) -> None:
        super().show_hidden()
        self._fit_columns()

    def _fit_columns(self) -> None:
        for number, field in enumerate(COLUMNS):
            self.table.setColumnHidden(number, field in self.hidden)
        others = self.table.horizontalHeader().length() - self.table.columnWidth(_STATION_COLUMN)
        self.resize(max(self.width(), others + _STATION_ROOM), self.height())

    def point_to(self, call: int | None, column: str) -> None:
        """Put the keyboard on a field, named as in the trains file."""
        if field := self.typed.get("name" if column == "train" else column):
            field.setFocus()
            return
        row = self.model.rows.index(call) if call in self.model.rows else 0
        number = list(COLUMNS).index(column if column in COLUMNS else "depart")
        self.table.setCurrentIndex(self.model.index(row, number))
        self.table.setFocus()

    def step(self, document: Document) -> PendingEdit:
        train = self.filled()._replace(calls=self.model.calls)
        train = train._replace(capacity=capacity_of(self.typed["capacity"], train.calls))
        after = change_train(document, self.record.name, train)
        step = PendingEdit(f"Edit {self.record.name}", after, [Ref(Kind.TRAIN, train.name)])
        for flaw in validate(replace(self.scenario, trains=(train,), jobs=())).flaws:
            if flaw.ref.kind is Kind.TRAIN:
                note = f"{flaw.text} {flaw.remedy} Until then the train is left out of the plan."
                return step._replace(note=note, tone=Tone.WARNING)
        return step._replace(note=summary(self.scenario, train))

    def accept(self) -> None:
        """A cell that was refused by the very click on OK keeps the dialog open, to say so."""
        unseen, self._unseen_complaint = self._unseen_complaint, False
        if not unseen:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if entered and self._new_call.hasFocus() and self._new_call.text():
            self._append()
        elif not (entered and self.table.state() is QAbstractItemView.State.EditingState):
            super().keyPressEvent(event)

    def _make_table(self) -> QTableView:
        table = named(QTableView(), "Calls")
        table.setModel(self.model)
        table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        table.setTabKeyNavigation(False)
        table.setAlternatingRowColors(True)
        cells = _StationCells(list(self.scenario.station_named), table)
        table.setItemDelegateForColumn(_STATION_COLUMN, cells)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for number, field in enumerate(COLUMNS):
            title = self.model.headerData(number, Qt.Orientation.Horizontal)
            widest = "Day 00 00:00" if field in ("arrive", "depart") else title
            header.resizeSection(number, self.fontMetrics().horizontalAdvance(widest) + 20)
        header.setSectionResizeMode(_STATION_COLUMN, QHeaderView.ResizeMode.Stretch)
        return table

    def _set_carry(self, carry: bool) -> None:
        self.model.carry = carry

    def _complain(self, text: str) -> None:
        self.say(text, Tone.BAD)
        focus = self.focusWidget()
        self._unseen_complaint = isinstance(focus, QPushButton) and focus.isDefault()

    def _refuse_cell(self, why: str, index: Index, text: str) -> None:
        self._complain(why)
        # Qt closes the cell's editor after this returns.
        QTimer.singleShot(0, self, partial(self._retype, index.row(), index.column(), text))

    def _retype(self, row: int, column: int, text: str) -> None:
        """As in the tables, refused text stays in its cell, and Esc then gives up only that."""
        index = self.model.index(row, column)
        if self.focusWidget() is self.table and self.table.currentIndex() == index:
            self.table.edit(index)
            if isinstance(editor := self.table.indexWidget(index), QLineEdit):
                editor.setText(text)
                editor.selectAll()

    def _append(self) -> None:
        self._add_call(self.model.rowCount())

    def _insert(self) -> None:
        self._add_call(max(0, self.table.currentIndex().row()))

    def _add_call(self, row: int) -> None:
        self._new_call.setFocus()
        if not self._new_call.text().strip():
            self.say("Type the station to call at.", Tone.WARNING)
            return
        try:
            row = self.model.insert(row, self._new_call.text())
        except BadText as bad:
            self._complain(f"{bad.text} {bad.remedy}")
        else:
            self._new_call.clear()
            self.table.setCurrentIndex(self.model.index(row, _STATION_COLUMN))
