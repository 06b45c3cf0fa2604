"""The File menu's entries for papers and pictures."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.faults import InputError
from railsched_gui.views.kit.questions import choose_target
from railsched_gui.views.papers.cautions import confirm_unfinished_plan, imprint_of_plan
from railsched_gui.views.papers.pages import Imprint
from railsched_gui.views.papers.pictures import (
    FORMS,
    Picture,
    map_picture,
    painted,
    timeline_picture,
)
from railsched_gui.views.papers.preview import PapersDialog, usual_paper
from railsched_gui.views.shell.shell import DISPATCH, Shell

_PAPER_OF = {Kind.TRAIN: "Print Manifest…", Kind.STATION: "Print Switch List…"}


class Papers(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller = shell, shell.controller
        add = partial(shell.add_action, workspace=DISPATCH)
        papers = add("File/print", "&Print Papers…", self.preview, "Ctrl+P", "print")
        shell.add_tool("output", papers)
        add("File/export", "Save &Timeline as Picture…", self.save_timeline)
        add("File/export", "Save &Map as Picture…", self.save_map)
        shell.context_menu_opening.connect(self._offer)

    def preview(self, only: Collection[Ref] | None = None) -> None:
        """All the papers, or those of some trains and stations."""
        PapersDialog(self._shell, only).open()

    def save_timeline(self) -> None:
        """The corridor that is on screen, over the whole plan."""
        corridor, replay = self._shell.dispatch.corridor, self._controller.planner.replay
        if replay is None or not corridor:
            self._shell.banner.say("There is no timeline yet. Lay some track first.", Tone.BAD)
            return
        picture = timeline_picture(replay, corridor)
        imprint = imprint_of_plan(self._controller)
        if confirm_unfinished_plan(self._shell.window, self._controller):
            self._save(picture, imprint, "timeline")

    def save_map(self) -> None:
        scenario = self._controller.session.scenario
        if scenario.stations:
            self._save(map_picture(scenario), Imprint(self._controller.storage.title), "map")
        else:
            self._shell.banner.say("The map is empty. Place some stations first.", Tone.BAD)

    def _save(self, picture: Picture, imprint: Imprint, noun: str) -> None:
        filters = [f"{name} (*{ending})" for ending, name in FORMS.items()]
        if path := choose_target(self._shell.window, f"Save the {noun}", noun, filters):
            try:
                contents = painted(path, picture, imprint, usual_paper())
            except InputError as error:
                self._controller.report_error(error)
            else:
                self._controller.storage.write(path, contents, f"Saved the {noun} to {path}.")

    def _offer(self, menu: QMenu, place: Place) -> None:
        if place.ref and place.ref.kind in _PAPER_OF:
            selected = self._controller.selection.refs
            refs = [ref for ref in selected if ref.kind is place.ref.kind]
            only = refs if place.ref in refs else [place.ref]
            menu.addAction(_PAPER_OF[place.ref.kind]).triggered.connect(lambda: self.preview(only))
