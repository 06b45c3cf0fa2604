"""A row for each train, with its stops one after another and each one's times beside it."""

import re
from collections.abc import Sequence

from railsched_gui.files.tables.cells import Cells, Moved, clean
from railsched_gui.files.tables.grid import too_many
from railsched_gui.files.tables.headers import meaning
from railsched_gui.files.tables.headers.words import entries_by_key, header_key
from railsched_gui.files.tables.layouts.layout import STOP, STOP_TIME, Layout
from railsched_gui.files.tables.layouts.rows import Body
from railsched_gui.files.tables.layouts.trains.calls import is_empty_mark
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import Table

_NUMBERING = re.compile(r"\d+(?:st|nd|rd|th)?")
_ROLES = dict.fromkeys(("station", "from", "to"), STOP)
_ROLES |= dict.fromkeys(("arrive", "depart", "time"), STOP_TIME)


def find_stop_list(headers: Sequence[str], table: Table, layout: Layout) -> Layout | None:
    """Only where the times alternate with more stops than From, Depart, To and Arrive can hold."""
    bare = [_NUMBERING.sub("", header).strip() for header in headers]
    columns = [found.column if (found := meaning(text, table)) else "" for text in bare]
    roles = [
        STOP if entries_by_key("words").get(header_key(text)) == "via" else _ROLES.get(column, "")
        for text, column in zip(bare, columns, strict=True)
    ]
    order = "".join("s" if role == STOP else "t" for role in roles if role)
    plain = order.count("s") == 2 and {"from", "to", "arrive", "depart"} <= set(columns)
    dated = any(column.endswith("_date") for column in columns)
    if plain or dated or not re.fullmatch("(?:stt?){2,}|(?:tt?s){2,}", order):
        return None
    kept = ("" if target in _ROLES else target for target in layout.targets)
    return layout._replace(targets=tuple(r or k for r, k in zip(roles, kept, strict=True)))


def unfold(cells: Cells, layout: Layout, body: Body) -> None:
    """Replace the cells by a row for each time, stop by stop."""
    places = [place for place, name in enumerate(layout.targets) if name in (STOP, STOP_TIME)]
    stops = [place for place in places if layout.targets[place] == STOP]
    if not stops:
        return
    times_follow = places[0] == stops[0]
    stop_of = {
        place: max((n for n in stops if n < place), default=stops[0])
        if times_follow
        else min((n for n in stops if n > place), default=stops[-1])
        for place in places
        if place not in stops
    }
    positions, stations, times = [], [], []
    for position, (number, row) in enumerate(zip(cells.rows, body, strict=True)):
        for stop in stops:
            own = [place for place, its in stop_of.items() if its == stop]
            timed = [place for place in own if not is_empty_mark(clean(row[place]))]
            for place in timed or ([] if is_empty_mark(clean(row[stop])) else own[:1]):
                positions.append(position)
                stations.append(Moved(row[stop], number, cells.labels[stop]))
                times.append(Moved(row[place], number, cells.labels[place]))
        if len(positions) > limits.MAX_ROWS:
            raise too_many(cells.grid.name, "rows")
    cells.keep(positions)
    cells.texts |= {"station": stations, "time": times}
    cells.headers |= {"station": "station", "time": "time"}
    cells.note("Each row is read as a train, with its stops from left to right.")
