"""The open document and its history. Every change to it passes through `Session.edit`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from railsched_gui.controller.core.selection import Selection
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.base.wording import nouns_once
from railsched_gui.model.document import Document
from railsched_gui.model.edits.week import with_first_runs_followed
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.papers.printed import Printed, latest
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.schema import problem_posed
from railsched_gui.model.scenario.week import run_in_hand

Change = Callable[[Document], Document]
Guard = Callable[[Document, Document], bool]
_MOST_UNDO_STEPS = 1000
_MOST_PARTS_KEPT = 60_000


@dataclass
class _State:
    """A point in the history. Its plan arrives later, and is `settled` once the search ends."""

    document: Document
    settled: bool


class Session(QObject):
    """`changed` carries the documents before and after an edit, an undo, a redo or an opening.

    Each of `guards` sees both documents before an edit is made and may veto it.
    """

    changed = Signal(object, object)
    replaced = Signal()
    refused = Signal(str)

    def __init__(self, selection: Selection, parent: QObject) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_MOST_UNDO_STEPS)
        self.guards: list[Guard] = []
        self._selection = selection
        self._state = _State(Document(), False)
        self._planned: list[_State] = []
        self.running = self.scenario
        """The scenario with its disruptions applied."""

    @property
    def document(self) -> Document:
        return self._state.document

    @property
    def scenario(self) -> Scenario:
        return self.document.scenario

    @property
    def settled_plan(self) -> Plan | None:
        return self.document.plan if self._state.settled else None

    def in_hand(self, ref: Ref) -> Ref:
        """The run or occurrence that is meant by a train or job that repeats; else `ref` itself."""
        return run_in_hand(self.scenario, ref, self.document.operations.now or 0)

    def mark(self) -> object:
        """Stands for the present point in the history, whatever plan it gains later."""
        return self._state

    def replace(self, document: Document) -> None:
        self._selection.clear()
        self.history.clear()
        self._planned.clear()
        self._show(_State(document, True))
        self.replaced.emit()

    def edit(self, name: str, change: Change, select: Iterable[Ref] | None = None) -> bool:
        """Make one undoable step. False if it was refused; nothing is then changed."""
        before = self.document
        try:
            after = with_first_runs_followed(before, change(before))
        except EditRefused as refusal:
            self.refused.emit(str(refusal))
            return False
        if after == before:
            return True
        if not all(guard(before, after) for guard in self.guards):
            return False
        settled = self._state.settled
        if after.plan is not before.plan:
            settled = True
        elif not plans_alike(before, after):
            after = replace(after, plan=None)
        selections = None if select is None else (self._selection.refs, tuple(select))
        step = _HistoryEntry(
            self._enter, self._state, _State(after, settled), self._selection, selections
        )
        step.setText(nouns_once(name))
        self.history.push(step)
        return True

    def attach_plan(self, plan: Plan, settled: bool) -> None:
        self._state.document = replace(self.document, plan=plan)
        self._state.settled = settled
        self._forget_old_plans()

    def keep_printed(self, printed: Iterable[Printed]) -> None:
        """Paper cannot be taken back, so this is no step, and neither undo nor redo changes it."""
        kept = latest((*self.document.printed, *printed), self.scenario.days_closed)
        self._state.document = replace(self.document, printed=kept)

    def _forget_old_plans(self) -> None:
        """Undo brings a recent plan back as it was; an older one is planned again."""
        self._planned = [state for state in self._planned if state is not self._state]
        self._planned.append(self._state)
        parts = 0
        for age, state in enumerate(reversed(self._planned)):
            parts += len(state.document.plan.parts) if state.document.plan else 0
            if parts > _MOST_PARTS_KEPT and age > 1:
                state.document = replace(state.document, plan=None)
        self._planned = [state for state in self._planned if state.document.plan]

    def _enter(self, state: _State) -> None:
        if state.document.printed is not self.document.printed:
            state.document = replace(state.document, printed=self.document.printed)
        self._show(state)

    def _show(self, state: _State) -> None:
        before, self._state = self.document, state
        after = state.document
        self._selection.scenario = after.scenario
        if before.scenario is not after.scenario or before.operations is not after.operations:
            self.running = running_scenario(after.scenario, after.operations)
        self.changed.emit(before, after)
        if before.scenario is not after.scenario:
            # They would make each step of the history four times as large.
            before.scenario.forget_look_ups()


class _HistoryEntry(QUndoCommand):
    def __init__(
        self,
        enter: Callable[[_State], None],
        before: _State,
        after: _State,
        selection: Selection,
        selections: tuple[tuple[Ref, ...], tuple[Ref, ...]] | None,
    ) -> None:
        super().__init__()
        self._enter, self._states = enter, (before, after)
        self._selection, self._selections = selection, selections

    def undo(self) -> None:
        self._go(0)

    def redo(self) -> None:
        self._go(1)

    def _go(self, side: int) -> None:
        self._enter(self._states[side])
        if self._selections:
            self._selection.select(self._selections[side])


def plans_alike(one: Document, other: Document) -> bool:
    """Whether two documents pose the same problem. Cosmetic fields do not matter."""

    def posed(document: Document) -> tuple[object, ...]:
        return document.settings, document.operations, problem_posed(document.scenario)

    return posed(one) == posed(other)
