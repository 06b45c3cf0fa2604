"""Installs How Many Trains in the Plan menu."""

from functools import cached_property

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog

from railsched_gui.controller.fleet import FleetSizer
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.shell.watching import open_beside_map


class FleetSizing(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self.sizer = shell, FleetSizer(shell.controller)
        text = "&How Many Trains…"
        shell.add_action("Plan/analysis", text, self._open, "Ctrl+Shift+M", workspace=DISPATCH)

    @cached_property
    def dialog(self) -> QDialog:
        from railsched_gui.views.fleet.dialog import HowManyTrains

        return HowManyTrains(self.sizer, self._shell.banner, self._shell.window)

    def _open(self) -> None:
        open_beside_map(self.dialog, self._shell.window)
