"""Waits that keep single track clear."""

from typing import NamedTuple

from railsched_gui.model.operations import Operations
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.single_track.conflicts import Conflict


class Wait(NamedTuple):
    """A train, named as it runs, stands `minutes` longer at a call, and so leaves it at `depart`.

    It lets the `others` by. With none, it has come to a closed track through an earlier wait.
    """

    train: str
    call: int
    station: str
    minutes: int
    depart: int
    others: tuple[str, ...] = ()


class Obstacle(NamedTuple):
    """A conflict that was not cleared. If `certain`, neither of its trains can wait for the other.

    `fixed` are those of them that are marked so.
    """

    conflict: Conflict
    certain: bool
    fixed: tuple[str, ...]


class Resolution(NamedTuple):
    """The scenario and operations with the waits applied, and their plan.

    If any conflicts are `left`, there are no waits.
    """

    waits: tuple[Wait, ...]
    scenario: Scenario
    operations: Operations
    plan: Plan
    left: tuple[Obstacle, ...] = ()

    @property
    def minutes(self) -> int:
        return sum(wait.minutes for wait in self.waits)
