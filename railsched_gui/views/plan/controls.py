"""The aim, transfers and method, and the other settings of the search."""

from collections.abc import Mapping
from enum import StrEnum
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QWidget, QWidgetAction

from railsched_gui.model.settings import METHOD_LABELS, OBJECTIVE_LABELS, TRANSFERS_LABELS
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import Choice
from railsched_gui.views.plan.days_setting import DaysSetting
from railsched_gui.views.shell.shell import DISPATCH, Shell

_SETTINGS: dict[str, tuple[str, Mapping[Any, str]]] = {
    "objective": ("Aim", OBJECTIVE_LABELS),
    "transfers": ("Transfers", TRANSFERS_LABELS),
    "method": ("Method", METHOD_LABELS),
}
_LONGEST_SEARCH = 3600


class PlanControls(QObject):
    """The aim, transfers and method, on the toolbar and in the Plan menu."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller = shell, shell.controller
        self.choices: dict[str, Choice[StrEnum]] = {}
        self._entries: dict[tuple[str, StrEnum], QAction] = {}
        bar = QWidget(accessibleName="Planning settings")
        row = QHBoxLayout(bar)
        row.setContentsMargins(2, 0, 2, 0)
        for field, (title, labels) in _SETTINGS.items():
            self.choices[field] = Choice(title, labels, partial(self._set, field, title))
            row.addWidget(plain_label(title, "muted"))
            row.addWidget(self.choices[field])
            row.addSpacing(4)
            self._add_submenu(field, title, labels)
        self.days = DaysSetting(shell)
        row.addWidget(self.days)
        holder = QWidgetAction(self)
        holder.setDefaultWidget(bar)
        shell.add_tool("settings", holder)
        shell.bind(holder, DISPATCH)
        planner, add = self._controller.planner, partial(shell.add_action, workspace=DISPATCH)
        add("Plan/settings", "&First Trains Only…", self._ask_first)
        add("Plan/settings", "Time &Limit…", self._ask_time_limit)
        self._stop = add("Plan/search", "&Stop Searching", planner.stop, "Ctrl+.", "stop")
        add("Plan/search", "Search A&gain", planner.replan, "F5")
        planner.state_changed.connect(self._show)
        self._controller.session.changed.connect(self._show)
        self._show()

    def _add_submenu(self, field: str, title: str, labels: Mapping[StrEnum, str]) -> None:
        place, group = f"Plan/settings/&{title}", QActionGroup(self)
        for value, label in labels.items():
            action = self._shell.add_action(place, label, partial(self._set, field, title, value))
            action.setCheckable(True)
            self._entries[field, value] = group.addAction(action)
        self._shell.bind(self._shell.menus.submenu(place).menuAction(), DISPATCH)

    def _set(self, field: str, title: str, value: Any) -> None:
        settings = self._controller.session.document.settings._replace(**{field: value})
        self._controller.change_settings(f"Change {title.lower()}", settings)
        self._show()

    def _show(self) -> None:
        settings = self._controller.session.document.settings
        for field, choice in self.choices.items():
            choice.show_value(getattr(settings, field))
            self._entries[field, getattr(settings, field)].setChecked(True)
        self._stop.setEnabled(self._controller.planner.busy)

    def _ask_first(self) -> None:
        document = self._controller.session.document
        prompt = "Plan with this many trains, in order of departure (0 for all):"
        first, most = document.settings.first or 0, len(document.planned.trains)
        first, given = QInputDialog.getInt(
            self._shell.window, "First Trains", prompt, first, 0, most
        )
        if given:
            self._set("first", "trains planned", first or None)

    def _ask_time_limit(self) -> None:
        seconds = round(self._controller.session.document.settings.time_limit)
        seconds, given = QInputDialog.getInt(
            self._shell.window, "Time Limit", "Seconds to search:", seconds, 1, _LONGEST_SEARCH
        )
        if given:
            self._set("time_limit", "time limit", float(seconds))
