"""Finds a table's header and layout, and which table or sheet is meant."""

from collections.abc import Collection, Mapping, Sequence

from railsched_gui.files.tables.grid import Grid
from railsched_gui.files.tables.headers import (
    HEADER_ROWS,
    Meaning,
    header_key,
    meaning,
    meanings,
    recognised,
    table_titled,
)
from railsched_gui.files.tables.headers.measures import Quantity
from railsched_gui.files.tables.headers.vocabulary import quantity_of
from railsched_gui.files.tables.layouts.guessing import guess_by_content
from railsched_gui.files.tables.layouts.layout import Layout, headers_of, stacked_headers
from railsched_gui.files.tables.layouts.trains.stop_lists import find_stop_list
from railsched_gui.files.tables.layouts.trains.timetables import find_timetable
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.wording import listing
from railsched_gui.model.faults import Fault

_TIMES = {"arrive", "depart", "time", "arrive_date", "depart_date"}
# Columns that make up for a required one.
_STAND_INS = {"from": "station", "station_times": "station", "train_times": "train"}
_STAND_INS |= {"stop": "station"}
_STAND_INS |= {"car_number": "job", "marks": "job"}


def find_layout(grid: Grid, table: Table, stations: Collection[str] = ()) -> Layout:
    """Without a header row, the columns are presumed to be in the table's own order."""
    top = grid.rows[:HEADER_ROWS]
    scores = [recognised(row, table) for row in top]
    width = max(map(len, top), default=0)
    if any(scores):
        header = scores.index(max(scores))
        found, stacked = meanings(top[header], table), False
        # The header may be given again in another language.
        if scores[header + 1 : header + 2] == [scores[header]] and scores[header] > 2:
            header += _says_the_same(found, top[header + 1], table)
        for lower in (header + 1, header):
            both = _stacked(top[lower - 1], top[lower], table) if 0 < lower < len(top) else []
            if _detail(both) > _detail(found):
                header, found, stacked = lower, both, True
                break
        found += [None] * (width - len(found))
        layout = Layout(header, _targets(found, grid.hidden_columns), stacked=stacked)
    else:
        names = [column.name for column in table.columns]
        layout = Layout(None, tuple((names + [""] * width)[:width]))
    if table.name == "trains":
        listed = {"train", "station"} <= _given(layout)
        stops = "train" in _given(layout) and find_stop_list(
            headers_of(grid, layout), table, layout
        )
        if special := stops or (not listed and find_timetable(grid, table, stations)):
            return special
    return layout if layout.header is None else guess_by_content(grid, table, layout)


def _says_the_same(found: Sequence[Meaning | None], row: Sequence[str], table: Table) -> bool:
    def sense(each: Meaning | None) -> object:
        return each and (each.column, each.measure)

    return list(map(sense, found)) == list(map(sense, meanings(row, table)))


def _stacked(upper: Sequence[str], lower: Sequence[str], table: Table) -> list[Meaning | None]:
    """What two rows mean as one header; nothing if the lower is a record."""
    found = []
    for above, below in stacked_headers(upper, lower):
        alone = meaning(above, table)
        part = header_key(below)
        joined = meaning(f"{above} {below}", table) or meaning(below, table) if part else alone
        if part[:1].isdigit() or (alone and not joined and below[:1] not in "(["):
            return []
        found.append(joined or alone)
    return found


def _detail(found: Sequence[Meaning | None]) -> tuple[int, int]:
    known = [each for each in found if each]
    return len({each.column for each in known}), sum(bool(each.measure) for each in known)


def _targets(found: Sequence[Meaning | None], hidden: Collection[int]) -> tuple[str, ...]:
    """Of the headers that mean one column, a visible one wins, and then the plainest."""
    ranks = {
        place: (each.column, place in hidden, _lacks_unit(each), each.rank, str(each.measure))
        for place, each in enumerate(found)
        if each
    }
    best = {rank[0]: rank for rank in sorted(ranks.values(), reverse=True)}
    given = set(best)
    if "train" in given:
        if "station" in given or not ({"from", "to"} <= given and given & _TIMES):
            given -= {"from", "to"}
        if given & {"arrive", "depart"}:
            given.discard("time")
    winners = {best[column] for column in given}
    return tuple(ranks[n][0] if ranks.get(n) in winners else "" for n in range(len(found)))


def _lacks_unit(found: Meaning) -> bool:
    return found.measure is None and quantity_of(found.column) in (Quantity.LENGTH, Quantity.WEIGHT)


def _given(layout: Layout) -> set[str]:
    found = set(layout.targets) - {""} if layout.header is not None else set()
    return found | {_STAND_INS[name] for name in found if name in _STAND_INS}


def _fit(grid: Grid, table: Table, stations: Collection[str] = ()) -> tuple[bool, int]:
    """Whether the grid has all that names a record, and how many columns it has."""
    layout = find_layout(grid, table, stations)
    needed = {column.name for column in table.columns if column.required}
    given = _given(layout)
    return needed <= given, len(given.intersection(layout.targets))


def likeliest_table(grid: Grid, tables: Sequence[Table], stations: Collection[str] = ()) -> Table:
    """The table that the headers fit best; the file's or sheet's name settles a tie."""

    def fit(table: Table) -> tuple[bool, bool, int, bool]:
        complete, found = _fit(grid, table, stations)
        # A stations table needs only a name, which tables of every kind have.
        return complete and found > 1, found > 1, found + complete, table.noun in grid.name.lower()

    return max(tables, key=fit)


def holds(grid: Grid, table: Table) -> bool:
    """Whether the grid has every column that the table requires."""
    return _fit(grid, table)[0]


def _is_titled(title: str, table: Table) -> bool:
    names = header_key(table.name), header_key(table.noun)
    return header_key(title) in names or table_titled(title) == table.name


def best_sheet(table: Table, sheets: Mapping[str, Grid]) -> str:
    """The title of the sheet named after the table, else of the one whose headers fit it best.

    A hidden sheet is taken only if no visible one will do.
    """

    def rank(title: str) -> tuple[bool, bool, bool, int, bool]:
        (complete, found), titled = _fit(sheets[title], table), _is_titled(title, table)
        visible = not sheets[title].hidden
        return visible and (complete or titled), title.lower() == table.name, titled, found, visible

    return max(sheets, key=rank) if len(sheets) > 1 else next(iter(sheets))


def sheet_for(table: Table, sheets: Mapping[str, Grid]) -> Grid:
    """The best sheet, with a note on any other that could have been meant."""
    chosen = best_sheet(table, sheets)
    grid = sheets[chosen]
    others = [
        f"{title} (hidden)" if sheets[title].hidden else title
        for title in sheets
        if title != chosen
        and (
            _is_titled(title, table)
            or (not _is_titled(chosen, table) and holds(sheets[title], table))
        )
    ]
    notes = [f"This sheet was read, and not {listing(others)}."] if others else []
    notes += ["The sheet is hidden, but no other holds this table."] if grid.hidden else []
    return grid._replace(notes=(*grid.notes, *(Fault(text, "", grid.name) for text in notes)))
