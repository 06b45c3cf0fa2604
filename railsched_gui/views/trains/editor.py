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
from railsched_gui.model.base import limits
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.document import Document
from railsched_gui.model.edits.scenario.trains import change_train
from railsched_gui.model.scenario import Train
from railsched_gui.model.scenario.schema import TRAINS
from railsched_gui.model.scenario.validation import validate
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.shell.edit_form import EditForm, PendingEdit, complete_from
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.trains.calls_model import COLUMNS, CallsModel, Index
from railsched_gui.views.trains.forms import CAPACITY, NAME, summary, within

_STATION_COLUMN = list(COLUMNS).index("station")


class _StationCells(QStyledItemDelegate):
    def __init__(self, names: list[str], parent: QWidget) -> None:
        super().__init__(parent)
        self._names = names

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = named(QLineEdit(parent), "Station")
        complete_from(editor, self._names)
        return editor


class TrainEditor(EditForm):
    """A train may be left half-finished; the first thing wrong with it is shown."""

    def __init__(self, shell: Shell, train: Train) -> None:
        super().__init__(shell, "Train")
        self._train = train
        self._unseen_complaint = False
        self.model = CallsModel(self.scenario, train.calls, self)
        self._name = self.add_field("&Name", NAME, train.name)
        self._capacity = self.add_field("Ca&pacity (cars)", CAPACITY, train.capacity)
        self._least = self.add_field(
            "&Minimum load (cars)", TRAINS.column("min_cars"), train.min_cars, "none"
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
        self.resize(700, 290 + rows * self.table.verticalHeader().defaultSectionSize())

    def point_to(self, call: int | None, column: str) -> None:
        """Put the keyboard on a field, named as in the trains file."""
        fields = {"train": self._name, "capacity": self._capacity, "min_cars": self._least}
        if column in fields:
            fields[column].setFocus()
            return
        row = self.model.rows.index(call) if call in self.model.rows else 0
        number = list(COLUMNS).index(column if column in COLUMNS else "depart")
        self.table.setCurrentIndex(self.model.index(row, number))
        self.table.setFocus()

    def step(self, document: Document) -> PendingEdit:
        name, capacity = self._name.value(), int(within(self._capacity, 0, limits.MAX_CARS))
        train = Train(" ".join(name.split()), capacity, self.model.calls, self._least.value())
        after = change_train(document, self._train.name, train)
        step = PendingEdit(f"Edit {self._train.name}", after, [Ref(Kind.TRAIN, train.name)])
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
        for number, (field, title) in enumerate(COLUMNS.items()):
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
