"""The calls of the chosen trips, timed to the second, and when each trip sets out."""

import math
import re
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from railsched_gui.files.base.sources import refusal
from railsched_gui.files.gtfs.feed import Feed, whole
from railsched_gui.files.gtfs.places import FeedStop, km_between
from railsched_gui.model.base import limits
from railsched_gui.model.faults import Fault, InputError

_TIME = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_DAY = 24 * 3600
_STOP_TIMES = "stop_times.txt"
_NOT_OFFERED = "1"
_ON_REQUEST = ("2", "3")
_FLEXIBLE = "location_group_id", "location_id", "start_pickup_drop_off_window"


class TimedStop(NamedTuple):
    stop: FeedStop
    arrive: int
    depart: int
    pick_up: bool
    set_down: bool


class _StopTime(NamedTuple):
    number: int
    sequence: str
    stop: str
    arrival_time: str
    departure_time: str
    pick_up: str
    set_down: str
    distance: str
    flexible: bool


def _unusable(text: str, row: _StopTime, column: str, value: str) -> InputError:
    return InputError([Fault(text, "", _STOP_TIMES, row.number, column, value)])


class TripCalls:
    """`stops_of` is by trip id. `tally` counts adjustments; `unusable` explains lost trips.

    Trips of the `day_before` are only read for their times, into `before`.
    """

    def __init__(
        self,
        feed: Feed,
        trips: Collection[str],
        stops: Mapping[str, FeedStop],
        day_before: Collection[str] = (),
    ) -> None:
        self._stops = stops
        self.stops_of: dict[str, list[TimedStop]] = {}
        self.unusable: list[Fault] = []
        self.tally: Counter[str] = Counter()
        rows_of = _rows_by_trip(feed, {*trips, *day_before})
        self.before: dict[str, list[TimedStop]] = {}
        for trip in sorted(rows_of.keys() - set(trips)):
            with suppress(InputError):
                self.before[trip] = self._timed_stops(rows_of.pop(trip))
        self.tally.clear()
        for trip, rows in rows_of.items():
            try:
                self.stops_of[trip] = self._timed_stops(rows)
            except InputError as error:
                lost = f"Trip {trip} was left out."
                self.unusable += [f._replace(text=f"{f.text} {lost}") for f in error.faults]

    def _timed_stops(self, rows: list[_StopTime]) -> list[TimedStop]:
        self.tally["flexible"] += sum(row.flexible for row in rows)
        if not (rows := [row for row in rows if not row.flexible]):
            return []
        for row in rows:
            if not row.sequence.isdecimal() or len(row.sequence) > 18:
                raise _unusable("This is not a whole number.", row, "stop_sequence", row.sequence)
            if row.stop not in self._stops:
                raise _unusable("stops.txt has no such stop.", row, "stop_id", row.stop)
            if self._stops[row.stop].point is None:
                raise _unusable("The stop has no position.", row, "stop_id", row.stop)
        # Some feeds list a row twice.
        distinct = {row._replace(number=0): row for row in rows}.values()
        rows = sorted(distinct, key=lambda row: int(row.sequence))
        times = self._times(rows)
        self._fill_blanks(rows, times)
        self.tally["on request"] += sum(
            row.pick_up in _ON_REQUEST or row.set_down in _ON_REQUEST for row in rows
        )
        return [
            TimedStop(
                self._stops[row.stop],
                *times[place],
                row.pick_up != _NOT_OFFERED,
                row.set_down != _NOT_OFFERED,
            )
            for place, row in enumerate(rows)
        ]

    def _times(self, rows: list[_StopTime]) -> dict[int, tuple[int, int]]:
        """The arrival and departure at each call that gives either."""
        times, latest = {}, 0
        for place, row in enumerate(rows):
            given = []
            for column in ("arrival_time", "departure_time"):
                if text := getattr(row, column):
                    seconds = read_seconds(text)
                    if seconds is None:
                        raise _unusable("This is not a time.", row, column, text)
                    if seconds < latest <= seconds + _DAY < latest + _DAY // 2:
                        seconds += _DAY
                        self.tally["past midnight"] += 1
                    if seconds < latest:
                        raise _unusable("The time runs backwards.", row, column, text)
                    latest = seconds
                    given.append(seconds)
            if given:
                times[place] = given[0], given[-1]
            elif place in (0, len(rows) - 1):
                raise _unusable("The first and last stop need a time.", row, "arrival_time", "")
        return times

    def _fill_blanks(self, rows: list[_StopTime], times: dict[int, tuple[int, int]]) -> None:
        for before, after in pairwise(list(times)):
            if after - before > 1:
                along = self._distances(rows[before : after + 1])
                left, reached = times[before][1], times[after][0]
                for place in range(before + 1, after):
                    seconds = left + round((reached - left) * along[place - before] / along[-1])
                    times[place] = seconds, seconds
                    self.tally["blank"] += 1

    def _distances(self, rows: list[_StopTime]) -> list[float]:
        """From the first row's stop: by the feed's own measure, else by the map, else in stops."""
        try:
            along = [float(row.distance) - float(rows[0].distance) for row in rows]
            if all(a < b < 1e12 for a, b in pairwise(along)):
                return along
        except ValueError:
            pass
        points = filter(None, (self._stops[row.stop].point for row in rows))
        along = list(accumulate((km_between(*leg) for leg in pairwise(points)), initial=0.0))
        return along if along[-1] else [float(place) for place in range(len(rows))]


