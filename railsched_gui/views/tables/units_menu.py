"""The menu that switches a document between metric and American units."""

from functools import partial

from PySide6.QtCore import QObject

from railsched_gui.model.base.units import AMERICAN, METRIC, Units
from railsched_gui.model.edits.merging import with_units
from railsched_gui.views.shell.shell import Shell

_SYSTEMS = {METRIC: "&Metric (km, m, t)", AMERICAN: "&American (miles, ft, tons)"}


class UnitsMenu(QObject):
    """Neither entry is ticked for a document that was typed in a mixture of the two."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._session = shell.controller.session
        self._actions = {
            units: shell.add_action("Edit/tools/Un&its", text, partial(self._choose, units))
            for units, text in _SYSTEMS.items()
        }
        for action in self._actions.values():
            action.setCheckable(True)
        self._session.changed.connect(self._tick)
        self._tick()

    def _choose(self, units: Units) -> None:
        self._session.edit("Change the units", lambda document: with_units(document, units))
        self._tick()

    def _tick(self) -> None:
        for units, action in self._actions.items():
            action.setChecked(units == self._session.scenario.units)
