"""The menu entries for one run of a train, or one occurrence of a job."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario.week import pattern, records_named, run_named
from railsched_gui.views.kit.text import without_mnemonic
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.trains.day_by_day import DayByDay, change_alone, restore_run, skip_run


class RunActions(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller = shell, shell.controller
        self._entry = shell.add_action("Edit/trains", "Day by Da&y…", self._open_selected)
        shell.context_menu_opening.connect(self._fill_menu)
        shell.workspace_changed.connect(self._enable)
        self._controller.selection.changed.connect(self._enable)
        self._controller.session.changed.connect(self._enable)
        self._enable()

    def _repeating(self, ref: Ref | None) -> Ref | None:
        """The train or job that repeats, given itself or any of its runs."""
        scenario = self._controller.session.scenario
        if ref is None or ref.kind not in (Kind.TRAIN, Kind.JOB) or not scenario.repeats:
            return None
        if run := run_named(scenario, *ref):
            return Ref(ref.kind, run.of)
        record = records_named(scenario, ref.kind).get(ref.name)
        return ref if record and pattern(record) else None

    def _enable(self) -> None:
        here = self._shell.workspace.name == DISPATCH
        self._entry.setVisible(here and self._controller.session.scenario.repeats)
        self._entry.setEnabled(self._repeating(self._controller.selection.current) is not None)

    def _open_selected(self) -> None:
        if ref := self._repeating(self._controller.selection.current):
            DayByDay(self._shell, ref).open()

    def _fill_menu(self, menu: QMenu, place: Place) -> None:
        whole, shell, scenario = (
            self._repeating(place.ref),
            self._shell,
            self._controller.session.scenario,
        )
        if whole is None or place.ref is None:
            return
        name = without_mnemonic(place.ref.name)
        if place.ref != whole and place.ref.name in records_named(scenario, whole.kind):
            menu.addAction(f"Make {name} as Usual", partial(restore_run, shell, place.ref))
        elif place.ref != whole:
            menu.addAction(f"Change Only {name}…", partial(change_alone, shell, place.ref))
            menu.addAction(f"Skip {name}", partial(skip_run, shell, place.ref))
        menu.addAction("Day by Day…", lambda: DayByDay(shell, whole).open())
        menu.addSeparator()
