"""A yard moved between periods and the clock, or to periods of another length."""

from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.work.clock_times.typed import scaled_costs
from railsched_gui.model.work.curves import Shift, steady
from railsched_gui.model.work.scheduling.shifts import is_steady, most_crews
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import Task, Yard

IN_PERIODS = BadText(
    "This is by the clock, but the yard's other times are in periods.",
    "Say how long a period is under Plan > Minutes in a Period.",
)


def names_moments(task: Task) -> bool:
    return bool(task.release or task.cost) or (task.due, task.fixed_start) != (None, None)


def can_take_clock(yard: Yard) -> bool:
    """Whether nothing that is there would change its meaning. Bare durations become minutes."""
    return is_steady(yard.pool) and not any(map(names_moments, yard.tasks))


def rescaled_task(task: Task, before: int, after: Timescale) -> Task:
    """From periods of `before` minutes. Raises `BadText` if a time falls between the new ones."""
    return task._replace(
        duration=after.periods(task.duration * before),
        release=after.periods(task.release * before),
        due=task.due and after.periods(task.due * before),
        fixed_start=task.fixed_start and after.periods(task.fixed_start * before),
        cost=scaled_costs(task.cost, before, after),
    )


def with_period(yard: Yard, minutes: int | None) -> Yard:
    """From one length to another the times stay; to or from no length, the numbers do."""
    if not (before := yard.period_min) or not minutes:
        return yard._replace(period_min=minutes)
    after = Timescale(minutes)
    return yard._replace(
        tasks=tuple(rescaled_task(task, before, after) for task in yard.tasks),
        pool=tuple(Shift(after.periods(at * before), crews) for at, crews in yard.pool),
        period_min=minutes,
    )


def emptied_for(yard: Yard, by_clock: bool) -> Yard:
    """Without tasks, and ready for new ones in minutes or in periods.

    Shifts that cannot be carried over give way to their largest number of crews.
    """
    yard = yard._replace(tasks=(), start_date=None)
    if by_clock == bool(yard.period_min):
        return with_period(yard, 1 if by_clock else None)
    return yard._replace(pool=steady(most_crews(yard.pool)), period_min=1 if by_clock else None)
