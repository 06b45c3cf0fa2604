"""What trains and jobs are called, and on which days they repeat, once day 1 has gone."""

import re
from itertools import count

from railsched_gui.model.base import limits
from railsched_gui.model.base.days import WEEKDAYS, Almanac
from railsched_gui.model.base.days.spellings import read_days
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import (
    Repeating,
    Run,
    days_of,
    pattern,
    records_named,
    run_name,
    run_named,
    with_pattern,
)

_NUMBERED = re.compile(r" \(\d+\)$")


class Names:
    """Of one kind of record. `scenario` is as entered, and `tomorrow` the almanac to come."""

    def __init__(self, scenario: Scenario, kind: Kind, tomorrow: Almanac) -> None:
        self._scenario, self._kind, self._tomorrow = scenario, kind, tomorrow
        self._taken = set(records_named(scenario, kind))
        self._of_day_one: dict[str, str] = {}

    def entered(self, name: str) -> str:
        """`Local 1` for `Local 1, Tue`."""
        run = run_named(self._scenario, self._kind, name)
        return run.of if run else name

    def is_of_day_one(self, name: str) -> bool:
        run = run_named(self._scenario, self._kind, name)
        return run is not None and run.day == 1

    def tomorrows(self, name: str) -> str:
        """A later day's run is numbered anew, and one of day 1 becomes `Local 1 of Mon`."""
        run, today = run_named(self._scenario, self._kind, name), self._scenario.almanac
        if run is None:
            return name
        if run.day > 1:
            return run_name(self._kind, Run(run.of, run.day - 1), self._tomorrow)
        if name not in self._of_day_one:
            day = self._scenario.clock.day(0) if today.start_date else WEEKDAYS[today.weekday(1)]
            self._of_day_one[name] = self.unused(f"{run.of} of {day}")
        return self._of_day_one[name]

    def unused(self, name: str) -> str:
        """The name if it is free, else with `(2)` or the next free number."""
        stem = _NUMBERED.sub("", name)
        numbered = (f"{stem} ({number})" for number in count(2))
        while name in self._taken:
            name = next(numbered)
        self._taken.add(name)
        return name

    def repeating(self, record: Repeating) -> Repeating | None:
        """The record with its days counted from tomorrow; None if day 1 was the last of them."""
        days = read_days(pattern(record))
        later = days.next_day()
        if later is None or days_of(pattern(record), self._scenario.almanac, limits.MAX_DAYS) == (
            1,
        ):
            return None
        return record if later == days else with_pattern(record, str(later))
