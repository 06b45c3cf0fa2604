"""Finds stations, trains, jobs and cars by part of a name, however it is spaced or accented."""

import heapq
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario.records import Scenario

CAR = "car"
CUSTOMER = "customer"
# These letters have no accent to take off.
_PLAIN_LETTERS = str.maketrans("łøđ’", "lod'", " -_.")


class Findable(NamedTuple):
    """A car or a customer leads to its job."""

    text: str
    noun: str
    ref: Ref


class NameIndex:
    def __init__(self, scenario: Scenario) -> None:
        self._entries = list(_entries(scenario))
        self._keys = [_key(entry.text) for entry in self._entries]

    def find(self, text: str, most: int) -> tuple[list[Findable], int]:
        """The best matches (whole names, then beginnings, then parts), and how many there are."""
        wanted, keys = _key(text), self._keys
        found = [n for n, key in enumerate(keys) if wanted in key] if wanted else []
        best = heapq.nsmallest(
            most, found, key=lambda n: (keys[n] != wanted, not keys[n].startswith(wanted))
        )
        return [self._entries[n] for n in best], len(found)


def _entries(scenario: Scenario) -> Iterator[Findable]:
    for station in scenario.stations:
        yield Findable(station.name, station.kind, Ref(Kind.STATION, station.name))
    for train in scenario.trains:
        yield Findable(train.name, Kind.TRAIN, Ref(Kind.TRAIN, train.name))
    for job in scenario.jobs:
        ref = Ref(Kind.JOB, job.name)
        yield Findable(job.name, Kind.JOB, ref)
        for mark in job.marks:
            yield Findable(mark, CAR, ref)
        if job.customer:
            yield Findable(job.customer, CUSTOMER, ref)


def _key(text: str) -> str:
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return text.casefold().translate(_PLAIN_LETTERS)
