"""A pointer to one record, as selections and problems hold it."""

from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    STATION = "station"
    TRACK = "track"
    TRAIN = "train"
    JOB = "job"
    TASK = "task"
    SITE = "site"
    ARC = "arc"
    CREW = "crew"


class Ref(NamedTuple):
    kind: Kind
    name: str
