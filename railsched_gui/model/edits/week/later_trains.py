"""What to offer when cars are left behind only for want of a later train."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from railsched_gui.model.base import limits
from railsched_gui.model.document import Document
from railsched_gui.model.edits.week import is_one_day, run_every_day, with_horizon
from railsched_gui.model.plan import Part
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import horizon_of

_MORE_DAYS = 2


class LaterTrains(NamedTuple):
    """`label` is for a button, and `advice` for the command line."""

    label: str
    advice: str
    change: Callable[[Document], Document]


def later_trains(scenario: Scenario, parts: Iterable[Part]) -> LaterTrains | None:
    """More days are not offered where jobs repeat, as those would bring more cars too."""
    if not any(not part.delivered and part.reason and part.reason.wants_train for part in parts):
        return None
    if is_one_day(scenario):
        advice = 'If these trains run every day, give them a days column with "daily".'
        return LaterTrains("These trains run every day", advice, run_every_day)
    days = horizon_of(scenario).trains + _MORE_DAYS
    if not scenario.repeats or any(job.repeats for job in scenario.jobs) or days > limits.MAX_DAYS:
        return None
    advice = f"Plan more days, as with --days {days}."
    return LaterTrains(f"Plan {days:,} days", advice, partial(with_horizon, days=days))
