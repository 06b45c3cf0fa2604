"""Choosing among a day's papers, to print them or save them."""

from collections.abc import Collection, Generator, Sequence

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.operations.day_in_hand import timetable_days
from railsched_gui.model.papers.revisions import day_title
from railsched_gui.model.plan.replay import Replay
from railsched_gui.views.kit.widgets import Choice
from railsched_gui.views.papers.cautions import confirm_unfinished_plan, imprint_of_plan
from railsched_gui.views.papers.handing_out import day_of_papers, handed_out, pages_of_day
from railsched_gui.views.papers.pages import Compositor, Imprint, Page
from railsched_gui.views.papers.printing import PrintPreview
from railsched_gui.views.shell.shell import Shell

_KINDS = {
    "Manifests and switch lists": (Kind.TRAIN, Kind.STATION),
    "Train manifests": (Kind.TRAIN,),
    "Station switch lists": (Kind.STATION,),
}
_CHOSEN = "Only those chosen"
_NO_PAPERS = "There is nothing to print yet. Add trains and jobs first."


class PapersDialog(PrintPreview):
    """It follows the plan. `only` names papers to start with, rather than all."""

    def __init__(self, shell: Shell, only: Collection[Ref] | None, day: int | None = None) -> None:
        scopes = [*_KINDS, *[_CHOSEN] * bool(only)]
        super().__init__(shell, "Papers", scopes, _CHOSEN if only else scopes[0], _NO_PAPERS)
        self._shell, self._planner = shell, shell.controller.planner
        self._only = dict.fromkeys(only or ())
        self._day = day_of_papers(self._controller, self._only) if day is None else day
        self._laid_out: Replay | None = None
        self._went_out = False
        running = self._controller.session.running
        if len(days := sorted({self._day, *timetable_days(running)})) > 1:
            choice = Choice(
                "Day", {each: day_title(running, each) for each in days}, self._take_day
            )
            choice.show_value(self._day)
            choice.setMaximumWidth(220)
            self.add_choice("D&ay", choice)
        self._planner.state_changed.connect(self.follow)
        self.follow()

    def done(self, result: int) -> None:
        self._planner.state_changed.disconnect(self.follow)
        super().done(result)

    def source(self) -> tuple[object, Imprint]:
        return self._planner.outcome, imprint_of_plan(self._controller)

    def laying_out(self, scope: str, compositor: Compositor) -> Generator[float, None, list[Page]]:
        self._laid_out = replay = self._planner.replay
        if replay is None:
            return []
        kinds, only = _KINDS.get(scope, ()), self._only if scope == _CHOSEN else ()
        return (
            yield from pages_of_day(self._controller, replay, compositor, self._day, kinds, only)
        )

    def may_go_out(self) -> bool:
        return confirm_unfinished_plan(self, self._controller)

    def went_out(self, pages: Sequence[Page], news: str) -> None:
        super().went_out(pages, news)
        self._went_out = True
        handed_out(self._shell, self._laid_out, pages, news)

    def follow(self) -> None:
        """Once they have gone out, the same papers would be reprints."""
        if self._went_out and not self._sending:
            self._went_out = False
            self._lay_out(self._outcome_text)
        else:
            super().follow()

    def _take_day(self, day: int) -> None:
        self._day = day
        self._lay_out()
