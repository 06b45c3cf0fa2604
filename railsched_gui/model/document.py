"""All that a `.railsched` file holds."""

from dataclasses import dataclass, field
from typing import NamedTuple

from railsched_gui.model.operations import Operations
from railsched_gui.model.operations.service_record import ServiceDay
from railsched_gui.model.papers.printed import CrewsHold, Printed
from railsched_gui.model.plan import Part, Plan
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import written_out
from railsched_gui.model.settings import Settings
from railsched_gui.model.work.allocation import Crews
from railsched_gui.model.work.yard import Yard


class Issued(NamedTuple):
    """The plan last handed to the crews, with the scenario as it was then running.

    Until one is marked as that, the plan from `before` the first disruption, which this words,
    stands in for it.
    """

    scenario: Scenario
    plan: Plan
    before: str = ""


@dataclass(frozen=True)
class Document:
    """`plan` belongs to this scenario, these settings and these operations, or is None.

    `record` is the service record: a day for each that was closed, the oldest first. `printed`
    has the latest revision of each paper.
    """

    scenario: Scenario = field(default_factory=Scenario)
    settings: Settings = field(default_factory=Settings)
    operations: Operations = field(default_factory=Operations)
    plan: Plan | None = None
    issued: Issued | None = None
    yard: Yard = field(default_factory=Yard)
    crews: Crews = field(default_factory=Crews)
    record: tuple[ServiceDay, ...] = ()
    printed: tuple[Printed, ...] = ()

    @property
    def crews_hold(self) -> CrewsHold:
        issued = self.issued
        return CrewsHold(self.printed, issued[:2] if issued and not issued.before else None)

    @property
    def planned(self) -> Scenario:
        """The scenario with a train for each run and a job for each occurrence, undisrupted."""
        return written_out(self.scenario)


class Request(NamedTuple):
    """What a plan is made from. Among equally good plans, the `present` itineraries are kept."""

    scenario: Scenario
    settings: Settings = Settings()
    operations: Operations = Operations()
    present: tuple[Part, ...] = ()
