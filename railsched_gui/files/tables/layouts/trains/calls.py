"""Turns the ways in which people list a train's calls into one row a call, with two times."""

import re
from collections.abc import Sequence
from itertools import pairwise

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.headers.words import entries_by_key, header_key
from railsched_gui.model.base.typed_text import name_key

_DASHES = re.compile(
    r"[-–—]{0,3}|none|null|n/a|na|nan|nat|start|origin|end|terminus", re.IGNORECASE
)
_BAR = re.compile(r"[|¦‖│┃\u2223↓↑⇩▼▲<>/\\~.…·*:\s]{1,5}|--:--")
_CLOCK = r"\d\d?[:.h]\d\d"
_PASSING_TIME = re.compile(rf"\({_CLOCK}\)|\[{_CLOCK}]|[0-2]\d/[0-5]\d")
_TWO_TIMES = re.compile(rf"(?:a\w* )?({_CLOCK}) ?[-–/\s] ?(?:[da]\w* )?({_CLOCK})")
_OF_THE_CALL = ("station", "arrive", "depart", "pick_up", "set_down", "max_cars")


def is_passing_mark(text: str) -> bool:
    """Whether stripped text says that the train does not stop."""
    if not text or text[0].isdigit() or text[1:2].isdigit():
        return bool(_PASSING_TIME.fullmatch(text))
    return bool(_BAR.fullmatch(text)) or entries_by_key("words").get(header_key(text)) == "passing"


def is_empty_mark(text: str) -> bool:
    return _DASHES.fullmatch(text) is not None


def split_rows(cells: Cells) -> None:
    """Make two rows of one that has both ends of a run, or both times in one cell."""
    if "from" in cells.texts and "to" in cells.texts and "station" not in cells.texts:
        _split_runs(cells)
    if "time" in cells.texts and not {"arrive", "depart"} & set(cells.texts):
        pairs = [_TWO_TIMES.fullmatch(text) for text in cells.cleaned("time")]
        if any(pairs):
            parts = [
                (position, cells.moved(position, "time", text))
                for position, pair in enumerate(pairs)
                for text in (pair.groups() if pair else [None])
            ]
            cells.keep([position for position, _ in parts])
            cells.texts["time"] = [text for _, text in parts]


def _split_runs(cells: Cells) -> None:
    positions = range(len(cells.rows))
    stations = [cells.moved(position, end) for position in positions for end in ("from", "to")]
    cells.note("Each row is read as a run from one station to another.")
    cells.rename("from", "station")
    del cells.texts["to"]
    cells.keep([position for position in positions for _ in range(2)])
    cells.texts["station"] = stations
    for column, texts in cells.texts.items():
        at_start = column not in ("arrive", "arrive_date", "set_down")
        if column not in ("train", "station", "date", "day"):
            cells.texts[column] = [t if n % 2 != at_start else "" for n, t in enumerate(texts)]


def one_row_a_call(cells: Cells) -> None:
    given = [name for name in ("arrive", "depart") if name in cells.texts]
    if len(given) == 1:
        cells.derived |= {"arrive", "depart"}.difference(given)
    if not given and "time" in cells.texts:
        cells.rename("time", "depart")
        given = ["depart"]
    if not given or "station" not in cells.texts or "train" not in cells.texts:
        return
    one_column = len(given) == 1
    if one_column:
        cells.rename(given[0], "depart")
        cells.texts["arrive"], cells.headers["arrive"] = (
            [""] * len(cells.rows),
            cells.headers["depart"],
        )
    _drop_passing(cells)
    _join_rows_of_a_stop(cells, one_column)
    _share_single_times(cells, one_column)


def rows_by_train(cells: Cells) -> list[list[int]]:
    """The positions of each train's rows. A row without a name goes with the one above."""
    trains: dict[str, list[int]] = {}
    name = ""
    for position, text in enumerate(cells.cleaned("train")):
        name = text or name
        trains.setdefault(name, []).append(position)
    return list(trains.values())


def _timed(cells: Cells, column: str) -> list[bool]:
    empty = {text for text in set(cells.texts[column]) if is_empty_mark(clean(text))}
    return [text not in empty for text in cells.texts[column]]


