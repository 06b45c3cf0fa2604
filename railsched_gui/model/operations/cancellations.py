"""What cancellations took out of the timetable, for showing it."""

from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.records import DisruptionKind, Operations
from railsched_gui.model.scenario import Scenario, Train


def cancelled_runs(sound: Scenario, operations: Operations) -> tuple[Train, ...]:
    """Each cancelled train as it would have run, from the call where it now ends."""
    others = tuple(d for d in operations.disruptions if d.kind is not DisruptionKind.CANCEL)
    if others == operations.disruptions:
        return ()
    calls_made = {t.name: len(t.calls) for t in running_scenario(sound, operations).trains}
    return tuple(
        train._replace(calls=train.calls[made - 1 :])
        for train in running_scenario(sound, operations._replace(disruptions=others)).trains
        if (made := calls_made.get(train.name, 1)) < len(train.calls)
    )
