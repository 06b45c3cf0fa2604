"""Itineraries in bulk, and plans made of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import (
    Flags,
    Floats,
    Ints,
    least_between,
    offsets,
    running,
    runs,
    totals,
)


@dataclass(frozen=True, eq=False)
class Columns:
    """Each column is one demand's itinerary, as `lengths` spans of slots laid end to end.

    A span, `range(first, stop)`, is a ride or a wait in a siding. Sums along it come from running
    totals, so a long ride costs no more than a short one.
    """

    demand: Ints
    lengths: Ints
    first: Ints
    stop: Ints

    def __len__(self) -> int:
        return len(self.demand)

    @cached_property
    def starts(self) -> Ints:
        return offsets(self.lengths)

    @cached_property
    def last_legs(self) -> Ints:
        return self.stop[self.starts[1:] - 1] - 1

    @cached_property
    def owners(self) -> Ints:
        """The column of each span."""
        return np.arange(len(self)).repeat(self.lengths)

    @cached_property
    def keys(self) -> Ints:
        """A 64-bit fingerprint of each column's demand and spans."""
        spans = _scrambled(self.first << 24 ^ self.stop)
        return np.add.reduceat(spans, self.starts[:-1]) + _scrambled(~self.demand)

    def take(self, chosen: Ints | Flags) -> "Columns":
        lengths = self.lengths[chosen]
        spans = runs(self.starts[:-1][chosen], lengths)
        return Columns(self.demand[chosen], lengths, self.first[spans], self.stop[spans])

    def slots(self) -> tuple[Ints, Ints]:
        """Each pair of a column and a slot that it uses."""
        counts = self.stop - self.first
        return self.owners.repeat(counts), runs(self.first, counts)

    def distinct(self) -> "Columns":
        return self.take(np.sort(np.unique(self.keys, return_index=True)[1]))

    def sum_along(self, by_slot: Floats) -> Floats:
        sums = running(by_slot)
        return totals(self.owners, sums[self.stop] - sums[self.first], len(self))

    def least_along(self, by_slot: Ints) -> Ints:
        return np.minimum.reduceat(least_between(by_slot, self.first, self.stop), self.starts[:-1])

    def loads(self, cars: Floats, slots: int) -> Floats:
        each = cars[self.owners]
        change = totals(self.first, each, slots + 1) - totals(self.stop, each, slots + 1)
        return change.cumsum()[:-1]


def _scrambled(numbers: Ints) -> Ints:
    mixed = (numbers + (1 << 40)) * 0x2545F4914F6CDD1D
    mixed = (mixed ^ (mixed >> 29)) * 0x5851F42D4C957F2D
    return mixed ^ (mixed >> 32)


_NONE = np.zeros(0, np.int64)
NO_COLUMNS = Columns(_NONE, _NONE, _NONE, _NONE)


def joined(parts: Sequence[Columns]) -> Columns:
    if len(parts) < 2:
        return parts[0] if parts else NO_COLUMNS
    return Columns(
        np.concatenate([part.demand for part in parts]),
        np.concatenate([part.lengths for part in parts]),
        np.concatenate([part.first for part in parts]),
        np.concatenate([part.stop for part in parts]),
    )


class Loading(NamedTuple):
    """Whole cars on columns: a plan, or part of one."""

    columns: Columns
    cars: Ints

    def take(self, chosen: Ints | Flags) -> "Loading":
        return Loading(self.columns.take(chosen), self.cars[chosen])

    def cars_on(self, columns: Columns) -> Floats:
        """The cars on each of some distinct columns."""
        keys, places = np.unique(np.append(columns.keys, self.columns.keys), return_inverse=True)
        return totals(places[len(columns) :], self.cars, len(keys))[places[: len(columns)]]

    def plus(self, other: "Loading") -> "Loading":
        columns = joined([self.columns, other.columns])
        return Loading(columns, np.concatenate([self.cars, other.cars]))


NOTHING = Loading(NO_COLUMNS, _NONE)


def loading_of(columns: Columns, cars: Ints) -> Loading:
    return Loading(columns, cars).take(cars > 0)