def fold(cells: Cells, into: dict[int, int], skip: Sequence[str]) -> None:
    """Drop rows; what each says in columns other than `skip` fills the gaps of another row."""
    for column in set(cells.texts).difference(skip):
        texts = cells.texts[column] = list(cells.texts[column])
        for source, target in into.items():
            if texts[source].strip() and is_empty_mark(clean(texts[target])):
                texts[target] = cells.moved(source, column)
    cells.keep([position for position in range(len(cells.rows)) if position not in into])


def _drop_passing(cells: Cells) -> None:
    written = {*cells.texts["arrive"], *cells.texts["depart"]}
    bars = {text for text in written if is_passing_mark(clean(text))}
    empty = {text for text in written if is_empty_mark(clean(text))}
    if not bars and not any(map(str.strip, empty)):
        return
    times = list(zip(cells.texts["arrive"], cells.texts["depart"], strict=True))
    into = {}
    for rows in rows_by_train(cells):
        timed = [position for position in rows if set(times[position]) - bars - empty]
        # Between the ends, a bar beside a time makes that a passing time.
        stops = [n for n in timed if n in (timed[0], timed[-1]) or bars.isdisjoint(times[n])]
        stopping, following = set(stops), iter(stops)
        target = next(following, None)
        for position in rows:
            if position in stopping:
                target = next(following, position)
            elif target is not None and "".join(times[position]).strip():
                into[position] = target
    cells.note_once("station", sorted(into), "The train does not call here.")
    for column in ("arrive", "depart"):
        blank = bars | empty
        cells.texts[column] = ["" if text in blank else text for text in cells.texts[column]]
    fold(cells, into, _OF_THE_CALL)


def _join_rows_of_a_stop(cells: Cells, one_column: bool) -> None:
    stations, arrives, departs = (
        cells.cleaned("station"),
        _timed(cells, "arrive"),
        _timed(cells, "depart"),
    )
    into: dict[int, int] = {}
    for rows in rows_by_train(cells):
        for first, second in pairwise(rows):
            if arrives[second] or not departs[second] or first in into:
                continue
            halves = departs[first] if one_column else arrives[first] and not departs[first]
            if halves and name_key(stations[second]) in ("", name_key(stations[first])):
                into[second] = first
    if not into:
        return
    cells.note_once("station", sorted(into.values()), "Read with the next row as one call.")
    if one_column:
        arrive, depart = list(cells.texts["arrive"]), list(cells.texts["depart"])
        for first in into.values():
            arrive[first], depart[first] = depart[first], ""
        cells.texts |= {"arrive": arrive, "depart": depart}
    fold(cells, into, ("station",))


def _share_single_times(cells: Cells, one_column: bool) -> None:
    """A call's only time is its departure at the start, its arrival at the end, else both."""
    arrives, departs = _timed(cells, "arrive"), _timed(cells, "depart")
    times = {column: list(cells.texts[column]) for column in ("arrive", "depart")}
    shared = []
    for rows in rows_by_train(cells):
        # An arrival alone and then a departure alone are the end of one run and the next's start.
        breaks = [
            index
            for index, (one, other) in enumerate(pairwise(rows), 1)
            if not departs[one] and not arrives[other] and arrives[one] and departs[other]
        ]
        for start, end in pairwise([0, *breaks, len(rows)]):
            for index, position in enumerate(rows[start:end], start):
                if arrives[position] == departs[position] or end - start < 2:
                    continue
                wanted = {"arrive": index > start, "depart": index < end - 1}
                has, lacks = ("arrive", "depart") if arrives[position] else ("depart", "arrive")
                if wanted[lacks]:
                    times[lacks][position] = cells.moved(position, has)
                    shared.append((position, has))
                    if not wanted[has]:
                        times[has][position] = ""
    if shared and one_column:
        cells.note("A call's one time is read as its arrival and departure.")
    elif shared:
        text = "The call's one time is read as its arrival and departure."
        cells.note_once(shared[0][1], [position for position, _ in shared], text)
    cells.texts |= times
