"""Moments and amounts of work as a yard's people read them: by the clock, or in periods."""

from typing import NamedTuple

from railsched_gui.model.base.times import Clock, duration
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.base.wording import count
from railsched_gui.model.work.curves import number_text
from railsched_gui.model.work.yard import FIGURE_NAMES, Yard, YardObjective


class Timescale(NamedTuple):
    """`minutes` is the length of a period; without it there is no clock."""

    minutes: int | None = None
    clock: Clock = Clock()

    @classmethod
    def of(cls, yard: Yard) -> "Timescale":
        return cls(yard.period_min, Clock(yard.start_date))

    def moment(self, period: int) -> str:
        return self.clock.show(period * self.minutes) if self.minutes else f"{period:,}"

    def periods(self, minutes: int) -> int:
        """Raises `BadText` for a time between two periods."""
        whole, rest = divmod(minutes, self.minutes or 1)
        if rest:
            remedy = "Round it, or choose 1 under Plan > Minutes in a Period."
            raise BadText(f"This yard counts in steps of {self.minutes} min.", remedy)
        return whole

    def span(self, start: int, end: int) -> str:
        return f"{self.moment(start)} to {self.moment(end)}"

    def length(self, periods: int) -> str:
        if not self.minutes:
            return f"{periods:,}"
        return f"{'−' * (periods < 0)}{duration(periods * self.minutes)}"

    def work(self, periods: int) -> str:
        """What crews do, or could do."""
        return f"{self.length(periods)} of work" if self.minutes else count(periods, "crew-period")

    def figure(self, objective: YardObjective, value: float) -> str:
        """A value of the objective."""
        if not self.minutes or objective.is_cost or objective is YardObjective.TARDY:
            return number_text(value)
        if objective is YardObjective.MAKESPAN:
            return self.moment(int(value))
        whole = value == int(value)
        return self.length(int(value)) if whole else f"{number_text(value * self.minutes)} min"

    def headline(self, objective: YardObjective, value: float | None) -> str:
        if value is None:
            return "No task is due" if objective is YardObjective.LATENESS else "No tasks"
        if self.minutes and objective is YardObjective.LATENESS and value <= 0:
            return (
                f"All on time, with {self.length(-int(value))} to spare" if value else "All on time"
            )
        return f"{FIGURE_NAMES[objective].capitalize()} {self.figure(objective, value)}"
