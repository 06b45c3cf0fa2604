"""At every moment, work on the tasks with the least work left.

Guarantee: least total stay on one steady crew with equal weights, whatever the releases. With two
crews it can miss.
Complexity: O(n log n + n × crews), as the ranking changes only at a release, an end or a shift.
Source: Martin-Vega 1975, section 2.9.2.
"""

from heapq import heappop, heappush

from railsched_gui.engines.yard.core.problem import Runs, YardProblem
from railsched_gui.engines.yard.core.simulation import Simulation


def least_work_left(problem: YardProblem) -> Runs:
    yard = Simulation(problem)
    waiting: list[tuple[int, int]] = []

    def left(piece: int) -> int:
        return yard.since[piece] + yard.left[piece] - yard.now

    while yard.unfinished:
        for piece in yard.arrivals():
            heappush(waiting, (yard.left[piece], piece))
        while True:
            if waiting and len(yard.since) < yard.crews:
                yard.start(heappop(waiting)[1])
            elif yard.since:
                longest = max(yard.since, key=left)
                if len(yard.since) <= yard.crews and not (
                    waiting and waiting[0][0] < left(longest)
                ):
                    break
                yard.stop(longest)
                heappush(waiting, (yard.left[longest], longest))
            else:
                break
        yard.advance(yard.next_event())
    return yard.runs
