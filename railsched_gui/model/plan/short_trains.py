"""Warnings about trains that set out with fewer cars than is worth their while."""

from collections import Counter
from collections.abc import Iterable

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan.records import Part
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.timetable import in_departure_order
from railsched_gui.model.scenario.validation import Flaw


def short_trains(
    scenario: Scenario, parts: Iterable[Part], first: int | None = None
) -> tuple[Flaw, ...]:
    """A flaw for each train that leaves its first station under its min_cars.

    The scenario is the sound one that was planned, with its `first` trains if only those were.
    """
    planned = in_departure_order(scenario.trains)[:first]
    leaves = {train.name: train.calls[0].depart for train in planned if train.min_cars}
    if not leaves:
        return ()
    aboard: Counter[str] = Counter()
    for part in parts:
        for ride in part.rides:
            if leaves.get(ride.train) == ride.depart:
                aboard[ride.train] += part.cars
    return tuple(
        Flaw(
            "min_cars",
            str(train.min_cars),
            f"Train {train.name} leaves {train.calls[0].station} with "
            f"{count(aboard[train.name], 'car')}, under its minimum of {train.min_cars:,}.",
            "Cancel the train or lower its minimum.",
            ref=Ref(Kind.TRAIN, train.name),
            position=position,
        )
        for position, train in enumerate(scenario.trains)
        if train.name in leaves and aboard[train.name] < (train.min_cars or 0)
    )
