"""Installs Resolve Conflicts in the Plan menu, for documents that have single track."""

from functools import cached_property

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.single_track import Resolver
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.single_track.sections import has_single_track
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.shell.watching import open_beside_map


class SingleTrack(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self.resolver = shell, Resolver(shell.controller)
        self._action = shell.add_action("Plan/analysis", "Resolve C&onflicts…", self._open)
        shell.controller.planner.planned.connect(self._offer)
        shell.workspace_changed.connect(self._offer)
        shell.context_menu_opening.connect(self._offer_here)
        self._offer()

    @cached_property
    def dialog(self) -> QDialog:
        from railsched_gui.views.single_track.dialog import ResolveConflicts

        return ResolveConflicts(self.resolver, self._shell.banner, self._shell.window)

    def _offer(self) -> None:
        used = has_single_track(self._shell.controller.session.scenario)
        self._action.setVisible(used and self._shell.workspace.name == DISPATCH)

    def _offer_here(self, menu: QMenu, place: Place) -> None:
        outcome = self._shell.controller.planner.outcome
        on_train = place.ref is not None and place.ref.kind is Kind.TRAIN
        if outcome and outcome.conflicts and (on_train or place.time is not None):
            menu.addAction(self._action)

    def _open(self) -> None:
        open_beside_map(self.dialog, self._shell.window)
