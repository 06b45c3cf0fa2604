"""The classic rules that rank every task once; a free crew takes the first that is ready.

Guarantees, for tasks that are released together:
- shortest first: least total stay, with equal weights, on any steady number of crews (2.10.1);
- least duration ÷ weight first (Smith): least total stay on one crew (2.10.1);
- earliest due first (Jackson): least worst lateness on one crew (2.10.2);
- longest chain first (Hu): earliest finish of unit tasks with one successor at most (2.7.2).
Complexity: O(n log n).
Source: Martin-Vega 1975, in the sections given.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

from railsched_gui.engines.yard.core.problem import YardProblem


def shortest_first(problem: YardProblem) -> list[int]:
    return _ranked([task.duration for task in problem.tasks])


def least_ratio(problem: YardProblem) -> list[int]:
    pairs = zip(problem.tasks, problem.costs, strict=True)
    return _ranked([ratio(task.duration, cost.rate if cost else 0) for task, cost in pairs])


def earliest_due(problem: YardProblem) -> list[int]:
    return _ranked([inf if task.due is None else task.due for task in problem.tasks])


def longest_chain(problem: YardProblem) -> list[int]:
    return _ranked([-chain for chain in problem.links.chains([t.duration for t in problem.tasks])])


def ratio(duration: int, weight: int) -> Fraction | float:
    return Fraction(duration, weight) if weight else inf if duration else 0


def _ranked(keys: Sequence[Fraction | float]) -> list[int]:
    return sorted(range(len(keys)), key=keys.__getitem__)
