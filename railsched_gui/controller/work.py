"""Keeps the yard's schedule, and the crews' allocation, up to date while they are on screen."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.inquiry import Inquiry, Question
from railsched_gui.controller.core.playback import Playback
from railsched_gui.controller.tasks.work import (
    Scheduled,
    Shared,
    Worked,
    schedule_yard,
    share_crews,
)
from railsched_gui.files.work import sample_crews, sample_yard
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.tasks import fix_task, free_tasks, type_shifts
from railsched_gui.model.edits.work import set_crews, set_yard, typed
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.work.allocation import Aim
from railsched_gui.model.work.clock_times.conversion import emptied_for
from railsched_gui.model.work.scheduling.station_tasks import Handling, station_tasks

_PERIODS_PER_SECOND = {f"{speed:,} a second": float(speed) for speed in (1, 2, 5, 20, 200, 10_000)}
_ROUNDS_PER_SECOND = {"Slow": 0.4, "Steady": 1.0, "Fast": 3.0}


class WorkspacePlanner(Inquiry[Worked]):
    """`worked` is the last answer; it stays on show, `stale`, until the next one arrives."""

    arrived = Signal()

    def __init__(
        self,
        controller: Controller,
        task: Callable[..., Worked],
        speeds: Mapping[str, float],
        setter: Callable[..., Document],
    ) -> None:
        super().__init__(controller, task)
        self.session, self._setter = controller.session, setter
        self.playback = Playback(speeds, list(speeds)[1], self)
        controller.closing.connect(self.playback.pause)
        self.worked = Worked(())
        self.changed.connect(self._follow)
        self.session.replaced.connect(self._start_afresh)

    @property
    def stale(self) -> bool:
        return self.answer is None and self.question() is not None

    def set(self, title: str, field: str, value: Any) -> None:
        self.session.edit(f"Change {title}", lambda old: self._setter(old, **{field: value}))

    def set_typed(self, title: str, field: str, parse: Callable[[str], Any], text: str) -> None:
        self.session.edit(
            f"Change {title}", lambda old: self._setter(old, **{field: typed(text, parse)})
        )

    def load_steps(self) -> None:
        raise NotImplementedError

    def open_sample(self) -> None:
        raise NotImplementedError

    def _follow(self) -> None:
        if self.answer is not None:
            self._show(self.answer)
        elif self.refusal:
            self._show(Worked((), refusal=self.refusal))
        elif self.question() is None:
            self._show(Worked(()))

    def _start_afresh(self) -> None:
        self._show(Worked(()))
        self._follow()

    def _show(self, worked: Worked) -> None:
        if worked is not self.worked:
            self.worked = worked
            self.arrived.emit()
            self.load_steps()


class YardWork(WorkspacePlanner):
    """Schedules the yard's tasks."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, schedule_yard, _PERIODS_PER_SECOND, set_yard)
        self._by_minute = False

    @property
    def scheduled(self) -> Scheduled | None:
        return self.worked.result if isinstance(self.worked.result, Scheduled) else None

    def question(self) -> Question | None:
        yard = self.session.document.yard
        return (yard,) if yard.tasks else None

    def load_steps(self) -> None:
        if self.scheduled:
            rankings = self.scheduled.rankings
            self.playback.load(rankings.periods, rankings.changes, rankings.end)
            if self._by_minute != (by_minute := self.scheduled.yard.period_min == 1):
                self._by_minute = by_minute
                self.playback.set_speed(list(_PERIODS_PER_SECOND)[3 if by_minute else 1])
        else:
            self.playback.load(())

    def open_sample(self) -> None:
        self.session.edit("Open the yard sample", lambda old: replace(old, yard=sample_yard()))

    def type_shifts(self, text: str) -> None:
        self.session.edit("Change crews", lambda old: type_shifts(old, text))

    def turn_interruptions(self) -> None:
        self.set("interruptions", "interruptions", not self.session.document.yard.interruptions)

    def fix(self, task: str, start: int | None, crew: int | None) -> None:
        select = [Ref(Kind.TASK, task)]
        self.session.edit(f"Fix {task}", lambda old: fix_task(old, task, start, crew), select)

    def free(self, tasks: Collection[str] = ()) -> None:
        """These tasks, or else all."""
        names = set(tasks) or {task.name for task in self.session.document.yard.tasks}
        self.session.edit("Free fixed tasks", lambda old: free_tasks(old, names))

    def stations(self) -> list[str]:
        """Those where the plan picks up cars."""
        plan = self.session.document.plan
        return sorted({ride.start for part in plan.parts for ride in part.rides}) if plan else []

    def take_from_station(self, station: str, handling: Handling) -> bool:
        def change(document: Document) -> Document:
            if document.plan is None:
                raise EditRefused("The plan is not ready yet. Try again when it is.")
            tasks = station_tasks(self.session.running, document.plan, station, handling)
            if not tasks:
                raise EditRefused(f"The plan picks up no cars at {station}.")
            yard, day = emptied_for(document.yard, True), self.session.running.start_date
            return replace(document, yard=yard._replace(tasks=tasks, start_date=day))

        return self.session.edit(f"Take tasks from {station}", change)


class CrewWork(WorkspacePlanner):
    """Shares the crews among sites, or routes them through a network."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, share_crews, _ROUNDS_PER_SECOND, set_crews)
        self.loading = False

    @property
    def shared(self) -> Shared | None:
        return self.worked.result if isinstance(self.worked.result, Shared) else None

    def question(self) -> Question | None:
        crews = self.session.document.crews
        return (crews,) if (crews.arcs if crews.aim is Aim.NETWORK else crews.sites) else None

    def load_steps(self) -> None:
        """A new allocation is shown at its last round, which holds the answer."""
        self.loading = True
        self.playback.load(range(len(self.shared.allocation.rounds)) if self.shared else ())
        self.playback.last()
        self.loading = False

    def open_sample(self) -> None:
        def change(document: Document) -> Document:
            old, sample = document.crews, sample_crews()
            if old.aim is Aim.NETWORK:
                crews = old._replace(arcs=sample.arcs, sent=sample.sent, source="", sink="")
            else:
                kept = "aim", "arcs", "sent", "source", "sink"
                crews = sample._replace(**{field: getattr(old, field) for field in kept})
            return replace(document, crews=crews)

        self.session.edit("Open the repair sample", change)
