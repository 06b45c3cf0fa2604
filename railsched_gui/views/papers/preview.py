"""Choosing among the plan's papers, to print them or save them."""

from collections.abc import Collection, Generator

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.views.papers.cautions import confirm_unfinished_plan, imprint_of_plan
from railsched_gui.views.papers.output import laying_out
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

    def __init__(self, shell: Shell, only: Collection[Ref] | None) -> None:
        scopes = [*_KINDS, *[_CHOSEN] * bool(only)]
        super().__init__(shell, "Papers", scopes, _CHOSEN if only else scopes[0], _NO_PAPERS)
        self._planner, self._only = shell.controller.planner, dict.fromkeys(only or ())
        self._planner.state_changed.connect(self.follow)
        self.follow()

    def done(self, result: int) -> None:
        self._planner.state_changed.disconnect(self.follow)
        super().done(result)

    def source(self) -> tuple[object, Imprint]:
        return self._planner.outcome, imprint_of_plan(self._controller)

    def laying_out(self, scope: str, compositor: Compositor) -> Generator[float, None, list[Page]]:
        if not (replay := self._planner.replay):
            return []
        only = self._only if scope == _CHOSEN else ()
        return (yield from laying_out(replay, compositor, _KINDS.get(scope, ()), only))

    def may_go_out(self) -> bool:
        return confirm_unfinished_plan(self, self._controller)
