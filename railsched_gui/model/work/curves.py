"""Tables that hold a value from one point until the next, typed as `0=3 8=1 16=3`."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple, TypeVar

_Value = TypeVar("_Value", int, float)


class Point(NamedTuple):
    at: int
    value: float


class Shift(NamedTuple):
    """So many crews from period `at` on."""

    at: int
    crews: int


Curve = tuple[Point, ...]
Pool = tuple[Shift, ...]


def steady(crews: int) -> Pool:
    return (Shift(0, crews),)


def value_at(steps: Sequence[tuple[int, _Value]], at: int) -> _Value:
    """Zero before the first point; the last point holds for ever."""
    passed = bisect_right(steps, at, key=itemgetter(0))
    return steps[passed - 1][1] if passed else 0


def stretches(pool: Pool, start: int, end: int) -> list[tuple[int, int, int]]:
    """(start, end, crews) for each stretch of the periods from `start` up to `end`."""
    first = bisect_right(pool, start, key=itemgetter(0))
    last = bisect_right(pool, end - 1, key=itemgetter(0))
    edges = [start, *(shift.at for shift in pool[first:last]), end]
    return [(a, b, value_at(pool, a)) for a, b in pairwise(edges) if a < b]


def crew_periods(pool: Pool, start: int, end: int) -> int:
    return sum((b - a) * crews for a, b, crews in stretches(pool, start, end))


def number_text(value: float) -> str:
    return f"{value:.15g}"


def steps_text(steps: Sequence[tuple[int, float]]) -> str:
    """A value that holds from 0 on is written alone."""
    if len(steps) == 1 and steps[0][0] == 0:
        return number_text(steps[0][1])
    return " ".join(f"{at}={number_text(value)}" for at, value in steps)
