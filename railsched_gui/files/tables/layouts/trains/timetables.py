"""Timetables as they are printed: stations down and a column for each train, or the reverse."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.files.tables.cells import Cells, Moved, clean
from railsched_gui.files.tables.grid import Grid, too_many
from railsched_gui.files.tables.headers import HEADER_ROWS, meaning
from railsched_gui.files.tables.headers.measures import measure_named
from railsched_gui.files.tables.headers.words import entries_by_key, header_key
from railsched_gui.files.tables.layouts.layout import STATION_TIMES, TRAIN_TIMES, Layout, headers_of
from railsched_gui.files.tables.layouts.rows import Body, note_skipped
from railsched_gui.files.tables.layouts.trains.calls import is_empty_mark, is_passing_mark
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.base.wording import listing

_TIME = re.compile(r"(?<![\d.])([0-4]?\d)[:.h]([0-5]\d)(?!\d)|^([0-2]?\d)([0-5]\d)(?![\d.,])")
_PLAIN_TIME = re.compile(r"[0-4]?\d[:.h]?[0-5]\d")
_LAST_WORD = re.compile(r"(.*?)[\s,(]+([^\W\d]+)\.?\)?")
_NOT_TRAINS = {"distance", "mp", "milepost", "notes", "note", "remarks", "platform", "code"}
_OF_A_CALL = ("train", "station", "arrive", "depart", "time", "from", "to")
_LONGEST_UPWARD_STEP = 6 * 60


class _Run(NamedTuple):
    """`stops` has a station and a time each; `facts` the train's other cells by column."""

    name: Moved
    stops: list[list[tuple[Moved, Moved]]]
    facts: dict[str, Moved]


def _is_event(text: str) -> bool:
    """Whether the text is a word for arrival or departure."""
    return entries_by_key("words").get(header_key(text)) in ("arrival", "departure")


def without_event(text: str, stations: Names) -> str:
    """`Starke arr` as `Starke`. A single letter is taken for part of the name, as in `Yard A`."""
    if stations.match(text):
        return text
    found = _LAST_WORD.fullmatch(text)
    if found and _is_event(found[2]) and (len(found[2]) > 1 or stations.match(found[1])):
        return found[1]
    return "" if _is_event(text) and (len(text) > 1 or text.islower()) else text


def _column_named(text: str, table: Table) -> str:
    found = meaning(text, table) if len(text) > 2 else None
    return found.column if found else ""


def find_timetable(grid: Grid, table: Table, stations: Collection[str]) -> Layout | None:
    """The layout of a grid of stations and trains, if that is what the sheet holds."""
    rows = [list(map(clean, row)) for row in grid.rows[: 2 * HEADER_ROWS]]
    width = max(map(len, rows), default=0)
    rows = [row + [""] * (width - len(row)) for row in rows]
    starts = [n for n, row in enumerate(rows[:HEADER_ROWS]) if any(row[1:])]
    cornered = [
        n for n in starts if {"train", "station"} & {_column_named(t, table) for t in rows[n][:3]}
    ]
    if not starts:
        return None
    header = (cornered or starts)[0]
    if header - 1 in starts and any(map(_is_event, rows[header][1:])):
        header -= 1
    top, below = rows[header], rows[header + 1 :]
    named = [_column_named(text, table) for text in top]
    if {"arrive", "depart", "time"} & set(named) or not below:
        return None
    stacked = sum(map(_is_event, below[0])) > 1 and not any(map(_TIME.search, below[0]))
    body = below[stacked:]
    wordy = (n for n in range(width) if sum(row[n][:1].isalpha() for row in body) > len(body) / 2)
    label = next((n for n, name in enumerate(named) if name in ("station", "train")), None)
    label = next(wordy, 0) if label is None else label
    timed = [
        place
        for place in range(label + 1, width)
        if not named[place]
        and (top[place] or (stacked and below[0][place]))
        and not (len(top[place]) > 1 and measure_named(top[place]))
        and header_key(top[place]) not in _NOT_TRAINS
        and any(_TIME.search(row[place]) or row[place] in grid.uncalculated for row in body)
    ]
    if sum(bool(_TIME.search(row[place])) for row in body for place in timed) < 2:
        return None
    if any(
        _TIME.search(top[place]) and not top[place][0].isalpha() and ":" in top[place]
        for place in timed
    ):
        return None
    across = _stations_across(
        named, [top[n] for n in timed], [r[label] for r in body], table, stations
    )
    targets = [name if across and name not in _OF_A_CALL else "" for name in named]
    targets[label] = "train" if across else "station"
    for place in timed:
        targets[place] = STATION_TIMES if across else TRAIN_TIMES
    return Layout(header + stacked, tuple(targets), stacked=stacked)


def _stations_across(
    named: Sequence[str],
    heads: Sequence[str],
    labels: Sequence[str],
    table: Table,
    stations: Collection[str],
) -> bool:
    known = Names(stations)
    in_heads, in_labels = (
        sum(known.match(without_event(text, known)) is not None for text in texts)
        for texts in (heads, labels)
    )
    if in_heads != in_labels:
        return in_heads > in_labels
    if "train" not in named or "capacity" in (_column_named(text, table) for text in labels):
        return False
    return "capacity" in named or not all(re.search(r"\d", text) for text in heads if text)


