"""Where a table's header is, and what each of its columns holds."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from railsched_gui.files.tables.cells import clean
from railsched_gui.files.tables.grid import Grid, column_letter

TRAIN_TIMES, STATION_TIMES = "train_times", "station_times"
STOP, STOP_TIME = "stop", "stop_time"
# Any number of columns may have these targets.
REPEATED = (TRAIN_TIMES, STATION_TIMES, STOP, STOP_TIME, "unit")


class Layout(NamedTuple):
    """`header` is an index into the rows, or None. `targets` names each file column's meaning.

    A column that is not read has the target "". A layout that the user has `confirmed` is not
    questioned. A `stacked` header starts in the row above `header`.
    """

    header: int | None
    targets: tuple[str, ...]
    confirmed: bool = False
    stacked: bool = False

    @property
    def is_timetable(self) -> bool:
        """Whether the times are in a grid of stations and trains."""
        return TRAIN_TIMES in self.targets or STATION_TIMES in self.targets


def stacked_headers(upper: Sequence[str], lower: Sequence[str]) -> list[tuple[str, str]]:
    """Each column's two words. An upper one reaches right over the lower ones that have none."""
    pairs, reaching = [], ""
    for above, below in zip_longest(map(clean, upper), map(clean, lower), fillvalue=""):
        pairs.append((above or (reaching if below else ""), "" if below == above else below))
        reaching = pairs[-1][0] if pairs[-1][1] else ""
    return pairs


def headers_of(grid: Grid, layout: Layout) -> list[str]:
    """One for each target; empty where the file has none."""
    if layout.header is None:
        headers = []
    elif layout.stacked:
        pairs = stacked_headers(grid.rows[layout.header - 1], grid.rows[layout.header])
        headers = [" ".join(pair).strip() for pair in pairs]
    else:
        headers = list(map(clean, grid.rows[layout.header]))
    return (headers + [""] * len(layout.targets))[: len(layout.targets)]


def labels_of(grid: Grid, layout: Layout) -> list[str]:
    """What faults call each column: its header if that is its own, else its letter."""
    headers = headers_of(grid, layout)
    return [
        header if header and headers.index(header) == place else column_letter(place)
        for place, header in enumerate(headers)
    ]
