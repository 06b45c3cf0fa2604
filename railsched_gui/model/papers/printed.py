"""What a document remembers of the papers that have gone out."""

from collections.abc import Iterable
from typing import NamedTuple

from railsched_gui.model.base.refs import Kind
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Scenario


class Printed(NamedTuple):
    """The latest revision of one paper. `day` counts from 0, and includes the days closed.

    Each of `lines` is a digest of a printed line, then what to call it should it be dropped. Those
    at the positions `changed` differ from the revision before, which also had those `dropped`.
    """

    day: int
    kind: Kind
    name: str
    revision: int
    lines: tuple[str, ...]
    changed: tuple[int, ...] = ()
    dropped: tuple[str, ...] = ()

    @property
    def paper(self) -> tuple[int, Kind, str]:
        return self.day, self.kind, self.name


class CrewsHold(NamedTuple):
    """Papers of a plan marked as `issued` count as revision 1, unless they were printed."""

    printed: tuple[Printed, ...] = ()
    issued: tuple[Scenario, Plan] | None = None


def latest(printed: Iterable[Printed], days_closed: int) -> tuple[Printed, ...]:
    """One for each paper. The day last closed is kept, since closing it may be undone."""
    newest: dict[tuple[int, Kind, str], Printed] = {}
    for each in printed:
        if each.day >= days_closed - 1 and each.revision >= newest.get(each.paper, each).revision:
            newest[each.paper] = each
    return tuple(newest.values())
