"""The shifts as a small table: so many crews, from when, to when."""

from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from railsched_gui.controller.work import YardWork
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.edits.tasks import set_shifts
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.work.clock_times.conversion import names_moments
from railsched_gui.model.work.clock_times.shifts import duties_of, parse_duty, pool_of
from railsched_gui.model.work.clock_times.typed import is_clock_time
from railsched_gui.model.work.curves import Pool
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.views.kit.form import Form
from railsched_gui.views.kit.widgets import OK, named

_ABOUT = (
    "A row for each shift, such as 3 crews from {} to {}. Where shifts overlap, their crews add "
    "up. Without an end, the crews stay until the work is done. Clear a row to remove it."
)


class ShiftsDialog(Form):
    def __init__(self, parent: QWidget, work: YardWork) -> None:
        yard = work.session.document.yard
        in_periods = not yard.period_min and any(map(names_moments, yard.tasks))
        example = ("period 0", "8") if in_periods else ("06:00", "14:00")
        super().__init__(parent, "Shifts", _ABOUT.format(*example))
        self._session, scale, duties = work.session, Timescale.of(yard), duties_of(yard.pool)
        self.table = named(QTableWidget(len(duties) + 1, 3), "Shifts")
        self.table.setHorizontalHeaderLabels(["Crews", "From", "To"])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        for row, (crews, start, end) in enumerate(duties):
            texts = str(crews), scale.moment(start), "" if end is None else scale.moment(end)
            for column, text in enumerate(texts if start or end else texts[:1]):
                self.table.setItem(row, column, QTableWidgetItem(text))
        self.table.setCurrentCell(0, 0)
        self.table.itemChanged.connect(self._keep_a_blank_row)
        self.body.addWidget(self.table)
        self.table.setFocus()
        self.resize(460, 340)

    def submit(self) -> bool:
        # Taking the focus enters a cell that is still being typed into.
        self.buttons.button(OK).setFocus()
        self.table.setFocus()
        rows = list(map(self._texts, range(self.table.rowCount())))
        by_clock = any(is_clock_time(text) for row in rows for text in row[1:])
        changed = set_shifts(self._session.document, by_clock, self._pool)
        return self._session.edit("Change shifts", lambda _: changed)

    def _texts(self, row: int) -> tuple[str, str, str]:
        items = (self.table.item(row, column) for column in range(3))
        crews, start, end = (item.text().strip() if item else "" for item in items)
        return crews, start, end

    def _pool(self, scale: Timescale) -> Pool:
        duties = []
        for row in range(self.table.rowCount()):
            if any(texts := self._texts(row)):
                try:
                    if not texts[0]:
                        raise BadText("The number of crews is missing.", "Fill it in.")
                    duties.append(parse_duty(*texts, scale))
                except BadText as bad:
                    raise EditRefused(f"Row {row + 1}: {bad}") from None
        return pool_of(duties)

    def _keep_a_blank_row(self) -> None:
        if any(self._texts(self.table.rowCount() - 1)):
            self.table.insertRow(self.table.rowCount())
