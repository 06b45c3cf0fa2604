"""The crews' work lists, to print or to save as a PDF."""

from collections.abc import Generator

from railsched_gui.controller.work import YardWork
from railsched_gui.model.base.wording import count
from railsched_gui.model.papers.work_lists import work_lists
from railsched_gui.model.work.scheduling.shifts import most_crews
from railsched_gui.views.kit.questions import ask
from railsched_gui.views.papers.cautions import OUT_OF_DATE, PROVISIONAL
from railsched_gui.views.papers.pages import Compositor, Imprint, Page
from railsched_gui.views.papers.printing import PrintPreview
from railsched_gui.views.shell.shell import Shell

_ALL = "All crews"
_NOTHING = "There is nothing to print until there is a schedule."


class WorkListsDialog(PrintPreview):
    """It follows the schedule."""

    def __init__(self, shell: Shell, yard: YardWork) -> None:
        crews = range(1, most_crews(yard.session.document.yard.pool) + 1)
        super().__init__(shell, "Work Lists", [_ALL, *(f"Crew {n}" for n in crews)], _ALL, _NOTHING)
        self._yard = yard
        yard.changed.connect(self.follow)
        self.follow()

    def done(self, result: int) -> None:
        self._yard.changed.disconnect(self.follow)
        super().done(result)

    def source(self) -> tuple[object, Imprint]:
        yard = self._yard
        warning = OUT_OF_DATE if yard.stale else PROVISIONAL if yard.busy else ""
        if left_out := len({flaw.position for flaw in yard.worked.flaws}):
            warning += f" The schedule leaves out {count(left_out, 'task')}."
        return yard.scheduled, Imprint(self._controller.storage.title, warning.strip())

    def laying_out(self, scope: str, compositor: Compositor) -> Generator[float, None, list[Page]]:
        pages: list[Page] = []
        if scheduled := self._yard.scheduled:
            for done, sheet in enumerate(work_lists(scheduled.yard, scheduled.schedule)):
                for page in compositor.each_page(sheet) if scope in (_ALL, sheet.ref.name) else ():
                    pages += [page] if page else []
                    yield done / most_crews(scheduled.yard.pool)
        return pages

    def may_go_out(self) -> bool:
        if not self._yard.stale and not self._yard.busy:
            return True
        question, anyway = "The schedule is not final.", "Use it anyway"
        return ask(self, question, "If you use it, every page says so.", [anyway]) == anyway
