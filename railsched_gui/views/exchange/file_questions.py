"""What a file leaves open, asked above its preview. Each is shown once the file raises it."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QHBoxLayout, QSpinBox, QWidget

from railsched_gui.controller.exchange.importer import TableImport
from railsched_gui.files.table_import import Preview
from railsched_gui.model.base import limits
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import Fault
from railsched_gui.views.exchange.start_date import DateField
from railsched_gui.views.kit.focus import type_over
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import Choice, named

DATE_ORDERS = {
    DateOrder.DAY_FIRST: "Day first: 06/04 is 6 April",
    DateOrder.MONTH_FIRST: "Month first: 06/04 is June 4",
}
_ENCODINGS = {
    None: "As guessed",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "cp936": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "DOS Western",
    "mac_roman": "Mac Western",
}
_MOST_LOAD = 1_000_000
_DECIMALS = {None: "Choose…", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}


def labelled(text: str, control: QWidget) -> QWidget:
    holder, label = QWidget(), plain_label(text)
    label.setBuddy(control)
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 10, 0)
    layout.addWidget(label)
    layout.addWidget(control)
    return holder


class FileQuestions(QWidget):
    def __init__(self, job: TableImport, has_start_date: bool) -> None:
        super().__init__()
        self._job, self._has_start_date = job, has_start_date
        revise = job.revise_options
        orders = dict([(None, "Choose…"), *DATE_ORDERS.items()])
        self._order = Choice("Date order", orders, lambda chosen: revise(date_order=chosen))
        self._mark = Choice("Decimal mark", _DECIMALS, lambda chosen: revise(decimal_mark=chosen))
        encoding = Choice("Encoding", _ENCODINGS, lambda chosen: revise(encoding=chosen))
        self._capacity = named(QSpinBox(maximum=limits.MAX_CARS), "Capacity")
        self._capacity.setSpecialValueText(" ")
        self._capacity.valueChanged.connect(lambda cars: revise(capacity=cars or None))
        self._load = named(QDoubleSpinBox(maximum=_MOST_LOAD, decimals=1), "Load of one car")
        self._load.setSpecialValueText(" ")
        self._load.setToolTip("How much one car holds, in the unit of the quantity")
        self._load.valueChanged.connect(lambda load: revise(car_load=load or None))
        self._numbers = {"--capacity": self._capacity, "--car-load": self._load}
        # A remark's advice on a flag tells that the question is open.
        self._by_flag = {
            "--date-order": labelled("&Dates", self._order),
            "--decimal-mark": labelled("Deci&mals", self._mark),
            "--encoding": labelled("&Letters", encoding),
            "--capacity": labelled("&Cars per train", self._capacity),
            "--car-load": labelled("Load of one &car", self._load),
        }
        self._start = DateField("Start date")
        self._start.dateChanged.connect(lambda: revise(start_date=self._start.day))
        self._start_field = labelled("Day &1 is", self._start)
        self._hidden = named(QCheckBox(), "Leave out hidden rows")
        self._hidden.clicked.connect(lambda skip: job.revise(skip_hidden=skip))
        self._network = named(QCheckBox(), "Make what is missing")
        self._network.clicked.connect(lambda extend: job.revise(extend_network=extend))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for field in (*self._by_flag.values(), self._start_field, self._hidden, self._network):
            layout.addWidget(field)
            field.hide()
        layout.addStretch()

    def ask(self, preview: Preview | None, remarks: Sequence[Fault]) -> None:
        options = preview.options if preview else self._job.request.options
        answered = (
            options.date_order,
            options.decimal_mark,
            options.encoding,
            options.capacity,
            options.car_load,
        )
        for (flag, field), answer in zip(self._by_flag.items(), answered, strict=True):
            if answer or any(flag in remark.remedy for remark in remarks):
                first_time = field.isHidden()
                field.show()
                if first_time and flag in self._numbers and not answer:
                    type_over(self._numbers[flag])
        self._order.show_value(options.date_order)
        self._mark.show_value(options.decimal_mark)
        if options.capacity and options.capacity != self._capacity.value():
            with QSignalBlocker(self._capacity):
                self._capacity.setValue(options.capacity)
        if options.car_load and options.car_load != self._load.value():
            with QSignalBlocker(self._load):
                self._load.setValue(options.car_load)
        dated = preview.start_date if preview and not self._has_start_date else None
        self._start_field.setVisible(dated is not None)
        if dated:
            self._start.show_day(dated)
        self._hidden.setVisible(bool(preview and preview.hidden_rows))
        self._network.setVisible(bool(preview and preview.extends_network is not None))
        if preview:
            self._hidden.setText(f"Leave &out {count(preview.hidden_rows, 'hidden row')}")
            track = " and track" if preview.table == "trains" else ""
            self._network.setText(f"M&ake the missing stations{track}")
            self._network.setChecked(bool(preview.extends_network))
