"""The File menu's entries for papers and pictures."""

import re
from collections.abc import Collection
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.faults import InputError
from railsched_gui.model.plan.replay import Replay
from railsched_gui.views.kit.questions import choose_target
from railsched_gui.views.papers.cautions import (
    confirm_missing_fonts,
    confirm_unfinished_plan,
    imprint_of_plan,
)
from railsched_gui.views.papers.fonts import drawn_names, font_warning
from railsched_gui.views.papers.handing_out import day_of_papers, handed_out, pages_of_day
from railsched_gui.views.papers.output import missing_fonts, saving
from railsched_gui.views.papers.pages import Compositor, Imprint
from railsched_gui.views.papers.pictures import (
    FORMS,
    Picture,
    map_picture,
    painted,
    timeline_picture,
)
from railsched_gui.views.papers.preview import PapersDialog
from railsched_gui.views.papers.printing import usual_paper
from railsched_gui.views.papers.stepwise import Steps, Stepwise
from railsched_gui.views.shell.shell import DISPATCH, Shell

_PAPER_OF = {Kind.TRAIN: "Manifest", Kind.STATION: "Switch List"}
_LONGEST_NAME = 80


class Papers(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller = shell, shell.controller
        add = partial(shell.add_action, workspace=DISPATCH)
        papers = add("File/print", "&Print Papers…", self.preview, "Ctrl+P", "print")
        shell.add_tool("output", papers)
        add("File/export", "Save &Timeline as Picture…", self.save_timeline)
        add("File/export", "Save &Map as Picture…", self.save_map)
        self.work = Stepwise(self)
        self.work.failed.connect(self._controller.complained)
        shell.close_guards.append(self._finish_saving)
        shell.context_menu_opening.connect(self._offer)

    def preview(self, only: Collection[Ref] | None = None) -> None:
        """All the papers, or those of some trains and stations."""
        PapersDialog(self._shell, only).open()

    def save_paper(self, ref: Ref) -> None:
        """One train's manifest, or one station's switch list, straight to a PDF."""
        window, noun = self._shell.window, _PAPER_OF[ref.kind].lower()
        name = re.sub(r"[^\w-]+", "-", f"{noun} {ref.name}").strip("-")[:_LONGEST_NAME]
        path = choose_target(window, f"Save the {noun}", f"{name}.pdf", ["PDF documents (*.pdf)"])
        if not (path and confirm_unfinished_plan(window, self._controller)):
            return
        if (replay := self._controller.planner.replay) is None:
            self._shell.banner.say("There is no plan yet, so nothing was saved.", Tone.BAD)
            return
        self._finish_saving()
        compositor = Compositor(usual_paper(), imprint_of_plan(self._controller))
        self.work.start(self._saving_paper(path, ref, replay, compositor))

    def _saving_paper(self, path: Path, ref: Ref, replay: Replay, compositor: Compositor) -> Steps:
        self._controller.storage.refuse_input(path)
        day = day_of_papers(self._controller, [ref])
        pages = yield from pages_of_day(self._controller, replay, compositor, day, (), [ref])
        sheet, warning = pages[0].sheet, missing_fonts(pages, compositor.imprint)
        yield from saving(path, sheet.title, compositor, pages)
        news = f"Saved “{sheet.title}” to {path}. {warning}".strip()
        tone = Tone.WARNING if warning or sheet.withdrawn else Tone.PLAIN
        handed_out(self._shell, replay, pages, news, tone)

    def _finish_saving(self) -> bool:
        """A paper that was asked for is never dropped for the next, nor for closing."""
        self.work.finish()
        return True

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
        warning = font_warning(drawn_names(self._controller.session.scenario))
        if not confirm_missing_fonts(self._shell.window, warning):
            return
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
            in_hand = self._controller.session.in_hand
            only = list(map(in_hand, refs if place.ref in refs else [place.ref]))
            clicked, paper = in_hand(place.ref), _PAPER_OF[place.ref.kind]
            menu.addAction(f"Print {paper}…").triggered.connect(lambda: self.preview(only))
            save = menu.addAction(f"Save {paper} as PDF…")
            save.triggered.connect(lambda: self.save_paper(clicked))
