"""Keeps the plan in step with the document."""

from PySide6.QtCore import QObject, QTimer, Signal

from railsched_gui.controller.core.session import Session, plans_alike
from railsched_gui.controller.tasks.planning import SLOW_TO_PLAN, News, Planned, plan_document
from railsched_gui.controller.workers.worker import Worker
from railsched_gui.model.document import Document, Request
from railsched_gui.model.operations import Operations
from railsched_gui.model.plan import Part, Plan, Progress
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.settings import Method

_BLINK_MS = 150
_WRITING_OUT_MS = 30_000


class Planner(QObject):
    """`outcome` is the newest plan; it is `stale` while it belongs to an earlier document.

    `planned` follows each new outcome, interim ones too; `state_changed` follows `stale`, `dimmed`,
    `busy` and `progress`.
    """

    planned = Signal()
    state_changed = Signal()

    def __init__(self, session: Session, worker: Worker) -> None:
        super().__init__(session)
        self._session, self.worker = session, worker
        self.outcome: Planned | None = None
        self.progress: Progress | None = None
        self.timetable_only: Replay | None = None
        self.stale = self.stopping = self._was_slow = False
        # Most plans arrive within a blink; dimming the old one for those would only flicker.
        self._blink = QTimer(self, singleShot=True, interval=_BLINK_MS)
        self._blink.timeout.connect(self.state_changed)
        self._present: tuple[Part, ...] = ()
        session.changed.connect(self._follow)
        session.replaced.connect(self._start_afresh)
        worker.progressed.connect(self._take_news)
        worker.finished.connect(self._finish)
        worker.failed.connect(self._halt)
        worker.abandoned.connect(self._halt)

    @property
    def busy(self) -> bool:
        return self.worker.busy

    @property
    def dimmed(self) -> bool:
        return self.stale and not self._blink.isActive()

    @property
    def replay(self) -> Replay | None:
        return self.outcome.replay if self.outcome else None

    @property
    def current(self) -> Replay | None:
        """The plan on show, unless it belongs to an earlier document."""
        return None if self.stale else self.replay

    @property
    def finished(self) -> Replay | None:
        """The current plan, once its search has ended."""
        return None if self.busy else self.current

    def request(self) -> Request:
        """What the plan is made from; its scenario may still have flaws."""
        document = self._session.document
        # Until the day is under way or issued, only a long search carries on from its last plan.
        in_use = document.issued is not None or document.operations != Operations()
        present = self._present if in_use or self._was_slow else ()
        return Request(document.scenario, document.settings, document.operations, present)

    def stop(self) -> None:
        """A large plan takes a while to write out; a second Stop settles for the one on show."""
        if self.busy:
            again, self.stopping = self.stopping, True
            self.worker.stop(0 if again else _WRITING_OUT_MS)
            self.state_changed.emit()

    def replan(self) -> None:
        """Search again, for instance after a stop, and end no worse than the plan on show."""
        plan = self._session.document.plan
        self._submit(None, plan.parts if plan else ())

    def start_from(self, parts: tuple[Part, ...]) -> None:
        """Plan again, keeping these itineraries instead of the ones on show."""
        self._present = parts
        self._submit(None)

    def _follow(self, before: Document, after: Document) -> None:
        if before.plan is after.plan and plans_alike(before, after):
            return
        if before.settings.method is not after.settings.method:
            self._present = ()
        elif before.plan:
            self._present = before.plan.parts
            searched = before.plan.method is Method.OPTIMISER
            self._was_slow = searched and len(self._present) >= SLOW_TO_PLAN
        if not self.stale:
            self._blink.start()
        self.stale = True
        self._submit(self._session.settled_plan)

    def _start_afresh(self) -> None:
        document = self._session.document
        self._present = document.issued.plan.parts if document.issued else ()
        self._was_slow = False
        self.outcome, self.timetable_only, self.stale = None, None, True
        self._submit(document.plan)
        self.planned.emit()

    def _submit(self, known: Plan | None, present: tuple[Part, ...] = ()) -> None:
        self.progress, self.stopping, request = None, False, self.request()
        self.worker.submit(
            plan_document, request._replace(present=present or request.present), known
        )
        self.state_changed.emit()

    def _take_news(self, news: News | Replay) -> None:
        if isinstance(news, Replay):
            self.timetable_only = news
        else:
            self.progress = news.progress
            if news.outcome:
                self._show(news.outcome, settled=False)
        self.state_changed.emit()

    def _finish(self, outcome: Planned) -> None:
        self.progress = None
        self._show(outcome, settled=True)
        self.state_changed.emit()

    def _halt(self) -> None:
        self.progress = None
        if self.outcome and not self.stale:
            self._session.attach_plan(self.outcome.replay.plan, settled=True)
        self.state_changed.emit()

    def _show(self, outcome: Planned, settled: bool) -> None:
        self._blink.stop()
        self.outcome, self.timetable_only, self.stale = outcome, None, False
        self._session.attach_plan(outcome.replay.plan, settled)
        self.planned.emit()
