"""Gives day 1 a date, or takes it away."""

from datetime import date

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDateEdit, QDialog, QVBoxLayout, QWidget

from railsched_gui.model.base import limits
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import dialog_buttons, named


class DateField(QDateEdit):
    def __init__(self, name: str) -> None:
        super().__init__(QDate.currentDate())
        self.setAccessibleName(name)
        self.setCalendarPopup(True)
        self.setDisplayFormat("yyyy-MM-dd")
        self.setKeyboardTracking(False)
        self.setDateRange(QDate(limits.FIRST_YEAR, 1, 1), QDate(limits.LAST_YEAR, 12, 31))

    @property
    def day(self) -> date:
        shown = self.date()
        return date(shown.year(), shown.month(), shown.day())

    def show_day(self, day: date) -> None:
        """Without signalling a change."""
        with QSignalBlocker(self):
            self.setDate(QDate(day.year, day.month, day.day))


class StartDateDialog(QDialog):
    def __init__(self, parent: QWidget, start_date: date | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Start Date")
        self.dated = named(QCheckBox("&Show dates, with day 1 on"), "Show dates")
        self.dated.setChecked(True)
        self.field = DateField("Start date")
        self.dated.toggled.connect(self.field.setEnabled)
        if start_date:
            self.field.show_day(start_date)
        about = plain_label("Every train and job keeps its day number and time of day.", "muted")
        layout = QVBoxLayout(self)
        for widget in (self.dated, self.field, about, dialog_buttons(self)):
            layout.addWidget(widget)

    @property
    def start_date(self) -> date | None:
        return self.field.day if self.dated.isChecked() else None
