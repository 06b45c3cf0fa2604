"""When the crews are on duty."""

from railsched_gui.model.work.curves import Pool


def opening(pool: Pool) -> int:
    """When the first crew comes on duty."""
    return next((shift.at for shift in pool if shift.crews), 0)


def closing(pool: Pool, crew: int = 1) -> int | None:
    """When a crew leaves for good, or None if it never does. Crew 1 is the last to leave."""
    left = None
    for shift in reversed(pool):
        if shift.crews >= crew:
            break
        left = shift.at
    return left


def is_steady(pool: Pool) -> bool:
    """Whether the pool is a number alone, which means the same in periods and by the clock."""
    return [shift.at for shift in pool] == [0]


def most_crews(pool: Pool) -> int:
    return max((shift.crews for shift in pool), default=0)
