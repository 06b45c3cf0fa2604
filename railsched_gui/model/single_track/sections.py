"""The sections of single track, and when a train is in each.

Times between calls are in proportion to km. They are exact fractions, so two trains that meet at a
passing place to the instant are never taken for a conflict by a rounding error.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from railsched_gui.model.scenario import Call, Scenario, Track
from railsched_gui.model.scenario.routes import routes_over

Minute = int | Fraction
_STEPS_PER_KM = 10**9


class Section(NamedTuple):
    """A run of single track. `parts` number the plain sections that it is made of.

    A plain section ends where trains can pass, where the single track ends, or at a junction. If
    trains cannot pass at the junction, each way through it is also a section, of several parts,
    for the trains that run that way.
    """

    parts: tuple[int, ...]
    stations: tuple[str, ...]


class Point(NamedTuple):
    """`share` of the way along the leg that leaves this call. With no share, the departure."""

    call: int
    share: Minute

    def time(self, calls: Sequence[Call]) -> Minute:
        depart = calls[self.call].depart or 0
        if not self.share:
            return depart
        return depart + ((calls[self.call + 1].arrive or 0) - depart) * self.share


class Passage(NamedTuple):
    """A train's way through a section, whatever its times. `forward` follows the stations."""

    section: Section
    forward: bool
    enters: Point
    leaves: Point


class _Step(NamedTuple):
    """One track of a train's way; `place` is None off single track."""

    place: tuple[Section, bool] | None
    start: str
    end: str
    enters: Point
    leaves: Point


class Sections:
    def __init__(self, tracks: tuple[Track, ...], no_passing: frozenset[str]) -> None:
        self._routes, self._no_passing = routes_over(tracks), no_passing
        single = [track for track in tracks if track.lines == 1]
        self._beside: dict[str, list[Track]] = defaultdict(list)
        for track in single:
            self._beside[track.start].append(track)
            self._beside[track.end].append(track)
        self._places: dict[tuple[Track, str], tuple[Section, bool]] = {}
        self._passages: dict[tuple[str, ...], tuple[Passage, ...]] = {}
        self.plain: list[Section] = []
        for track in single:
            if (track, track.start) not in self._places:
                self._add(track)

    def passages(self, calls: Sequence[Call]) -> tuple[Passage, ...]:
        """In the order entered. A train that stands within a section stays in it, and one that
        turns back there counts in both directions while it stands."""
        stops = tuple(call.station for call in calls)
        if stops not in self._passages:
            found = list(self._found(list(self._steps(stops)))) if self.plain else []
            self._passages[stops] = tuple(sorted(found, key=lambda passage: passage.enters))
        return self._passages[stops]

    def _within(self, station: str) -> bool:
        return station in self._no_passing and len(self._beside[station]) == 2

    def _onward(self, first: Track, station: str) -> Iterator[tuple[Track, str]]:
        """Each track to the end of the section, with its far station, going towards `station`."""
        track = first
        yield track, station
        while self._within(station):
            track = next(other for other in self._beside[station] if other is not track)
            if track is first:
                return
            station = track.end if track.start == station else track.start
            yield track, station

    def _add(self, seed: Track) -> None:
        *_, (last, start) = self._onward(seed, seed.start)
        run = list(self._onward(last, last.end if last.start == start else last.start))
        section = Section((len(self.plain),), (start, *(station for _, station in run)))
        self.plain.append(section)
        for (track, far), near in zip(run, section.stations, strict=False):
            self._places[track, near], self._places[track, far] = (section, True), (section, False)

    def _steps(self, stops: tuple[str, ...]) -> Iterator[_Step]:
        for call, (here, there) in enumerate(pairwise(stops)):
            route = self._routes.run(here, there)
            ways = list(pairwise(route.stations)) if route else []
            tracks = [self._routes.leaving(start)[end] for start, end in ways]
            lengths = [round(track.km * _STEPS_PER_KM) for track in tracks]
            covered = [0, *accumulate(lengths if any(lengths) else [1] * len(tracks))]
            points = [Point(call, _share(length, covered[-1])) for length in covered]
            for (start, end), track, ends in zip(ways, tracks, pairwise(points), strict=True):
                yield _Step(self._places.get((track, start)), start, end, *ends)

    def _found(self, steps: list[_Step]) -> Iterator[Passage]:
        starts = (
            not (after.place and before.place == after.place and self._within(after.start))
            for before, after in pairwise(steps)
        )
        through: list[Passage] = []
        for _, run in groupby(enumerate(accumulate(starts, initial=0)), key=lambda each: each[1]):
            numbers = [number for number, _ in run]
            if not steps or (place := steps[numbers[0]].place) is None:
                through = []
                continue
            first, last = steps[numbers[0]], steps[numbers[-1]]
            enters, leaves = first.enters, last.leaves
            if numbers[0] and self._within(first.start):
                enters = steps[numbers[0] - 1].leaves
            if numbers[-1] + 1 < len(steps) and self._within(last.end):
                leaves = steps[numbers[-1] + 1].enters
            passage = Passage(*place, enters, leaves)
            turns = bool(through) and through[-1].section == passage.section
            if turns or first.start not in self._no_passing:
                through = []
            through.append(passage)
            yield passage
            yield from (_joined(through[start:]) for start in range(len(through) - 1))


def _share(part: int, whole: int) -> Minute:
    return 0 if not part else 1 if part == whole else Fraction(part, whole)


def _joined(passages: Sequence[Passage]) -> Passage:
    parts = tuple(passage.section.parts[0] for passage in passages)
    ways = [passage.section.stations[:: 1 if passage.forward else -1] for passage in passages]
    stations = (ways[0][0], *(station for way in ways for station in way[1:]))
    this_way, back = Section(parts, stations), Section(parts[::-1], stations[::-1])
    return Passage(min(this_way, back), this_way < back, passages[0].enters, passages[-1].leaves)


_sections = lru_cache(maxsize=2)(Sections)


def sections_of(scenario: Scenario) -> Sections:
    """Shared by all who ask about the same sound railway."""
    return _sections(scenario.tracks, frozenset(s.name for s in scenario.stations if not s.passing))


def has_single_track(scenario: Scenario) -> bool:
    return any(track.lines == 1 for track in scenario.tracks)
