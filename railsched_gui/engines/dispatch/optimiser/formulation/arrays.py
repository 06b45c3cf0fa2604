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
