"""How many trains the document's jobs need, and creating them."""

from statistics import median_high

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.inquiry import Inquiry, Question
from railsched_gui.controller.tasks.advice import count_trains
from railsched_gui.model.base import limits
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.fleet import with_new_trains
from railsched_gui.model.fleet.records import DEFAULT_SPEED, Fleet, FleetQuestion

_USUAL_CAPACITY = 20


class FleetSizer(Inquiry[Fleet]):
    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, count_trains)
        self.capacity, self.speed, self.turnaround_min = _USUAL_CAPACITY, DEFAULT_SPEED, 0

    @property
    def usual_capacity(self) -> int:
        trains = self.controller.session.scenario.trains
        sizes = [train.most_cars for train in trains if 0 < train.most_cars <= limits.MAX_CARS]
        return median_high(sizes or [_USUAL_CAPACITY])

    @property
    def day_has_begun(self) -> bool:
        return self.controller.session.document.operations.now is not None

    def assume(self, capacity: int, speed: float, turnaround_min: int) -> None:
        self.capacity, self.speed, self.turnaround_min = capacity, speed, turnaround_min
        self.refresh()

    def question(self) -> Question | None:
        document = self.controller.session.document
        assumed = self.capacity, self.speed, self.turnaround_min, document.operations.now or 0
        return FleetQuestion(document.scenario, *assumed), document.settings.transfers

    def create_trains(self, replacing: bool) -> bool:
        if self.answer is None:
            return False
        made = self.answer.on_demand
        return self.controller.session.edit(
            f"Create {count(len(made.trains), 'train')}",
            lambda document: with_new_trains(document, made, replacing),
        )
