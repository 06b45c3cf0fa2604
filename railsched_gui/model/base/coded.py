"""A column of values held as its distinct values and a code for each row."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Coded(NamedTuple):
    distinct: list[Any]
    codes: NDArray[np.intp]

    def at(self, row: int) -> Any:
        return self.distinct[self.codes[row]]


def coded(values: Sequence[Any]) -> Coded:
    distinct = list(dict.fromkeys(values))
    if len(distinct) == len(values):
        return Coded(distinct, np.arange(len(values)))
    code = dict(zip(distinct, range(len(distinct)), strict=True))
    return Coded(distinct, np.fromiter(map(code.__getitem__, values), np.intp, len(values)))
