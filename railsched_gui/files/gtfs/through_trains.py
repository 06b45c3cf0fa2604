"""Makes one train of trips that one vehicle runs in turn, so that cars may stay aboard.

Source: the GTFS Schedule reference, "Linked trips" and `block_id`. A link in transfers.txt
overrules a block. A block also covers a vehicle's turning back, which is left as two trains.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.files.gtfs.feed import Feed, whole
from railsched_gui.files.gtfs.runs import Run

_STAY_ABOARD, _MUST_ALIGHT = "4", "5"
_LONGEST_WAIT = 2 * 3600


class TripLinks(NamedTuple):
    """Pairs of trip ids, from and to."""

    through: list[tuple[str, str]]
    forbidden: set[tuple[str, str]]


def read_links(feed: Feed, trips: Collection[str]) -> TripLinks:
    pairs: dict[str, set[tuple[str, str]]] = defaultdict(set)
    columns = "from_trip_id", "to_trip_id", "transfer_type"
    for first, second, kind in feed.optional_rows("transfers.txt", columns):
        if first in trips and second in trips:
            pairs[whole(kind)].add((first, second))
    return TripLinks(sorted(pairs[_STAY_ABOARD] - pairs[_MUST_ALIGHT]), pairs[_MUST_ALIGHT])


def join_through(runs: Sequence[Run], links: TripLinks, tally: Counter[str]) -> list[Run]:
    """Where a train divides or joins another, the first portion runs through."""
    runs = sorted(runs, key=lambda run: (run.start, run.trips[0].id))
    linked = sorted(set(_linked(runs, links, tally)))
    leaving, arriving = {first for first, _ in linked}, {second for _, second in linked}
    blocks = [(a, b) for a, b in _in_blocks(runs, links) if a not in leaving and b not in arriving]
    following: dict[int, int] = {}
    continued: set[int] = set()
    for first, second in (*linked, *blocks):
        if first not in following and second not in continued:
            following[first] = second
            continued.add(second)
    for first, second in linked:
        if following.get(first) != second:
            runs[first], runs[second] = _open_for_transfer(runs[first], runs[second])
            tally["portion"] += 1
    tally["through"] += len(following)
    return [_chain(runs, n, following) for n in range(len(runs)) if n not in continued]


def _linked(
    runs: Sequence[Run], links: TripLinks, tally: Counter[str]
) -> Iterator[tuple[int, int]]:
    """Each run of a linked trip, with the next run of the trip that it is linked to."""
    of_trip = defaultdict(list)
    for number, run in enumerate(runs):
        for trip in run.trips:
            of_trip[trip.id].append(number)
    for before, after in links.through:
        onward = of_trip[after]
        for first in of_trip[before] if onward else ():
            place = bisect_left(
                onward, (runs[first].end, first + 1), key=lambda n: (runs[n].start, n)
            )
            if place < len(onward):
                yield first, onward[place]
            else:
                tally["next day"] += 1


def _in_blocks(runs: Sequence[Run], links: TripLinks) -> Iterator[tuple[int, int]]:
    blocks = defaultdict(list)
    for number, run in enumerate(runs):
        for block in sorted({trip.block for trip in run.trips if trip.block}):
            blocks[block].append(number)
    for numbers in blocks.values():
        for first, second in pairwise(numbers):
            one, other = runs[first], runs[second]
            pairs = ((a.id, b.id) for a in one.trips for b in other.trips)
            if (
                one.calls[-1].station == other.calls[0].station
                and 0 <= other.start - one.end <= _LONGEST_WAIT
                and not (one.from_frequencies or other.from_frequencies)
                and links.forbidden.isdisjoint(pairs)
                and not _turns_back(one, other)
            ):
                yield first, second


def _turns_back(one: Run, other: Run) -> bool:
    """Whether most of either run is the other's way in reverse."""
    came = [call.station for call in one.calls[:-1]]
    goes = [call.station for call in other.calls[1:]]
    round_again = len(came) > 2 and [came[0], came[1]] == [other.calls[0].station, goes[0]]
    if not one.calls[-1].set_down or (round_again and goes[0] != came[-1]):
        return False
    return 2 * len(set(came) & set(goes)) > min(len(set(came)), len(set(goes)))


def _open_for_transfer(one: Run, other: Run) -> tuple[Run, Run]:
    last, first = one.calls[-1]._replace(set_down=True), other.calls[0]._replace(pick_up=True)
    return one._replace(calls=(*one.calls[:-1], last)), other._replace(
        calls=(first, *other.calls[1:])
    )


def _chain(runs: Sequence[Run], first: int, following: dict[int, int]) -> Run:
    parts, calls = [runs[first]], list(runs[first].calls)
    while first in following:
        first = following[first]
        parts.append(runs[first])
        start, *onward = runs[first].calls
        if calls[-1].station == start.station:
            end = calls.pop()
            start = start._replace(arrive=end.arrive, set_down=end.set_down)
        else:
            calls[-1] = calls[-1]._replace(depart=calls[-1].arrive)
            start = start._replace(arrive=start.depart)
        calls += [start, *onward]
    return parts[0]._replace(
        trips=tuple(trip for part in parts for trip in part.trips),
        numbers=tuple(number for part in parts for number in part.numbers),
        calls=tuple(calls),
    )
