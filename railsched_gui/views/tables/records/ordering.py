"""Sorting and filtering columns. Python sees each distinct value once; NumPy sees the rows."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.base.coded import Coded
from railsched_gui.model.base.wording import natural_keys

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]

GONE = -1


def naturally_sorted(texts: Sequence[str]) -> list[str]:
    return [text for _, text in sorted(zip(natural_keys(texts), texts, strict=True))]


class ColumnIndex:
    def __init__(self, values: Coded, text: Callable[[Any], str]) -> None:
        (self._distinct, self._codes), self._text = values, text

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
        filled = [n for n, value in enumerate(self._distinct) if value not in (None, "", ())]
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


def followed(before: Sequence[Any], after: Sequence[Any]) -> Rows:
    """Each old record's new position, or GONE. One that was changed is found by its name."""
    old, new = (np.fromiter(map(id, records), np.int64) for records in (before, after))
    _, kept, places = np.intersect1d(old, new, return_indices=True)
    became = np.full(len(before), GONE)
    became[kept] = places
    others = np.setdiff1d(np.arange(len(after)), places, assume_unique=True)
    named = {after[position].name: position for position in others.tolist()}
    for position in np.flatnonzero(became == GONE).tolist() if named else ():
        became[position] = named.pop(before[position].name, GONE)
    return became


def runs(rows: Rows) -> list[tuple[int, int]]:
    """The first and last of each unbroken stretch of rows."""
    if not len(rows):
        return []
    rows = np.unique(rows)
    breaks = np.flatnonzero(np.diff(rows) > 1)
    firsts, lasts = rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, len(rows) - 1]]
    return list(zip(firsts.tolist(), lasts.tolist(), strict=True))
