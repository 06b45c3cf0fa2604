"""Sparse matrices. They are apart from the programs, so that making one does not load HiGHS."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Entries(NamedTuple):
    """Nonzeros of a matrix, in any order."""

    column: NDArray[np.int64]
    row: NDArray[np.int64]
    value: NDArray[np.float64]


NO_ENTRIES = Entries(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))


def together(*parts: Entries) -> Entries:
    return Entries(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))