def unfold(cells: Cells, layout: Layout, body: Body, stations: Collection[str]) -> None:
    """Replace the cells by a row for each time in the grid, train by train."""
    known = Names(stations)
    across = STATION_TIMES in layout.targets
    if ("train" if across else "station") not in cells.texts:
        return
    runs = list((_runs_across if across else _runs_down)(cells, layout, body, known))
    upward = [run.name for run in runs if _runs_upward(run)]
    calls = [
        {**run.facts, "train": run.name, "station": station, "time": time}
        for run in runs
        for stop in (reversed(run.stops) if _runs_upward(run) else run.stops)
        for station, time in stop
    ]
    if len(calls) > limits.MAX_ROWS:
        raise too_many(cells.grid.name, "rows")
    cells.note(f"Read as a timetable with a {'row' if across else 'column'} for each train.")
    if upward:
        way = "from right to left" if across else "upwards"
        cells.note(f"The times of {listing(upward)} are read {way}.")
    columns = {"train", "station", "time", *(column for run in runs for column in run.facts)}
    cells.rows = [call["time"].row for call in calls]
    cells.texts = {column: [call.get(column, "") for call in calls] for column in columns}
    cells.headers = {column: cells.headers.get(column, column) for column in columns}


def _heads(
    cells: Cells, layout: Layout, texts: Sequence[str], row: int, known: Names
) -> dict[int, Moved]:
    """The name over each column of times. Two columns may share one: arrival and departure."""
    heads, name = {}, ""
    for place, target in enumerate(layout.targets):
        if target in (TRAIN_TIMES, STATION_TIMES):
            text = clean(texts[place])
            found = _LAST_WORD.fullmatch(text) if layout.stacked else None
            text = found[1] if found and _is_event(found[2]) else text
            name = (without_event(text, known) if len(text) > 1 else text) or name
            heads[place] = Moved(name, row, cells.labels[place])
    return heads


def _is_time(text: str) -> bool:
    return not (is_empty_mark(text) or is_passing_mark(text))


def _runs_across(cells: Cells, layout: Layout, body: Body, known: Names) -> Iterator[_Run]:
    heads = _heads(cells, layout, headers_of(cells.grid, layout), (layout.header or 0) + 1, known)
    for position, (number, row) in enumerate(zip(cells.rows, body, strict=True)):
        stops: dict[str, list[tuple[Moved, Moved]]] = {}
        last, visit = "", 0
        for place, station in heads.items():
            last, visit = station, visit + (station != last)
            if _is_time(clean(row[place])):
                time = Moved(row[place], number, cells.labels[place])
                stops.setdefault(str(visit), []).append((station, time))
        facts = {column: cells.moved(position, column) for column in cells.texts}
        yield _Run(facts["train"], list(stops.values()), facts)


def _runs_down(cells: Cells, layout: Layout, body: Body, known: Names) -> Iterable[_Run]:
    heading = (layout.header or 0) + 1 - layout.stacked
    blocks = [_start_runs(cells, layout, headers_of(cells.grid, layout), heading, known)]
    station, skipped = Moved("", 0, ""), []
    for position, (number, row) in enumerate(zip(cells.rows, body, strict=True)):
        label, runs = clean(cells.texts["station"][position]), blocks[-1]
        filled = {n: Moved(row[n], number, cells.labels[n]) for n in runs if clean(row[n])}
        times = {place: text for place, text in filled.items() if _is_time(clean(text))}
        column = "" if known.match(label) else _column_named(label, cells.table)
        if column in ("train", "station") and not any(":" in text for text in filled.values()):
            # The other direction is often printed below, under a heading of its own.
            if not all(map(_is_event, filled.values())):
                blocks.append(_start_runs(cells, layout, row, number, known))
        elif column and column not in _OF_A_CALL:
            _take_facts(cells, column, label, [(runs[n], text) for n, text in filled.items()])
        elif times and not known.match(label) and not re.search(r"\d", "".join(times.values())):
            skipped.append(number)
        else:
            name = without_event(label, known)
            station = cells.moved(position, "station", name) if name else station
            for place, text in times.items():
                stops = runs[place].stops
                if not stops or stops[-1][0][1].row != number:
                    stops.append([])
                stops[-1].append((station, text))
    note_skipped(cells, skipped)
    return {id(run): run for runs in blocks for run in runs.values()}.values()


def _start_runs(
    cells: Cells, layout: Layout, texts: Sequence[str], row: int, known: Names
) -> dict[int, _Run]:
    """Two columns of one name are two runs, unless they are its arrivals and departures."""
    runs: dict[int, _Run] = {}
    for place, name in _heads(cells, layout, texts, row, known).items():
        beside = runs.get(place - 1)
        paired = layout.stacked or clean(texts[place]) != name
        runs[place] = beside if beside and beside.name == name and paired else _Run(name, [], {})
    return runs


def _take_facts(cells: Cells, column: str, label: str, facts: Iterable[tuple[_Run, Moved]]) -> None:
    """A row such as Capacity holds for each train as a column of that name would."""
    cells.headers[column] = label
    if (found := meaning(label, cells.table)) and found.measure:
        cells.measures[column] = found.measure
    for run, text in facts:
        run.facts[column] = text


def _runs_upward(run: _Run) -> bool:
    """Whether the times fall in short steps, which read downwards would each take most of a day."""
    texts = [clean(stop[0][1]) for stop in run.stops]
    if len(texts) < 2 or not all(map(_PLAIN_TIME.fullmatch, texts)):
        return False
    minutes = [int(text[:-2].rstrip(":.h")) * 60 + int(text[-2:]) for text in texts]
    if max(minutes) >= DAY:
        return all(one >= other for one, other in pairwise(minutes))
    steps = [(one - other) % DAY for one, other in pairwise(minutes)]
    return 0 < max(steps) <= _LONGEST_UPWARD_STEP
