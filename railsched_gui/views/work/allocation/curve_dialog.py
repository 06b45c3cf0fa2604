"""A curve as a small table beside its plot, with ready shapes and the typed form."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.work.allocation.curve_forms import CurveForm, Steps
from railsched_gui.model.work.curves import number_text
from railsched_gui.views.kit.text import plain_label, set_tone
from railsched_gui.views.kit.widgets import OK, dialog_buttons, named
from railsched_gui.views.work.allocation.curve_plot import CurvePlot


class CurveDialog(QDialog):
    """`check` raises `EditRefused` for a curve that the document would not take."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        form: CurveForm,
        curve: Steps,
        span: int,
        check: Callable[[Any], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._form, self._check, self.curve = form, check, curve
        self.table = named(QTableWidget(0, 2), "Points of the curve")
        self.table.setHorizontalHeaderLabels([form.across, form.up])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 36)
        self.plot = CurvePlot(form, span)
        self.typed = named(QLineEdit(), "Typed form")
        self.complaint = plain_label(wrap=True)
        self.complaint.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        set_tone(self.complaint, Tone.BAD)
        buttons = dialog_buttons(self)
        self._confirm = buttons.button(OK)
        self._arrange(buttons)
        self.table.itemChanged.connect(self._read_table)
        self.typed.textEdited.connect(self._read_typed)
        self._show(curve)
        self.table.setFocus()
        self.resize(720, 460)

    def accept(self) -> None:
        # Taking the focus enters a cell that is still being typed into.
        self._confirm.setFocus()
        if self._confirm.isEnabled():
            super().accept()

    def _arrange(self, buttons: QWidget) -> None:
        shapes, middle, foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        shapes.addWidget(plain_label("Shape", "muted"))
        for name, shape in self._form.shapes.items():
            button = QPushButton(name, autoDefault=False)
            button.clicked.connect(lambda _, shape=shape: self._show(shape(self.curve)))
            shapes.addWidget(button)
        shapes.addStretch()
        middle.addWidget(self.table)
        middle.addWidget(self.plot, 1)
        remove = QPushButton("&Remove row", autoDefault=False)
        remove.clicked.connect(self._remove_rows)
        foot.addWidget(remove)
        foot.addSpacing(12)
        foot.addWidget(plain_label("Or type it", "muted"))
        foot.addWidget(self.typed, 1)
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain_label(f"{self._form.about} Each row holds until the next.", wrap=True)
        )
        for row, stretch in ((shapes, 0), (middle, 1), (foot, 0)):
            layout.addLayout(row, stretch)
        layout.addWidget(self.complaint)
        layout.addWidget(buttons)

    def _show(self, steps: Steps) -> None:
        self._fill_table(steps)
        self.typed.setText(self._form.text(steps))
        self._take(lambda: self._form.curve(steps))

    def _fill_table(self, steps: Steps) -> None:
        with QSignalBlocker(self.table):
            self.table.setRowCount(0)
            self.table.setRowCount(len(steps) + 1)
            for row, (at, value) in enumerate(steps):
                for column, text in enumerate((self._form.label(at), number_text(value))):
                    self.table.setItem(row, column, QTableWidgetItem(text))
        self.table.setCurrentCell(0, 1 if steps else 0)

    def _texts(self, row: int) -> list[str]:
        items = (self.table.item(row, column) for column in (0, 1))
        return [item.text().strip() if item else "" for item in items]

    def _read_table(self) -> None:
        if any(self._texts(self.table.rowCount() - 1)):
            self.table.insertRow(self.table.rowCount())
        if self._take(self._curve_in_table):
            self.typed.setText(self._form.text(self.curve))

    def _curve_in_table(self) -> Any:
        steps, form = [], self._form
        for row in range(self.table.rowCount()):
            at, value = self._texts(row)
            if bool(at) != bool(value):
                raise BadText(f"Row {row + 1} is half filled.", "Fill it in, or remove it.")
            try:
                steps += [(form.parse_at(at), form.parse_value(value))] if at else []
            except BadText as bad:
                raise BadText(f"Row {row + 1}: {bad.text}", bad.remedy) from None
        return form.curve(sorted(steps))

    def _read_typed(self, text: str) -> None:
        if self._take(lambda: self._form.parse(text)):
            self._fill_table(self.curve)

    def _remove_rows(self) -> None:
        rows = {index.row() for index in self.table.selectedIndexes()}
        for row in sorted(rows - {self.table.rowCount() - 1}, reverse=True):
            self.table.removeRow(row)
        self._read_table()

    def _take(self, read: Callable[[], Any]) -> bool:
        """Plot the curve if it is sound; otherwise say what is wrong."""
        complaint = ""
        try:
            curve = read()
            self._check(curve)
            self.curve = curve
            self.plot.show_steps(curve)
        except BadText as bad:
            complaint = f"{bad.text} {bad.remedy}"
        except EditRefused as refusal:
            complaint = str(refusal)
        self.complaint.setText(complaint)
        self._confirm.setEnabled(not complaint)
        return not complaint


def ask_curve(dialog: CurveDialog) -> Any:
    """The curve that was confirmed, or None."""
    curve = dialog.curve if dialog.exec() else None
    dialog.deleteLater()
    return curve
