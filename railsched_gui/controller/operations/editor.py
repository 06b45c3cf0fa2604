"""Edits the day's operations (now, disruptions, overrides) and reports what each edit costs."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.core.session import Change, plans_alike
from railsched_gui.controller.tasks.overrides import check_overrides, rush_overrides
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import listing
from railsched_gui.model.document import Document, Issued, Request
from railsched_gui.model.edits import operations as edits
from railsched_gui.model.edits.past_guard import rewritten_past
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.costs import cost, trains_held
from railsched_gui.model.operations.wording import disruption_text, override_text
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.scenario.week import runs_of


class _PendingOverride(NamedTuple):
    """An edit that is made, as one step, with the overrides that `task` answers."""

    name: str
    task: Callable[..., Sequence[Override]]
    subject: object
    change: Change = lambda document: document
    select: tuple[Ref, ...] | None = None


class _CostedEdit(NamedTuple):
    text: str
    before: Document
    running: Scenario


class OperationsEditor(QObject):
    """`reported` says what an edit did to the figures, once its plan is finished.

    An edit that would rewrite the past is held back with `past_guarded`, until `rewrite_past`.
    """

    reported = Signal(str, object)
    past_guarded = Signal(str)

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._controller = controller
        self._session, self._planner = controller.session, controller.planner
        self._worker = controller.new_worker(self, self._apply_checked, self._refuse)
        self._pending: deque[_PendingOverride] = deque()
        self._checked = self._session.document
        self._costed: _CostedEdit | None = None
        self._held_back: tuple[Document, Document] | None = None
        self._guarding = True
        self._session.guards.append(self._guard)
        self._session.changed.connect(self._forget_cost)
        self._session.replaced.connect(self._forget_pending)
        self._planner.state_changed.connect(self._report)
        controller.now_requested.connect(self.set_now)
        controller.pin_requested.connect(self._pin)

    @property
    def busy(self) -> bool:
        return bool(self._pending)

    def set_now(self, now: int | None) -> None:
        name = (
            "Clear now" if now is None else f"Set now to {self._session.scenario.clock.show(now)}"
        )
        self._session.edit(name, lambda document: edits.set_now(document, now))

    def act(self, name: str, change: Change, select: tuple[Ref, ...] | None = None) -> None:
        """Make an edit, and report its cost. The first keeps the plan before it, to compare."""
        before, running, shown = (
            self._session.document,
            self._session.running,
            self._planner.current,
        )

        def remembering(document: Document) -> Document:
            after = change(document)
            if shown is None or after.issued is not None or after == document:
                return after
            return replace(
                after, issued=Issued(shown.scenario, shown.plan, _news(document, after) or name)
            )

        if self._session.edit(name, remembering, select) and self._session.document is not before:
            self._costed = _CostedEdit(
                _news(before, self._session.document) or name, before, running
            )

    def take_back(self, name: str, news: str, change: Change) -> None:
        """Plan from what was issued, or the detours that the cars were forced into would stay."""
        before, running = self._session.document, self._session.running
        if self._session.edit(name, change) and self._session.document is not before:
            self._planner.start_from(before.issued.plan.parts if before.issued else ())
            self._costed = _CostedEdit(news, before, running)

    def override(self, kind: OverrideKind, jobs: Sequence[str], train: str = "") -> None:
        overrides = [Override(kind, job, train) for job in jobs]
        name = {
            OverrideKind.PIN: f"Pin {listing(jobs, 3)} to {train}",
            OverrideKind.KEEP_OFF: f"Keep {listing(jobs, 3)} off {train}",
            OverrideKind.HOLD: f"Hold {listing(jobs, 3)}",
        }[kind]
        self._enqueue(_PendingOverride(name, check_overrides, overrides))

    def release(self, jobs: Sequence[str]) -> None:
        gone = {each for each in self._session.document.operations.overrides if each.job in jobs}
        whom, change = listing(jobs, 3), partial(edits.remove_overrides, gone=gone)
        self.take_back(f"Release {whom}", f"{whom} released", change)

    def withdraw(self, jobs: Sequence[str]) -> None:
        self.act(f"Withdraw {listing(jobs, 3)}", partial(reduce, edits.withdraw_job, jobs))

    def rush(self, job: Job, pinned: bool) -> None:
        name, select = f"Add rush job {job.name}", (Ref(Kind.JOB, job.name),)
        change = partial(edits.add_rush_job, job=job)
        if pinned:
            self._enqueue(_PendingOverride(name, rush_overrides, job.name, change, select))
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
        """Of a job that repeats, the last occurrence to be ready before the train leaves."""
        running, names = self._session.running, runs_of(self._session.scenario, Ref(Kind.JOB, job))
        if names != [job] and (run := running.train_named.get(train)):
            leaves = max((call.depart or 0 for call in run.calls), default=0)
            jobs = filter(None, map(running.job_named.get, names))
            job = (
                [*names[:1], *(each.name for each in jobs if each.ready <= leaves)][-1]
                if names
                else job
            )
        self.override(OverrideKind.PIN, [job], train)

    def _guard(self, before: Document, after: Document) -> bool:
        objection = rewritten_past(before, after) if self._guarding else None
        if objection:
            self._held_back = before, after
            self.past_guarded.emit(objection)
        return objection is None

    def _enqueue(self, pending: _PendingOverride) -> None:
        self._pending.append(pending)
        if len(self._pending) == 1:
            self._check_next()

    def _check_next(self) -> None:
        if not self._pending:
            return
        pending, self._checked = self._pending[0], self._session.document
        try:
            changed = pending.change(self._checked)
        except EditRefused as refusal:
            self._refuse(refusal)
        else:
            request = Request(changed.scenario, changed.settings, changed.operations)
            self._worker.submit(pending.task, request, pending.subject)

    def _apply_checked(self, overrides: Sequence[Override]) -> None:
        if plans_alike(self._checked, self._session.document):
            pending = self._pending.popleft()
            self.act(
                pending.name,
                lambda document: reduce(edits.add_override, overrides, pending.change(document)),
                pending.select,
            )
        self._check_next()

    def _refuse(self, error: Exception) -> None:
        self._pending.popleft()
        self._controller.report_error(error)
        self._check_next()

    def _forget_pending(self) -> None:
        self._pending.clear()
        self._worker.cancel()

    def _forget_cost(self) -> None:
        self._costed = None

    def _report(self) -> None:
        document, costed = self._session.document, self._costed
        if costed is None or self._planner.busy or document.plan is None:
            return
        self._costed, before = None, costed.before
        added = document.operations.disruptions[len(before.operations.disruptions) :]
        impacts = [trains_held(costed.running, self._session.running, {d.subject for d in added})]
        if before.plan:
            impacts.append(cost(before.plan, document.plan, document.settings.objective))
        effect = "; ".join(each.text for each in impacts if each.text)
        tone = Tone.WARNING if any(each.worse for each in impacts) else Tone.PLAIN
        self.reported.emit(f"{costed.text}: {effect}." if effect else f"{costed.text}.", tone)


def _news(before: Document, after: Document) -> str:
    """The disruptions and overrides that an edit added, and the pins that it had to release."""
    old, new, clock = before.operations, after.operations, after.scenario.clock
    added = [
        disruption_text(each, clock, after.scenario.units)
        for each in new.disruptions[len(old.disruptions) :]
    ]
    if added:
        added += (f"{each.job} unpinned" for each in old.overrides if each not in new.overrides)
    added += (override_text(each) for each in new.overrides if each not in old.overrides)
    return listing(added, 3)
