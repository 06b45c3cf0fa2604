"""Lists of calls that say in other columns or rows what the clean table says by its order."""

from railsched_gui.files.tables.cells import Cells
from railsched_gui.files.tables.headers.words import entries_by_key, header_key
from railsched_gui.files.tables.layouts.trains.calls import fold, rows_by_train
from railsched_gui.files.tables.layouts.trains.timetables import without_event
from railsched_gui.model.base.typed_text import Names

_TIMES = ("arrive", "depart", "time")


def tidy_list(cells: Cells, stations: Names) -> None:
    if "train" in cells.texts and "station" in cells.texts:
        _join_headings(cells)
        _sort_by_sequence(cells)
        _strip_events(cells, stations)
        _mark_passing(cells)
    cells.texts.pop("sequence", None)


def _join_headings(cells: Cells) -> None:
    """A train's name may stand in a row of its own, above its calls."""
    if all(map(str.strip, set(cells.texts["station"]))):
        return
    names, stations = cells.cleaned("train"), cells.cleaned("station")
    timed = list(map(any, zip(*map(cells.cleaned, _TIMES), strict=True)))
    headings = [
        position
        for position in range(len(names) - 1)
        if names[position] and not stations[position] and not timed[position]
        if stations[position + 1] and not names[position + 1]
    ]
    cells.note_once("train", headings, "Read as the heading of the calls below it.")
    fold(cells, {position: position + 1 for position in headings}, ())


def _sort_by_sequence(cells: Cells) -> None:
    """Numbers may as well belong to the stations, so they count only if they mend the order."""
    if "sequence" not in cells.texts or "arrive" not in cells.texts:
        return
    numbers, arrivals = cells.cleaned("sequence"), cells.cleaned("arrive")
    order, moved = list(range(len(numbers))), []
    for rows in rows_by_train(cells):
        own = {int(numbers[n]): n for n in rows if numbers[n].isdecimal() and len(numbers[n]) < 9}
        ranked = [own[number] for number in sorted(own)]
        if len(ranked) == len(rows) and ranked != rows and not arrivals[ranked[0]]:
            moved.append(rows[0])
            for position, source in zip(rows, ranked, strict=True):
                order[position] = source
    cells.note_once("sequence", moved, "The train's calls are put in the order of these numbers.")
    cells.keep(order)


def _strip_events(cells: Cells, stations: Names) -> None:
    bare = {
        text: name
        for text in set(cells.texts["station"])
        if (name := without_event(text.strip(), stations)) != text.strip() and stations.match(name)
    }
    if bare:
        texts = list(cells.texts["station"])
        for position in cells.positions("station", set(bare)):
            texts[position] = cells.moved(position, "station", bare[texts[position]])
        cells.texts["station"] = texts


def _mark_passing(cells: Cells) -> None:
    """A column may say what each row's time is, or hold the times at which trains pass."""
    if "event" not in cells.texts and "pass" not in cells.texts:
        return
    events = [entries_by_key("words").get(header_key(text)) for text in cells.cleaned("event")]
    given = [column for column in _TIMES if column in cells.texts]
    timed = list(map(any, zip(*map(cells.cleaned, _TIMES), strict=True)))
    passes = [
        event == "passing" or (bool(time) and not stops)
        for event, time, stops in zip(events, cells.cleaned("pass"), timed, strict=True)
    ]
    for column in given:
        pairs = zip(passes, cells.texts[column], strict=True)
        cells.texts[column] = ["|" if passing else text for passing, text in pairs]
    if given == ["time"] and {"arrival", "departure"} <= set(events):
        times, header = cells.texts.pop("time"), cells.headers["time"]
        for column, other in (("arrive", "departure"), ("depart", "arrival")):
            cells.texts[column] = ["" if events[n] == other else t for n, t in enumerate(times)]
            cells.headers[column] = header
    cells.texts.pop("event", None)
    cells.texts.pop("pass", None)
