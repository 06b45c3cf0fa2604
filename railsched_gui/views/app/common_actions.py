"""Undo, playback, zoom and appearance: the menu entries that every workspace shares."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QActionGroup

from railsched_gui.controller.core.preferences import preferences
from railsched_gui.views.kit.text import tooltip, without_mnemonic
from railsched_gui.views.kit.theme import Appearance, theme
from railsched_gui.views.shell.shell import Shell

_ZOOM_STEP = 1.4


class CommonActions(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, add = shell, shell.add_action
        self._history = history = shell.controller.session.history
        self._undo = add("Edit/history", "&Undo", history.undo, "Ctrl+Z", "undo")
        self._redo = add("Edit/history", "&Redo", history.redo, "Ctrl+Shift+Z; Ctrl+Y", "redo")
        shell.add_tool("history", self._undo)
        shell.add_tool("history", self._redo)
        history.indexChanged.connect(self._name_steps)
        self._name_steps()
        add(
            "View/zoom", "Zoom &In", lambda: shell.zoom_requested.emit(_ZOOM_STEP), "Ctrl++; Ctrl+="
        )
        add("View/zoom", "Zoom &Out", lambda: shell.zoom_requested.emit(1 / _ZOOM_STEP), "Ctrl+-")
        add("View/zoom", "&Fit", shell.fit_requested.emit, "Ctrl+0", "fit")
        self._add_playback()
        self._add_appearances()

    def _name_steps(self) -> None:
        history = self._history
        for action, verb, step, possible in (
            (self._undo, "Undo", history.undoText(), history.canUndo()),
            (self._redo, "Redo", history.redoText(), history.canRedo()),
        ):
            action.setText(f"&{verb} {without_mnemonic(step)}".strip())
            action.setToolTip(tooltip(f"{verb} {step}"))
            action.setEnabled(possible)

    def _add_playback(self) -> None:
        shell = self._shell
        add = partial(shell.add_action, "Plan/playback")
        add("&Play or Pause", lambda: shell.workspace.playback.toggle(), "Space", "play")
        add("Step Fo&rward", lambda: shell.workspace.playback.forward(), "Right", "forward")
        add("Step &Back", lambda: shell.workspace.playback.back(), "Left", "back")
        add("First Step", lambda: shell.workspace.playback.first(), "Home", "first")
        add("Last Step", lambda: shell.workspace.playback.last(), "End", "last")
        add("Faster", partial(self._shift_speed, 1), "]")
        add("Slower", partial(self._shift_speed, -1), "[")

    def _shift_speed(self, by: int) -> None:
        playback = self._shell.workspace.playback
        speeds = list(playback.speeds)
        playback.set_speed(speeds[min(max(speeds.index(playback.speed) + by, 0), len(speeds) - 1)])

    def _add_appearances(self) -> None:
        group = QActionGroup(self)
        for appearance in Appearance:
            choose = partial(self._set_appearance, appearance)
            action = self._shell.add_action("View/appearance/&Appearance", appearance, choose)
            action.setCheckable(True)
            action.setChecked(appearance is theme().appearance)
            group.addAction(action)

    def _set_appearance(self, appearance: Appearance) -> None:
        preferences().setValue("appearance", appearance.name)
        theme().apply(appearance)
