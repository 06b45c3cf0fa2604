"""Whether some blocks and cars fit on so many trains, by a search that gives up early.

Exact when it finishes. Trains are filled one at a time, each with one of the largest pieces left
and until nothing more fits; some best packing has that form. It is exponential at worst, so it
stops after a fixed number of steps, which also makes the answer the same on every machine.
"""

from collections.abc import Iterator
from functools import lru_cache
from operator import sub
from typing import NamedTuple

from railsched_gui.model.fleet.records import Size

Load = tuple[int, ...]
"""How many pieces of each size."""

MOST_SIZES = 40
_MOST_STEPS = 6000


class Packed(NamedTuple):
    """Without `loads` there is no such packing, if the search `finished`."""

    loads: list[Load] | None
    finished: bool


class _OutOfSteps(Exception):
    pass


@lru_cache(maxsize=1024)
def pack_exactly(room: Size, sizes: tuple[Size, ...], pieces: Load, trains: int) -> Packed:
    """`sizes` come largest first."""
    try:
        return Packed(_Search(room, sizes).loads(pieces, trains), True)
    except _OutOfSteps:
        return Packed(None, False)


class _Search:
    def __init__(self, room: Size, sizes: tuple[Size, ...]) -> None:
        self._room, self._sizes, self._steps = room, sizes, 0

    def loads(self, pieces: Load, trains: int) -> list[Load] | None:
        tried: set[tuple[Load, int]] = set()
        chosen: list[Load] = []
        stack = [(pieces, self._next_train(pieces, trains))]
        while stack:
            waiting, options = stack[-1]
            del chosen[len(stack) - 1 :]
            if (load := next(options, None)) is None:
                stack.pop()
                continue
            chosen.append(load)
            left = tuple(map(sub, waiting, load))
            if not any(left):
                return chosen
            if (left, len(chosen)) not in tried:
                tried.add((left, len(chosen)))
                stack.append((left, self._next_train(left, trains - len(chosen))))
        return None

    def _next_train(self, pieces: Load, trains: int) -> Iterator[Load]:
        total = Size.of_all(map(Size.times, self._sizes, pieces))
        spare = self._room.times(trains).less(total)
        largest = next(place for place, number in enumerate(pieces) if number)
        if min(spare) >= 0:
            yield from self._filled(pieces, (0,) * largest, self._room, spare, 1)

    def _filled(
        self, pieces: Load, load: Load, free: Size, spare: Size, least: int
    ) -> Iterator[Load]:
        """The ways to go on from `load` that leave no more unused than the trains can `spare`."""
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise _OutOfSteps
        if len(load) == len(pieces):
            left = zip(self._sizes, pieces, load, strict=True)
            if spare.holds(free) and not any(n > on and free.holds(x) for x, n, on in left):
                yield load
            return
        size = self._sizes[len(load)]
        most = min(pieces[len(load)], *(a // b for a, b in zip(free, size, strict=True) if b))
        if len(load) + 1 == len(pieces):
            least = max(least, most)
        for number in range(most, least - 1, -1):
            yield from self._filled(pieces, (*load, number), free.less(size, number), spare, 0)
