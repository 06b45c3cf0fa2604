"""Sorting and filtering columns. Python sees each distinct value once; NumPy sees the rows."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]

_DIGITS = re.compile(r"([0-9]+)")
_PADDED = 18


def natural_keys(texts: Sequence[str]) -> list[str]:
    """Keys by which J2 precedes J10, whatever the letter case."""
    joined = "\0".join(texts)
    if joined.count("\0") >= len(texts) > 0:
        joined = "\0".join(text.replace("\0", "") for text in texts)
    pieces = _DIGITS.split(joined.casefold())
    pieces[1::2] = [digits.zfill(_PADDED) for digits in pieces[1::2]]
    return "".join(pieces).split("\0") if texts else []


def naturally_sorted(texts: Sequence[str]) -> list[str]:
    return [text for _, text in sorted(zip(natural_keys(texts), texts, strict=True))]


class ColumnIndex:
    """One column's values, as a code for each row."""

    def __init__(self, values: Sequence[Any], text: Callable[[Any], str]) -> None:
        self._distinct, self._text = list(dict.fromkeys(values)), text
        self._codes: Rows = np.arange(len(values))
        if len(self._distinct) < len(values):
            code = dict(zip(self._distinct, range(len(self._distinct)), strict=True))
            self._codes = np.fromiter(map(code.__getitem__, values), np.intp, len(values))

    def order(self, descending: bool) -> Rows:
        """Blank cells come last either way, and equal ones keep their order."""
        ranks = self._ranks
        keys = np.where(ranks < 0, len(ranks), -ranks if descending else ranks)
        return np.argsort(keys[self._codes], kind="stable")

    def containing(self, folded: str) -> Mask:
        found: Mask = np.array([folded in text for text in self.folded], np.bool_)[self._codes]
        return found

    @cached_property
    def folded(self) -> list[str]:
        text = self._text
        return ["" if value is None else text(value).casefold() for value in self._distinct]

    @cached_property
    def _ranks(self) -> Rows:
        filled = [n for n, value in enumerate(self._distinct) if value is not None and value != ""]
        keys = [self._distinct[n] for n in filled]
        if keys and isinstance(keys[0], str):
            keys = natural_keys(keys)
        ranks = np.full(len(self._distinct), -1, np.intp)
        ascending = sorted(range(len(keys)), key=keys.__getitem__)
        ranks[np.array(filled, np.intp)[ascending]] = np.arange(len(keys))
        return ranks


def matching(columns: Sequence[ColumnIndex], wanted: str) -> Mask:
    """The rows with a cell that holds the text or, if there are none, with all of its words."""

    def holding(text: str) -> Mask:
        found: Mask = np.logical_or.reduce([column.containing(text) for column in columns])
        return found

    words = wanted.casefold().split()
    found = holding(" ".join(words))
    if len(words) > 1 and not found.any():
        found = np.logical_and.reduce([holding(word) for word in dict.fromkeys(words)])
    return found


def runs(rows: Rows) -> list[tuple[int, int]]:
    """The first and last of each unbroken stretch of rows."""
    if not len(rows):
        return []
    rows = np.unique(rows)
    breaks = np.flatnonzero(np.diff(rows) > 1)
    firsts, lasts = rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, len(rows) - 1]]
    return list(zip(firsts.tolist(), lasts.tolist(), strict=True))
