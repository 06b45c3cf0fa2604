"""The same result with fewer interruptions, and no crew idle while a task waits.

Guarantee: the deadlines are kept. The fewest interruptions is an NP-hard question, so this takes
the best of a few attempts.
Complexity: O(n log n) to start tasks in order; exchanges take crews × the length of the schedule.
Source: the exchange is the usual one of swapping equal amounts of two tasks' work.
"""

from bisect import bisect_left, insort
from heapq import heappop, heappush
from itertools import pairwise

from railsched_gui.engines.yard.core.problem import Deadlines, Runs, YardProblem, extend
from railsched_gui.engines.yard.core.simulation import Simulation, run_ranked
from railsched_gui.engines.yard.deadlines.flow_test import OverloadedSpans, meet_deadlines
from railsched_gui.model.work.curves import value_at

_SWEEPS = 4
_SLOTS_TRIED = 40
_SPARE_CUTS = 20_000


def tidy(problem: YardProblem, runs: Runs, deadlines: Deadlines, quick: bool = False) -> Runs:
    """`runs` must meet the deadlines. A `quick` attempt is for a schedule soon to be replaced."""
    due = problem.for_pieces(deadlines)
    latest_starts = [end - work for end, work in zip(due, problem.work, strict=True)]
    attempts = []
    for rank in ([spans[0][0] for spans in runs], due, latest_starts):
        if attempt := _keep_going(problem, rank, due):
            if _spans(attempt) == len(attempt):
                return attempt
            attempts.append(attempt)
    if quick:
        return min([*attempts, runs], key=_spans)
    if not attempts and not problem.links.linked:
        # Earliest deadline first breaks little, and the flow test mends it with few changes.
        # Between linked tasks the windows are so tight that mending takes long and gains little.
        by_deadline = run_ranked(problem, sorted(range(len(due)), key=due.__getitem__))
        mended = meet_deadlines(problem, deadlines, by_deadline)
        if not isinstance(mended, OverloadedSpans):
            runs = min(runs, mended, key=_spans)
    best = min(attempts, key=_spans, default=None)
    for _ in range(_SWEEPS):
        swept = _Exchanges(problem, best or runs, due).sweep()
        if best and _spans(swept) >= _spans(best):
            break
        best = swept
    return best or runs


def _spans(runs: Runs) -> int:
    return sum(map(len, runs))


def _keep_going(problem: YardProblem, rank: list[int], due: list[int]) -> Runs | None:
    """Start pieces by rank, and stop one only for a piece that can wait no longer."""
    yard = Simulation(problem)
    waiting: list[tuple[int, int]] = []
    alarms: list[tuple[int, int]] = []

    def wait(piece: int) -> None:
        heappush(waiting, (rank[piece], piece))
        heappush(alarms, (due[piece] - yard.left[piece], piece))

    def waits(piece: int) -> bool:
        return bool(yard.left[piece]) and piece not in yard.since

    def next_alarm() -> int | None:
        while alarms:
            at, piece = alarms[0]
            if waits(piece) and at == due[piece] - yard.left[piece]:
                return at
            heappop(alarms)
        return None

    def slack(piece: int) -> int:
        return due[piece] - yard.since[piece] - yard.left[piece]

    while yard.unfinished:
        for piece in yard.arrivals():
            wait(piece)
        while next_alarm() == yard.now:
            yard.start(heappop(alarms)[1])
        while len(yard.since) > yard.crews:
            piece = max(yard.since, key=slack)
            if not slack(piece):
                return None
            yard.stop(piece)
            wait(piece)
        while waiting and len(yard.since) < yard.crews:
            if waits(piece := heappop(waiting)[1]):
                yard.start(piece)
        alarm = next_alarm()
        yard.advance(yard.next_event() if alarm is None else min(alarm, yard.next_event()))
    return yard.runs


class _Exchanges:
    """Time in slots during which nothing changes, each known by its start."""

    def __init__(self, problem: YardProblem, runs: Runs, due: list[int]) -> None:
        self._problem, self._due = problem, due
        edges = {edge for spans in runs for span in spans for edge in span}
        self._edges = sorted({*edges, *problem.release, *(shift.at for shift in problem.pool)})
        self._end = dict(pairwise(self._edges))
        self._working: dict[int, set[int]] = {start: set() for start in self._end}
        self._future: list[list[int]] = [[] for _ in runs]
        for piece, spans in enumerate(runs):
            for start, end in spans:
                while start < end:
                    self._working[start].add(piece)
                    self._future[piece].append(start)
                    start = self._end[start]
        self._cuts_left = _SPARE_CUTS

    def sweep(self) -> Runs:
        problem, future = self._problem, self._future
        runs: Runs = [[] for _ in future]
        unreleased = sorted(range(len(future)), key=lambda piece: -problem.release[piece])
        waiting: list[tuple[int, int]] = []
        before: set[int] = set()
        now = self._edges[0]
        while now in self._end:
            while unreleased and problem.release[unreleased[-1]] <= now:
                heappush(waiting, (self._due[unreleased[-1]], unreleased.pop()))
            working, crews = self._working[now], value_at(problem.pool, now)
            stopping = [piece for piece in before - working if future[piece]]
            for piece in sorted(stopping, key=lambda piece: (self._due[piece], piece)):
                if len(working) < crews:
                    self._bring_forward(piece, now)
                else:
                    self._displace_newcomer(piece, now, before)
            self._employ(waiting, now, crews)
            for piece in working:
                del future[piece][0]
                extend(runs[piece], now, self._end[now])
            before, now = self._working.pop(now), self._end[now]
        return runs

    def _employ(self, waiting: list[tuple[int, int]], now: int, crews: int) -> None:
        working, seen = self._working[now], []
        while waiting and len(working) < crews:
            entry = heappop(waiting)
            if self._future[entry[1]]:
                seen.append(entry)
                if entry[1] not in working:
                    self._bring_forward(entry[1], now)
        for entry in seen:
            heappush(waiting, entry)

    def _bring_forward(self, piece: int, now: int) -> None:
        slot = self._future[piece][-1]
        length = min(self._end[now] - now, self._end[slot] - slot)
        self._cut(now, now + length)
        self._cut(slot, self._end[slot] - length)
        self._move(piece, self._future[piece][-1], now)

    def _displace_newcomer(self, piece: int, now: int, before: set[int]) -> None:
        newcomers = sorted(self._working[now] - before, key=lambda p: (-self._due[p], p))
        for slot in self._future[piece][:_SLOTS_TRIED] if newcomers else ():
            other = next((p for p in newcomers if p not in self._working[slot]), None)
            if other is None or self._due[other] <= slot:
                continue
            lengths = self._end[now] - now, self._end[slot] - slot
            length = min(*lengths, self._due[other] - slot)
            if length < max(lengths) and self._cuts_left <= 0:
                continue
            self._cut(now, now + length)
            self._cut(slot, slot + length)
            self._move(piece, slot, now)
            self._move(other, now, slot)
            return

    def _cut(self, slot: int, at: int) -> None:
        if slot < at < self._end[slot]:
            self._cuts_left -= 1
            self._end[at], self._end[slot] = self._end[slot], at
            self._working[at] = set(self._working[slot])
            for piece in self._working[at]:
                insort(self._future[piece], at)

    def _move(self, piece: int, source: int, target: int) -> None:
        future = self._future[piece]
        del future[bisect_left(future, source)]
        insort(future, target)
        self._working[source].remove(piece)
        self._working[target].add(piece)
