"""Whether given deadlines can all be met, by a maximum flow from pieces to stretches of time.

Guarantee: exact. The answer is a schedule, or a set of periods that must hold more work than the
crews can do in them (the minimum cut).
Complexity: Dinic's algorithm, started from a nearly complete schedule. Time is cut only at
releases, deadlines and shifts, and a piece's arcs are one range of stretches that is never listed,
so a phase is close to linear in the size of the schedule, whatever the durations.
Source: the network of Bratley, Florian and Robillard, in Martin-Vega 1975, section 2.9.2.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.engines.yard.core.problem import Deadlines, Runs, Span, YardProblem, extend
from railsched_gui.engines.yard.rules.wrap_around import wrap
from railsched_gui.model.work.curves import Pool, value_at


class OverloadedSpans(NamedTuple):
    """Spans too small for the work that cannot be done outside them; none if a task is too long
    for its own window."""

    spans: tuple[Span, ...]


def meet_deadlines(
    problem: YardProblem, deadlines: Deadlines, start: Runs
) -> Runs | OverloadedSpans:
    """`start` is any valid schedule; the closer to the deadlines, the less there is to do."""
    due = problem.for_pieces(deadlines)
    if any(r + w > d for r, w, d in zip(problem.release, problem.work, due, strict=True)):
        return OverloadedSpans(())
    network = _Network(problem, due)
    network.load(start)
    while any(network.short):
        levels, found_room = network.levels()
        if not found_room:
            return OverloadedSpans(network.spans(sorted(k for level in levels for k in level)))
        _Phase(network, levels).saturate()
    return network.runs()


def improved(problem: YardProblem, deadlines: Deadlines, runs: Runs) -> Runs:
    """A schedule that meets the deadlines, if there is one and it is better; else `runs`."""
    found = meet_deadlines(problem, deadlines, runs)
    return runs if isinstance(found, OverloadedSpans) else min(runs, found, key=problem.value)


class _Remaining:
    """The numbers from 0 up that have not been struck off."""

    def __init__(self, size: int) -> None:
        self._next = list(range(size + 1))

    def strike(self, number: int) -> None:
        self._next[number] = number + 1

    def first_from(self, number: int) -> int:
        following = self._next
        while following[number] != number:
            following[number] = following[following[number]]
            number = following[number]
        return number


class Workload:
    """The work held in each stretch of time, by task or by piece, and the room that is left."""

    def __init__(self, edges: list[int], pool: Pool) -> None:
        self.edges = edges
        self.length = [end - start for start, end in pairwise(edges)]
        self.room = [(b - a) * value_at(pool, a) for a, b in pairwise(edges)]
        self.held: list[dict[int, int]] = [{} for _ in self.length]

    def add(self, whose: int, k: int, amount: int) -> None:
        held = self.held[k]
        held[whose] = held.get(whose, 0) + amount
        if not held[whose]:
            del held[whose]
        self.room[k] -= amount


class _Network(Workload):
    def __init__(self, problem: YardProblem, due: list[int]) -> None:
        edges = {*problem.release, *due, *(shift.at for shift in problem.pool)}
        super().__init__(sorted(edges), problem.pool)
        index = {edge: k for k, edge in enumerate(self.edges)}
        self.first = [index[release] for release in problem.release]
        self.last = [index[deadline] for deadline in due]
        self.short = list(problem.work)
        self.depth: dict[int, int] = {}

    def load(self, runs: Runs) -> None:
        edges = self.edges
        for piece, spans in enumerate(runs):
            for start, end in spans:
                k = bisect_right(edges, start) - 1
                while k < self.last[piece] and edges[k] < end:
                    self.add(piece, k, min(end, edges[k + 1]) - max(start, edges[k]))
                    k += 1

    def add(self, piece: int, k: int, amount: int) -> None:
        super().add(piece, k, amount)
        self.short[piece] -= amount

    def levels(self) -> tuple[list[list[int]], bool]:
        """Stretches by their distance from the unfinished pieces, and whether any has room."""
        unseen = _Remaining(len(self.length))
        frontier = [piece for piece, short in enumerate(self.short) if short]
        self.depth = dict.fromkeys(frontier, 0)
        levels: list[list[int]] = []
        while frontier:
            level = []
            for piece in frontier:
                k = unseen.first_from(self.first[piece])
                while k < self.last[piece]:
                    if self.held[k].get(piece, 0) < self.length[k]:
                        unseen.strike(k)
                        level.append(k)
                    k = unseen.first_from(k + 1)
            levels.append(sorted(level))
            frontier = list({p: 0 for k in level for p in self.held[k] if p not in self.depth})
            self.depth.update(dict.fromkeys(frontier, len(levels)))
        return levels, any(self.room[k] for level in levels for k in level)

    def spans(self, stretches: list[int]) -> tuple[Span, ...]:
        spans: list[Span] = []
        for k in stretches:
            extend(spans, self.edges[k], self.edges[k + 1])
        return tuple(spans)

    def runs(self) -> Runs:
        runs: Runs = [[] for _ in self.short]
        for (start, end), held in zip(pairwise(self.edges), self.held, strict=True):
            wrap(runs, held.items(), start, end)
        return runs


class _Phase:
    """A blocking flow. A path is piece, stretch, displaced piece, ..., stretch with room."""

    def __init__(self, network: _Network, levels: list[list[int]]) -> None:
        self._network, self._levels = network, levels
        self._open = [_Remaining(len(level)) for level in levels]
        self._position: dict[int, int] = {}
        self._occupants: dict[int, list[int]] = {}
        self._stuck: set[int] = set()

    def saturate(self) -> None:
        network = self._network
        for piece in [piece for piece, short in enumerate(network.short) if short]:
            while network.short[piece] and (path := self._path_from(piece)):
                self._push(path)

    def _path_from(self, piece: int) -> list[int]:
        path = [piece]
        while path:
            k = self._stretch_for(path[-1])
            if k is None:
                self._stuck.add(path[-1])
                del path[-2:]
            elif self._network.room[k]:
                return [*path, k]
            elif (occupant := self._occupant(k, len(path) // 2 + 1)) is not None:
                path += k, occupant
            else:
                self._open[len(path) // 2].strike(self._position[path[-1]])
        return path

    def _stretch_for(self, piece: int) -> int | None:
        network = self._network
        level, still_open = self._levels[network.depth[piece]], self._open[network.depth[piece]]
        at = self._position.get(piece)
        at = still_open.first_from(bisect_left(level, network.first[piece]) if at is None else at)
        while at < len(level) and (k := level[at]) < network.last[piece]:
            if network.held[k].get(piece, 0) < network.length[k]:
                self._position[piece] = at
                return k
            at = still_open.first_from(at + 1)
        return None

    def _occupant(self, k: int, depth: int) -> int | None:
        held = self._network.held[k]
        if k not in self._occupants:
            self._occupants[k] = [piece for piece in held if self._network.depth[piece] == depth]
        occupants = self._occupants[k]
        while occupants and (occupants[-1] in self._stuck or occupants[-1] not in held):
            occupants.pop()
        return occupants[-1] if occupants else None

    def _push(self, path: list[int]) -> None:
        network = self._network
        amount = min(self._slacks(path))
        for at in range(0, len(path), 2):
            network.add(path[at], path[at + 1], amount)
            if at:
                network.add(path[at], path[at - 1], -amount)

    def _slacks(self, path: list[int]) -> Iterator[int]:
        network = self._network
        yield network.short[path[0]]
        yield network.room[path[-1]]
        for at in range(0, len(path), 2):
            piece, k = path[at], path[at + 1]
            yield network.length[k] - network.held[k].get(piece, 0)
            if at:
                yield network.held[path[at - 1]][piece]
