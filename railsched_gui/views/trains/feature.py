"""The menu entries that make and change trains."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario.week import entered_as
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.trains.dialogs import edit_train, new_train, repeat_train, return_train
from railsched_gui.views.trains.run_actions import RunActions

_Opener = Callable[[Shell, str], None]
_EDIT, _REPEAT, _RETURN = "Edit Train…", "Repeat Train…", "Make the Return Working…"


class TrainActions(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller = shell, shell.controller
        add = partial(shell.add_action, workspace=DISPATCH)
        add("Edit/add", "New &Train…", partial(new_train, shell), "Ctrl+T", "tool-train")
        self._actions = [
            add("Edit/trains", _EDIT, partial(self._open, edit_train), "Ctrl+Shift+T"),
            add("Edit/trains", _REPEAT, partial(self._open, repeat_train)),
            add("Edit/trains", _RETURN, partial(self._open, return_train)),
        ]
        shell.context_menu_opening.connect(self._fill_menu)
        self.runs = RunActions(shell)
        self._controller.revealed.connect(self._reveal)
        self._controller.selection.changed.connect(self._enable)
        self._controller.session.changed.connect(self._enable)
        self._enable()

    def _train(self, ref: Ref | None) -> str | None:
        scenario = self._controller.session.scenario
        ref, trains = ref and entered_as(scenario, ref), scenario.train_named
        return ref.name if ref and ref.kind is Kind.TRAIN and ref.name in trains else None

    def _enable(self) -> None:
        for action in self._actions:
            action.setEnabled(self._train(self._controller.selection.current) is not None)

    def _open(self, opener: _Opener) -> None:
        if (name := self._train(self._controller.selection.current)) is not None:
            opener(self._shell, name)

    def _reveal(self, place: Place) -> None:
        if (name := self._train(place.ref)) is not None and place.column:
            edit_train(self._shell, name, place.call, place.column)

    def _fill_menu(self, menu: QMenu, place: Place) -> None:
        if (name := self._train(place.ref)) is not None:
            menu.addAction(_EDIT, partial(edit_train, self._shell, name, place.call))
            menu.addAction(_REPEAT, partial(repeat_train, self._shell, name))
            menu.addAction(_RETURN, partial(return_train, self._shell, name))
            menu.addSeparator()
