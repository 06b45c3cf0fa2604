"""How many trains the document's jobs need, and creating them."""

from collections.abc import Iterable
from statistics import median_high

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.inquiry import Inquiry, Question
from railsched_gui.controller.tasks.advice import count_trains
from railsched_gui.model.base import limits
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.fleet import with_new_trains
from railsched_gui.model.fleet.records import Fleet, FleetQuestion, OnDemand
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.single_track.sections import has_single_track

_USUAL_CAPACITY = 20


class FleetSizer(Inquiry[Fleet]):
    grace_ms = 5000

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, count_trains)
        self._assumed = FleetQuestion(Scenario(), _USUAL_CAPACITY)
        self.replacing = False

    def usual(self, by_length: bool, by_weight: bool) -> FleetQuestion:
        """A train of the timetable's middling size, in the measures that its trains limit."""
        scenario = self.controller.session.scenario
        firsts = [call for train in scenario.trains for call in train.calls[:1]]
        length = _middle((call.max_length_m for call in firsts if by_length), limits.MAX_LENGTH_M)
        weight = _middle((call.max_weight_t for call in firsts if by_weight), limits.MAX_WEIGHT_T)
        cars = _middle((train.capacity for train in scenario.trains), limits.MAX_CARS)
        capacity = round(cars) if cars else None if length or weight else _USUAL_CAPACITY
        return FleetQuestion(scenario, capacity, length_m=length, weight_t=weight)

    @property
    def day_has_begun(self) -> bool:
        return self.controller.session.document.operations.now is not None

    def assume(self, assumed: FleetQuestion) -> None:
        """Its scenario and its start are replaced by the document's."""
        self._assumed = assumed
        self.refresh()

    def set_replacing(self, replacing: bool) -> None:
        self.replacing = replacing
        self.refresh()

    def question(self) -> Question | None:
        document = self.controller.session.document
        scenario, operations = document.scenario, document.operations
        # Where nothing is in a new train's way, the answer is the same with the present trains.
        in_the_way = bool(operations.disruptions) or has_single_track(scenario)
        asked = self._assumed._replace(
            scenario=scenario,
            not_before=operations.now or 0,
            operations=operations,
            replacing=self.replacing and in_the_way,
        )
        return (asked, document.settings.transfers) if asked.is_limited else None

    def create_trains(self, made: OnDemand) -> bool:
        return self.controller.session.edit(
            f"Create {count(len(made.trains), 'train')}",
            lambda document: with_new_trains(document, made, self.replacing),
        )


def _middle(values: Iterable[float | None], most: float) -> float | None:
    sound = [value for value in values if value and 0 < value <= most]
    return median_high(sound) if sound else None