@lru_cache(maxsize=100_000)
def read_seconds(text: str) -> int | None:
    found = _TIME.fullmatch(text)
    return int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0) if found else None


def too_many_calls(file: str) -> InputError:
    text = f"The chosen trips make more than the limit of {limits.MAX_ROWS:,} calls."
    return refusal(file, text, "Choose fewer routes.")


def _rows_by_trip(feed: Feed, trips: Collection[str]) -> dict[str, list[_StopTime]]:
    columns = ("trip_id", "stop_sequence", "stop_id")
    optional: tuple[str, ...] = ("arrival_time", "departure_time", "pickup_type", "drop_off_type")
    if feed.surely_more(_STOP_TIMES, "trip_id", trips, limits.MAX_ROWS):
        raise too_many_calls(_STOP_TIMES)
    rows: dict[str, list[_StopTime]] = {}
    total = 0
    optional += ("shape_dist_traveled", *_FLEXIBLE)
    for number, cells in feed.rows(_STOP_TIMES, columns, optional):
        if cells[0] in trips:
            trip, sequence, stop, arrive, depart, pick_up, set_down, distance, *area = cells
            call = whole(sequence), stop, arrive, depart, whole(pick_up), whole(set_down)
            flexible = any(area) and not (stop and (arrive or depart))
            rows.setdefault(trip, []).append(_StopTime(number, *call, distance, flexible))
            total += 1
            if total > limits.MAX_ROWS:
                raise too_many_calls(_STOP_TIMES)
    return rows


def read_frequencies(feed: Feed, stops_of: Mapping[str, list[TimedStop]]) -> dict[str, list[int]]:
    """The seconds at which each repeated trip sets out: from start_time, and before end_time."""
    file, columns = "frequencies.txt", ("trip_id", "start_time", "end_time", "headway_secs")
    periods: dict[str, set[range]] = {}
    faults, calls = [], 0
    for number, (trip, *texts) in feed.rows(file, columns):
        if trip not in stops_of:
            continue
        start, end = map(read_seconds, texts[:2])
        digits = whole(texts[2])
        headway = int(digits) if digits.isdecimal() and len(digits) < 10 else 0
        if start is None or end is None or end < start:
            place = int(start is not None)
            remedy = "Write HH:MM:SS, with the end after the start."
            where = file, number, columns[place + 1], texts[place]
            faults.append(Fault("This time does not make a period.", remedy, *where))
        elif not headway:
            text, remedy = "This is not a number of seconds above 0.", "Correct the feed."
            faults.append(Fault(text, remedy, file, number, "headway_secs", texts[2]))
        else:
            periods.setdefault(trip, set()).add(range(start, end, headway))
            calls += math.ceil((end - start) / headway) * len(stops_of[trip])
            if calls > limits.MAX_ROWS:
                raise too_many_calls(file)
    if faults:
        raise InputError(faults)
    return {trip: sorted(set().union(*ranges)) for trip, ranges in periods.items()}
