"""The yard from one event to the next: a release, a piece done, a change of shift.

Complexity: O(log n) an event, however long the tasks are.
"""

from bisect import insort
from collections.abc import Sequence
from heapq import heappop, heappush, heappushpop

from railsched_gui.engines.yard.core.problem import Runs, YardProblem, extend


class Simulation:
    def __init__(self, problem: YardProblem) -> None:
        self.now = self.crews = 0
        self.left = list(problem.work)
        self.unfinished = len(self.left)
        self.runs: Runs = [[] for _ in self.left]
        self.since: dict[int, int] = {}
        self._finishes: list[tuple[int, int]] = []
        self._releases = sorted(zip(problem.release, range(len(self.left)), strict=True))[::-1]
        self._shifts = list(problem.pool[::-1])

    def arrivals(self) -> list[int]:
        """The pieces released by now and not yet reported. Also changes the shift."""
        while self._shifts and self._shifts[-1].at <= self.now:
            self.crews = self._shifts.pop().crews
        arrived = []
        while self._releases and self._releases[-1][0] <= self.now:
            arrived.append(self._releases.pop()[1])
        return arrived

    def start(self, piece: int) -> None:
        self.since[piece] = self.now
        heappush(self._finishes, (self.now + self.left[piece], piece))

    def stop(self, piece: int) -> None:
        began = self.since.pop(piece)
        if began < self.now:
            self.left[piece] -= self.now - began
            extend(self.runs[piece], began, self.now)

    def finish(self, piece: int) -> int | None:
        """When a piece will be done if it keeps its crew; None if it has none."""
        return self.since[piece] + self.left[piece] if piece in self.since else None

    def next_event(self) -> int:
        finishes = self._finishes
        while finishes and self.finish(finishes[0][1]) != finishes[0][0]:
            heappop(finishes)
        upcoming = (*finishes[:1], *self._releases[-1:], *self._shifts[-1:])
        return min(event[0] for event in upcoming)

    def advance(self, to: int) -> list[int]:
        """Move on, no further than the next event; the pieces that are then done."""
        self.now, done = to, []
        while self._finishes and self._finishes[0][0] <= to:
            finish, piece = heappop(self._finishes)
            if self.finish(piece) == finish:
                self.stop(piece)
                done.append(piece)
        self.unfinished -= len(done)
        return done


def run_ranked(
    problem: YardProblem, order: Sequence[int], keys: Sequence[int] = (), stride: int = 1
) -> Runs:
    """Give the crews, at every moment, to the pieces that come first in `order`.

    With `keys`, the lowest keys come first and `order` settles ties. A key rises by one for each
    period of work, and rising keys cause a new ranking at most once in `stride` periods.
    """
    size = len(order)
    drift = size if keys else 0
    # A mark is key * size + place in the order. Running marks are kept less now * drift, so that
    # they need no updating.
    marks = [0] * size
    for place, piece in enumerate(order):
        marks[piece] = place + (keys[piece] * size if keys else 0)
    yard = Simulation(problem)
    waiting: list[int] = []
    running: list[int] = []
    while yard.unfinished:
        risen = yard.now * drift
        for piece in yard.arrivals():
            heappush(waiting, marks[piece])
        while len(running) > yard.crews:
            yard.stop(order[running[-1] % size])
            heappush(waiting, running.pop() + risen)
        while waiting:
            if len(running) < yard.crews:
                mark = heappop(waiting)
            elif running and waiting[0] < running[-1] + risen:
                yard.stop(order[running[-1] % size])
                mark = heappushpop(waiting, running.pop() + risen)
            else:
                break
            piece = order[mark % size]
            marks[piece] = mark - risen
            insort(running, marks[piece])
            yard.start(piece)
        until = yard.next_event()
        if drift and waiting and running:
            overtaken = (waiting[0] - running[-1] - risen) // drift + 1
            until = min(until, yard.now + max(overtaken, stride))
        for piece in yard.advance(until):
            running.remove(marks[piece])
    return yard.runs
