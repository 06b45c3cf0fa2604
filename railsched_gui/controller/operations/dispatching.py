"""The dispatcher's hand on a day in progress, and what each move costs."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.core.session import Change, plans_alike
from railsched_gui.controller.tasks.overrides import rush_overrides, vet_overrides
from railsched_gui.controller.workers.worker import Worker
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import listing
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits import operations as day
from railsched_gui.model.edits.past_guard import rewritten_past
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.changes import cost
from railsched_gui.model.operations.wording import disruption_text, override_text
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Job


class _PendingOverride(NamedTuple):
    """An edit that is made, as one step, with the overrides that `task` answers."""

    name: str
    task: Callable[..., Sequence[Override]]
    subject: object
    change: Change = lambda document: document
    select: tuple[Ref, ...] | None = None


class _CostedEdit(NamedTuple):
    text: str
    before: Plan | None


class Day(QObject):
    """`reported` says what a move did to the figures, once its plan is finished.

    An edit that would rewrite the past is held back with `past_guarded`, until `rewrite_past`.
    """

    reported = Signal(str, object)
    past_guarded = Signal(str)

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._controller = controller
        self._session, self._planner = controller.session, controller.planner
        self._worker = Worker(self)
        self._wishes: deque[_PendingOverride] = deque()
        self._vetted = self._session.document
        self._move: _CostedEdit | None = None
        self._held_back: tuple[Document, Document] | None = None
        self._guarding = True
        self._session.guards.append(self._guard)
        self._session.changed.connect(self._forget_move)
        self._session.replaced.connect(self._forget_wishes)
        self._planner.state_changed.connect(self._report)
        self._worker.finished.connect(self._grant)
        self._worker.failed.connect(self._deny)
        controller.now_requested.connect(self.set_now)
        controller.pin_requested.connect(self._pin)

    @property
    def busy(self) -> bool:
        return bool(self._wishes)

    def set_now(self, now: int | None) -> None:
        name = (
            "Clear now" if now is None else f"Set now to {self._session.scenario.clock.show(now)}"
        )
        self._session.edit(name, lambda document: day.set_now(document, now))

    def act(self, name: str, change: Change, select: tuple[Ref, ...] | None = None) -> None:
        """Make an edit, and report its cost."""
        before = self._session.document
        if self._session.edit(name, change, select) and self._session.document is not before:
            self._move = _CostedEdit(_news(before, self._session.document) or name, before.plan)

    def take_back(self, name: str, news: str, change: Change) -> None:
        """Plan from what was issued, or the detours that the cars were forced into would stay."""
        before = self._session.document
        if self._session.edit(name, change) and self._session.document is not before:
            self._planner.start_from(before.issued.plan.parts if before.issued else ())
            self._move = _CostedEdit(news, before.plan)

    def override(self, kind: OverrideKind, jobs: Sequence[str], train: str = "") -> None:
        overrides = [Override(kind, job, train) for job in jobs]
        name = {
            OverrideKind.PIN: f"Pin {listing(jobs, 3)} to {train}",
            OverrideKind.KEEP_OFF: f"Keep {listing(jobs, 3)} off {train}",
            OverrideKind.HOLD: f"Hold {listing(jobs, 3)}",
        }[kind]
        self._wish(_PendingOverride(name, vet_overrides, overrides))

    def release(self, jobs: Sequence[str]) -> None:
        gone = {each for each in self._session.document.operations.overrides if each.job in jobs}
        whom, change = listing(jobs, 3), partial(day.remove_overrides, gone=gone)
        self.take_back(f"Release {whom}", f"{whom} released", change)

    def withdraw(self, jobs: Sequence[str]) -> None:
        self.act(f"Withdraw {listing(jobs, 3)}", partial(reduce, day.withdraw_job, jobs))

    def rush(self, job: Job, pinned: bool) -> None:
        name, select = f"Add rush job {job.name}", (Ref(Kind.JOB, job.name),)
        change = partial(day.add_rush_job, job=job)
        if pinned:
            self._wish(_PendingOverride(name, rush_overrides, job.name, change, select))
        else:
            self.act(name, change, select)

    def rewrite_past(self) -> None:
        """Make the edit that was held back, provided that nothing else has changed since."""
        held_back, self._held_back = self._held_back, None

        def change(document: Document) -> Document:
            if held_back is None or replace(held_back[0], plan=document.plan) != document:
                raise EditRefused("The document has changed since. Make the edit again.")
            return replace(held_back[1], plan=document.plan)

        self._guarding = False
        try:
            self.act("Change the past", change)
        finally:
            self._guarding = True

    def _pin(self, job: str, train: str) -> None:
        self.override(OverrideKind.PIN, [job], train)

    def _guard(self, before: Document, after: Document) -> bool:
        objection = rewritten_past(before, after) if self._guarding else None
        if objection:
            self._held_back = before, after
            self.past_guarded.emit(objection)
        return objection is None

    def _wish(self, wish: _PendingOverride) -> None:
        self._wishes.append(wish)
        if len(self._wishes) == 1:
            self._vet()

    def _vet(self) -> None:
        if not self._wishes:
            return
        wish, self._vetted = self._wishes[0], self._session.document
        try:
            changed = wish.change(self._vetted)
        except EditRefused as refusal:
            self._deny(refusal)
        else:
            request = Request(changed.scenario, changed.settings, changed.operations)
            self._worker.submit(wish.task, request, wish.subject)

    def _grant(self, overrides: Sequence[Override]) -> None:
        if plans_alike(self._vetted, self._session.document):
            wish = self._wishes.popleft()
            self.act(
                wish.name,
                lambda document: reduce(day.add_override, overrides, wish.change(document)),
                wish.select,
            )
        self._vet()

    def _deny(self, error: Exception) -> None:
        self._wishes.popleft()
        self._controller.report_error(error)
        self._vet()

    def _forget_wishes(self) -> None:
        self._wishes.clear()
        self._worker.cancel()

    def _forget_move(self) -> None:
        self._move = None

    def _report(self) -> None:
        document, move = self._session.document, self._move
        if move is None or self._planner.busy or document.plan is None:
            return
        self._move, before, plan = None, move.before, document.plan
        if before is None:
            self.reported.emit(f"{move.text}.", Tone.PLAIN)
            return
        effect, worse = cost(before, plan, document.settings.objective)
        self.reported.emit(f"{move.text}: {effect}.", Tone.WARNING if worse else Tone.PLAIN)


def _news(before: Document, after: Document) -> str:
    """The disruptions and overrides that an edit added, and the pins that it had to release."""
    old, new, clock = before.operations, after.operations, after.scenario.clock
    added = [disruption_text(each, clock) for each in new.disruptions[len(old.disruptions) :]]
    if added:
        added += (f"{each.job} unpinned" for each in old.overrides if each not in new.overrides)
    added += (override_text(each) for each in new.overrides if each not in old.overrides)
    return listing(added, 3)
