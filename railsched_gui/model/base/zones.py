"""Which clock a set of times with UTC offsets is planned by. No time-zone database is used."""

from bisect import bisect_right
from collections.abc import Iterable
from datetime import date
from itertools import groupby, pairwise

from railsched_gui.model.base.times import DAY

_MONTHS_OF_CLOCK_CHANGES = {3, 4, 9, 10, 11}
_DAYS_BETWEEN_CHANGES = 100
_MOST_CHANGE = 60


class LocalClock:
    """Made from times, each as minutes of UTC since the calendar began and its offset.

    Offsets that follow one another as at a clock change are all the local clock's, and times in
    UTC among them are brought to it. Any others are of different zones, and the earliest leads.
    """

    def __init__(self, times: Iterable[tuple[int, int]]) -> None:
        ordered = sorted(times)
        choices = ordered, [(instant, offset) for instant, offset in ordered if offset]
        self._times = next(filter(_is_clock_change, choices), ordered[:1])
        self.changes = len(self._times) > 1

    def offset_at(self, instant: int) -> int:
        return self._times[max(bisect_right(self._times, (instant, DAY)) - 1, 0)][1]


def _is_clock_change(times: list[tuple[int, int]]) -> bool:
    spells = [list(spell) for _, spell in groupby(times, key=lambda time: time[1])]
    offsets = [spell[0][1] for spell in spells]
    if len(spells) < 2 or max(offsets) - min(offsets) > _MOST_CHANGE:
        return False
    changes = [(one[-1][0] // DAY, other[0][0] // DAY) for one, other in pairwise(spells)]
    apart = all(later[1] - one[0] > _DAYS_BETWEEN_CHANGES for one, later in pairwise(changes))
    return apart and all(_clocks_may_change(*change) for change in changes)


def _clocks_may_change(first: int, last: int) -> bool:
    """They do so in spring and autumn, on a night from Thursday to Sunday."""
    days = map(date.fromordinal, range(first, min(last, first + 366) + 1))
    return any(day.month in _MONTHS_OF_CLOCK_CHANGES and day.weekday() >= 3 for day in days)
