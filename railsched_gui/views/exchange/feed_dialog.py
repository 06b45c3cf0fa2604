"""The GTFS dialog: a date, days, routes and a capacity, with what they give."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.exchange.importer import FeedImport
from railsched_gui.files.gtfs.importer import Choices
from railsched_gui.files.gtfs.services import FeedRoute
from railsched_gui.model.base import limits
from railsched_gui.model.base.wording import count, listing
from railsched_gui.views.exchange.remarks import Remarks
from railsched_gui.views.exchange.start_date import DateField
from railsched_gui.views.kit.focus import type_over
from railsched_gui.views.kit.text import ElidedLabel, plain_label, set_tone
from railsched_gui.views.kit.widgets import OK, dialog_buttons

_USUAL_CAPACITY = 20
_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


class FeedDialog(QDialog):
    def __init__(self, parent: QWidget, job: FeedImport) -> None:
        super().__init__(parent)
        self.job = job
        self._routes: list[FeedRoute] | None = None
        self.setWindowTitle(f"Import GTFS feed {job.path.name}")
        self.date = DateField("Service date")
        self.days = QSpinBox(minimum=1, maximum=limits.MAX_DAYS)
        self.days.setAccessibleName("Days")
        self.capacity = QSpinBox(minimum=1, maximum=limits.MAX_CARS, suffix=" cars")
        self.capacity.setValue(_USUAL_CAPACITY)
        self.capacity.setAccessibleName("Capacity")
        self.route_list = QListWidget()
        self.route_list.setAccessibleName("Routes")
        self.route_list.setUniformItemSizes(True)
        self.remarks, self.summary = Remarks(), ElidedLabel()
        # Ticking many routes at once makes one preview.
        self._pause = QTimer(self, singleShot=True, interval=0)
        self._pause.timeout.connect(self._preview)
        self.date.dateChanged.connect(self._preview_soon)
        self.days.valueChanged.connect(self._preview_soon)
        self.route_list.itemChanged.connect(self._preview_soon)
        buttons = dialog_buttons(self, "Import")
        self.confirm = buttons.button(OK)
        self._arrange(buttons)
        self.resize(700, 560)
        job.changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        type_over(self.capacity)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        top, picks, foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for row, text, field in (
            (top, "Service &date", self.date),
            (top, "Da&ys", self.days),
            (top, "Each &train takes", self.capacity),
            (picks, "&Routes", self.route_list),
        ):
            label = plain_label(text)
            label.setBuddy(field)
            row.addWidget(label)
            if row is top:
                row.addWidget(field)
                row.addSpacing(14)
        top.addStretch()
        picks.addStretch()
        for text, rails, others in (
            ("On rails", True, False),
            ("All", True, True),
            ("None", False, False),
        ):
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(lambda _, rails=rails, others=others: self._tick(rails, others))
            picks.addWidget(button)
        foot.addWidget(self.summary, 1)
        foot.addWidget(buttons)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addLayout(picks)
        layout.addWidget(self.route_list, 1)
        layout.addWidget(plain_label("What was rounded or left out"))
        layout.addWidget(self.remarks, 1)
        layout.addLayout(foot)

    def _offer(self, choices: Choices) -> None:
        self._routes = sorted(choices.routes, key=lambda route: (not route.on_rails, route.name))
        for route in self._routes:
            item = QListWidgetItem(f"{route.name}  ({route.mode})")
            item.setCheckState(_TICKS[route.on_rails])
            self.route_list.addItem(item)
        if choices.date:
            self.date.show_day(choices.date)
        self._pause.start()

    def _tick(self, on_rails: bool, others: bool) -> None:
        for row, route in enumerate(self._routes or ()):
            self.route_list.item(row).setCheckState(_TICKS[on_rails if route.on_rails else others])

    def _preview_soon(self) -> None:
        self.confirm.setEnabled(False)
        self._pause.start()

    def _preview(self) -> None:
        ticked = [
            route.id
            for row, route in enumerate(self._routes or ())
            if self.route_list.item(row).checkState() is Qt.CheckState.Checked
        ]
        self.job.preview(self.date.day, ticked, self.days.value())

    def _refresh(self) -> None:
        job = self.job
        if job.choices and self._routes is None:
            self._offer(job.choices)
        busy = job.busy or self._pause.isActive()
        self.date.setEnabled(job.choices is not None)
        self.confirm.setEnabled(not busy and job.imported is not None)
        text, tone = "Reading…", Tone.PLAIN
        if not busy and job.imported:
            scenario = job.imported.scenario
            sizes = {
                "train": scenario.trains,
                "station": scenario.stations,
                "track": scenario.tracks,
            }
            text = f"A new document with {listing([count(len(r), n) for n, r in sizes.items()])}."
        elif not busy:
            text, tone = "Nothing can be imported.", Tone.BAD
        if not busy:
            self.remarks.show_remarks(job.faults, job.imported.notes if job.imported else ())
        self.summary.setText(text)
        set_tone(self.summary, tone)
