"""The conflicts to point out, and the waits that would clear them."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.inquiry import Inquiry, Question
from railsched_gui.controller.tasks.single_track import seek_waits
from railsched_gui.model.edits.scenario.waits import with_waits
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario.calls import shifted
from railsched_gui.model.single_track.conflicts import Conflict, Occupancy
from railsched_gui.model.single_track.records import Resolution
from railsched_gui.model.single_track.sections import has_single_track


class ShownConflicts(QObject):
    """Those of the plan on show or, while a train is dragged, those that dropping it would give."""

    changed = Signal()

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._planner, self._session = controller.planner, controller.session
        self.conflicts: tuple[Conflict, ...] = ()
        self._occupancy: Occupancy | None = None
        self._planner.planned.connect(self._follow_plan)

    def try_shift(self, name: str | None, minutes: int = 0) -> None:
        outcome = self._planner.outcome
        found = outcome.conflicts if outcome else ()
        if outcome and name and minutes and has_single_track(outcome.replay.scenario):
            found = (*(c for c in found if name not in c.trains), *self._if_moved(name, minutes))
        if found != self.conflicts:
            self.conflicts = found
            self.changed.emit()

    def _if_moved(self, name: str, minutes: int) -> list[Conflict]:
        document, replay = self._session.document, self._planner.replay
        train = document.planned.train_named.get(name)
        if replay is None or train is None:
            return []
        if self._occupancy is None:
            self._occupancy = Occupancy(replay.scenario, document.operations.now)
        moved = train._replace(calls=shifted(train.calls, minutes))
        alone = replace(replay.scenario, trains=(moved,), jobs=())
        running = running_scenario(alone, document.operations).trains
        return [each for train in running for each in self._occupancy.conflicts_of(train)]

    def _follow_plan(self) -> None:
        self._occupancy = None
        self.try_shift(None)


class Resolver(Inquiry[Resolution]):
    """Asks who should wait where."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, seek_waits)

    def question(self) -> Question | None:
        planner = self.controller.planner
        if (replay := planner.finished) is None:
            return None
        return planner.request()._replace(present=()), replay.plan

    def apply(self) -> bool:
        """The edit brings its plan along, so that the figures promised are the figures shown."""
        found = self.answer
        if found is None or not found.waits:
            return False
        return self.controller.session.edit(
            "Resolve conflicts",
            lambda document: replace(with_waits(document, found.waits), plan=found.plan),
        )
