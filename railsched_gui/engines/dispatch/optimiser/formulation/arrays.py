"""Array types, and the few operations on them that NumPy lacks."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def offsets(lengths: Ints) -> Ints:
    """Where each run starts when they are laid end to end, and where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def runs(firsts: Ints, lengths: Ints) -> Ints:
    """`range(first, first + length)` for each pair, end to end."""
    starts = offsets(lengths)
    numbers: Ints = np.arange(starts[-1]) + (firsts - starts[:-1]).repeat(lengths)
    return numbers


def totals(places: Ints, amounts: Ints | Floats, size: int) -> Floats:
    """The sum of the amounts that fall on each of `size` places."""
    return np.bincount(places, amounts, size).astype(np.float64, copy=False)


def weighted(weights: Floats, rows: Floats) -> Floats:
    """`weights @ rows` without BLAS, whose threads spin on the other cores between calls."""
    total: Floats = np.einsum("i,ij->j", weights, rows)
    return total


def running(amounts: Floats) -> Floats:
    """The sum of the amounts before each place, and of them all."""
    sums = np.zeros(len(amounts) + 1)
    amounts.cumsum(out=sums[1:])
    return sums


def least_between(values: Ints, first: Ints, stop: Ints) -> Ints:
    """`min(values[first:stop])` for each pair, none of them empty, from a sparse table."""
    levels = np.frexp(stop - first)[1] - 1
    table = np.empty((int(levels.max(initial=0)) + 1, len(values)), np.int64)
    table[0] = values
    for level in range(1, len(table)):
        half, below = 1 << level - 1, table[level - 1]
        table[level] = below
        np.minimum(below[:-half], below[half:], out=table[level, :-half])
    row = levels * len(values)
    least: Ints = np.minimum(table.take(row + first), table.take(row + stop - (1 << levels)))
    return least


def classes(first: Ints, *others: Ints) -> Ints:
    """Numbers that are equal where all of the keys are. `first` holds none below 0."""
    for key in others:
        values, number = np.unique(key, return_inverse=True)
        if len(values) > 1:
            first = np.unique(first * len(values) + number, return_inverse=True)[1]
    return first
