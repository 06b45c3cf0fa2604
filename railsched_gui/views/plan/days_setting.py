"""How many days are planned. It is out of sight until a train or a job repeats."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout, QSpinBox, QWidget

from railsched_gui.model.base import limits
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.week import with_horizon
from railsched_gui.model.scenario.week import horizon_of
from railsched_gui.views.kit.form import Form
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.shell.shell import DISPATCH, Shell

_ABOUT = (
    "How many days trains and jobs repeat for. With 0, or Auto, jobs repeat for a week, and trains "
    "until two days past the last ready or due time."
)


class DaysSetting(QWidget):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell, self._session = shell, shell.controller.session
        self.box = named(QSpinBox(minimum=0, maximum=limits.MAX_DAYS), "Days")
        self.box.setSpecialValueText("Auto")
        self.box.setKeyboardTracking(False)
        self.box.valueChanged.connect(self._set)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(plain_label("Days", "muted"))
        row.addWidget(self.box)
        self._entry = shell.add_action("Plan/settings", "&Days to Plan…", self._ask)
        self._session.changed.connect(self._show)
        shell.workspace_changed.connect(self._show)
        self._show()

    def _set(self, days: int) -> None:
        if days != (self._session.scenario.horizon or 0):
            name = f"Plan {count(days, 'day')}" if days else "Plan the usual days"
            self._session.edit(name, partial(with_horizon, days=days or None))
            self._show()

    def _ask(self) -> None:
        form = Form(self._shell.window, "Days to Plan", _ABOUT)
        days = form.add_number("&Days", self.box.value(), 0, limits.MAX_DAYS)
        days.setSpecialValueText("Auto")

        def submit() -> None:
            with_horizon(self._session.document, days.value() or None)
            self._set(days.value())

        form.ask("Plan", submit, days)

    def _show(self) -> None:
        scenario = self._session.scenario
        self.setVisible(scenario.repeats)
        self._entry.setVisible(scenario.repeats and self._shell.workspace.name == DISPATCH)
        with QSignalBlocker(self.box):
            self.box.setValue(scenario.horizon or 0)
        if scenario.repeats:
            trains, jobs = (count(days, "day") for days in horizon_of(scenario))
            self.box.setToolTip(f"Trains repeat for {trains}, and jobs for {jobs}. 0 is Auto.")
