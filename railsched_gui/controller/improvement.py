"""Improve the Timetable: the search, the changes that are ticked, and accepting those."""

from collections.abc import Iterable

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.inquiry import Inquiry, Question
from railsched_gui.controller.tasks.advice import plan_some_changes, seek_timetable
from railsched_gui.model.advice.improvement import Allowance, Improvement
from railsched_gui.model.document import Request
from railsched_gui.model.edits.advice import improved
from railsched_gui.model.plan import Plan


class TimetableSearch(Inquiry[Improvement]):
    """It starts only when asked to, and what it found lapses with the plan it started from."""

    grace_ms = 15_000

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, seek_timetable)
        self.allowance: Allowance | None = None
        self.begun_from: tuple[Request, Plan] | None = None

    def start(self, allowance: Allowance) -> None:
        self.allowance, self.begun_from = allowance, None
        self.ask_again()
        self.changed.emit()

    def question(self) -> Question | None:
        planner = self.controller.planner
        replay = planner.finished
        if self.begun_from and (replay is None or replay.plan is not self.begun_from[1]):
            self.allowance = self.begun_from = None
        if self.allowance and replay and not self.begun_from:
            self.begun_from = planner.request()._replace(present=()), replay.plan
        return (*self.begun_from, self.allowance) if self.begun_from else None

    def watch(self, watched: bool) -> None:
        if not watched and (self.busy or not self.begun_from):
            self.allowance = self.begun_from = None
        super().watch(watched)


class ChosenChanges(Inquiry[Improvement]):
    """Plans the changes that are ticked, unless the search has planned just those."""

    def __init__(self, search: TimetableSearch) -> None:
        super().__init__(search.controller, plan_some_changes)
        self.search, self._whole = search, search.answer
        self.left_out: frozenset[int] = frozenset()
        search.changed.connect(self._follow_search)

    @property
    def numbers(self) -> tuple[int, ...]:
        every = range(len(self._whole.amendments) if self._whole else 0)
        return tuple(number for number in every if number not in self.left_out)

    @property
    def outcome(self) -> Improvement | None:
        """What accepting would give, once that is known."""
        whole = self._whole
        if whole is None or self.search.busy or not self.numbers:
            return None
        return whole if whole.plan and not self.left_out else self.answer

    def leave_out(self, numbers: Iterable[int]) -> None:
        self.left_out = frozenset(numbers)
        self.refresh()
        self.changed.emit()

    def question(self) -> Question | None:
        whole, begun_from = self._whole, self.search.begun_from
        if whole is None or begun_from is None or self.search.busy or not self.numbers:
            return None
        return (*begun_from, whole, self.numbers) if self.left_out or not whole.plan else None

    def accept(self) -> bool:
        """One edit, which brings its plan along, so that the figures promised are those shown."""
        if (outcome := self.outcome) is None:
            return False
        session = self.controller.session
        return session.edit("Improve the timetable", lambda document: improved(document, outcome))

    def _follow_search(self) -> None:
        if self.search.answer is not self._whole:
            self._whole, self.left_out = self.search.answer, frozenset()
        self.refresh()
