"""Which day is meant when none is named. Days count from 0 here."""

from railsched_gui.model.base.times import DAY
from railsched_gui.model.scenario import Scenario, Train


def days_of(train: Train) -> range:
    """The days on which a run is under way. It may be half-finished."""
    times = [time for call in train.calls for time in (call.arrive, call.depart)]
    given = [time for time in times[1:-1] if time is not None]
    return range(min(given) // DAY, max(given) // DAY + 1) if given else range(0)


def timetable_days(running: Scenario) -> list[int]:
    return sorted({day for train in running.trains for day in days_of(train)})


def day_in_hand(running: Scenario, now: int | None) -> int:
    """The day that now is on, or else the first on which a train runs."""
    return min(timetable_days(running), default=0) if now is None else now // DAY
