"""The least total stay on one crew when the tasks that wait for each other form trees.

The task with the least duration ÷ weight should follow straight after the one that it waits for,
so the two are joined and then count as one. Joining on until only roots are left gives the best
subtrees, which go in order of their ratios. Trees that join towards their end are done in mirror.

Guarantee: exact on one steady crew, with all tasks released together.
Complexity: O(n log n).
Source: W. A. Horn's algorithm, in Martin-Vega 1975, section 2.7.1.
"""

from fractions import Fraction
from heapq import heapify, heappop, heappush, merge

from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.rules.priority_rules import ratio

_Subtree = tuple[Fraction | float, list[int]]


def best_subtree(problem: YardProblem) -> list[int]:
    links = problem.links
    branching: list[int] = []
    joining: list[int] = []
    for group in links.groups():
        (joining if any(len(links.before[j]) > 1 for j in group) else branching).extend(group)
    forwards = _subtrees(problem, branching, links.before, 1)
    mirrored = _subtrees(problem, joining, links.following, -1)
    backwards = [(-key, tasks[::-1]) for key, tasks in reversed(mirrored)]
    return [task for _, tasks in merge(forwards, backwards, key=lambda s: s[0]) for task in tasks]


def _subtrees(
    problem: YardProblem, tasks: list[int], parents: list[list[int]], sign: int
) -> list[_Subtree]:
    """In rising order of sign × ratio. A joined group is known by its first task."""
    work = {j: problem.tasks[j].duration for j in tasks}
    weight = {j: cost.rate if (cost := problem.costs[j]) else 0 for j in tasks}
    # Each group's tasks are a chain, from its first through `following` to `last`.
    following: dict[int, int] = {}
    last, first_of = {j: j for j in tasks}, {j: j for j in tasks}
    queue = [(sign * ratio(work[j], weight[j]), j, j) for j in tasks]
    heapify(queue)
    subtrees: list[_Subtree] = []
    while queue:
        key, first, until = heappop(queue)
        if last.get(first) != until:
            continue
        del last[first]
        parent = parents[first][0] if parents[first] else first
        while first_of[parent] != parent:
            first_of[parent] = parent = first_of[first_of[parent]]
        if parent in last:
            following[last[parent]], last[parent], first_of[first] = first, until, parent
            work[parent] += work[first]
            weight[parent] += weight[first]
            heappush(queue, (sign * ratio(work[parent], weight[parent]), parent, until))
        else:
            subtrees.append((key, chain := [first]))
            while chain[-1] != until:
                chain.append(following[chain[-1]])
    return subtrees
