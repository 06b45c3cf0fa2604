"""The service record: the share of the delivered cars that were on time."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.operations.next_day import DayCloser
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import InputError
from railsched_gui.model.operations.service_record import ServiceDay, Share, by_customer, by_day
from railsched_gui.views.kit.questions import choose_target
from railsched_gui.views.kit.text import plain_label, set_tone
from railsched_gui.views.kit.widgets import Pane
from railsched_gui.views.operations.next_day.share_plot import SharePlot, share_text

_ABOUT = "A car counts on the day it arrives, so cars that are still on their way are not here."
_FILES = ["CSV files (*.csv)", "Excel workbooks (*.xlsx)"]


class RecordDialog(QDialog):
    def __init__(self, parent: QWidget, record: Sequence[ServiceDay], closer: DayCloser) -> None:
        super().__init__(parent)
        self.setWindowTitle("Service Record")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._closer = closer
        total = Share("", sum(day.cars for day in record), sum(day.on_time for day in record))
        self.total = plain_label(
            f"{count(len(record), 'day')} closed: {share_text(total)}", "heading"
        )
        self.about = plain_label(_ABOUT, "muted", wrap=True)
        self.days = SharePlot("Share on time by day", by_day(record), from_the_end=True)
        self.customers = SharePlot("Share on time by customer", self._customers(record))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        export = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.ActionRole)
        export.clicked.connect(self._export)
        layout = QVBoxLayout(self)
        layout.addWidget(self.total)
        layout.addWidget(self.about)
        layout.addWidget(Pane("On time by day", self.days), 1)
        if self.customers.shares:
            layout.addWidget(Pane("On time by customer, the largest first", self.customers), 1)
        else:
            self.customers.setParent(self)
            self.customers.hide()
        layout.addWidget(buttons)
        self.resize(760, 560 if self.customers.shares else 340)

    def _customers(self, record: Sequence[ServiceDay]) -> list[Share]:
        """Empty unless some job named its customer."""
        try:
            shares = by_customer(record)
        except InputError as error:
            self.about.setText(str(error))
            set_tone(self.about, Tone.BAD)
            return []
        named = [share._replace(name=share.name or "No customer") for share in shares]
        return named if any(share.name for share in shares) else []

    def _export(self) -> None:
        if path := choose_target(self, "Export the service record", "service-record", _FILES):
            self._closer.export_record(path)
            self.accept()
