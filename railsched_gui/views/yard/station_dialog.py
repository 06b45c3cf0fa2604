"""Asks which station's pick-ups become tasks, and how long a car takes."""

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from railsched_gui.model.times import DAY
from railsched_gui.model.wording import count
from railsched_gui.model.work.limits import MAX_YARD_CREWS
from railsched_gui.model.work.station_tasks import Handling
from railsched_gui.views.text import plain_label

_FIELDS = (
    ("Minutes in a &period", DAY),
    ("Minutes of work for a &car", DAY),
    ("&Most crews on one task", MAX_YARD_CREWS),
)


class StationDialog(QDialog):
    def __init__(self, parent: QWidget, stations: list[str], chosen: str, replaced: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Tasks from a Station’s Plan")
        about = "Each job picked up there becomes a task, due when its train leaves."
        if replaced:
            about += f" This replaces the present {count(replaced, 'task')}."
        self.station = QComboBox()
        self.station.setAccessibleName("Station")
        self.station.addItems(stations)
        self.station.setCurrentText(chosen)
        form = QFormLayout(self)
        form.addRow(plain_label(about, "muted", wrap=True))
        form.addRow("&Station", self.station)
        self._numbers = []
        for (title, most), value in zip(_FIELDS, Handling(), strict=True):
            box = QSpinBox(minimum=1, maximum=most, value=value)
            box.setAccessibleName(title.replace("&", ""))
            form.addRow(title, box)
            self._numbers.append(box)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Make tasks", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)

    def handling(self) -> Handling:
        return Handling(*(box.value() for box in self._numbers))
