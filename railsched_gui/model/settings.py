"""What the dispatcher asks of a plan."""

from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.scenario import Station, StationKind


class Objective(StrEnum):
    ON_TIME = "on-time"
    DELIVERED = "delivered"
    TRANSIT = "transit"
    LATENESS = "lateness"
    TARDINESS = "tardiness"


class Transfers(StrEnum):
    ANY = "any"
    YARDS = "yards"
    NONE = "none"

    def allowed_at(self, station: Station) -> bool:
        return self is Transfers.ANY or (
            self is Transfers.YARDS and station.kind is StationKind.YARD
        )


class Method(StrEnum):
    AUTO = "auto"
    CLOSEST_FIRST = "closest-first"
    FARTHEST_FIRST = "farthest-first"
    LATEST_FIRST = "latest-first"
    BACKWARD = "backward"
    COLOURING = "colouring"
    OPTIMISER = "optimiser"


class Settings(NamedTuple):
    objective: Objective = Objective.ON_TIME
    transfers: Transfers = Transfers.ANY
    method: Method = Method.AUTO
    first: int | None = None
    time_limit: float = 10.0


OBJECTIVE_LABELS = {
    Objective.ON_TIME: "Most on time",
    Objective.DELIVERED: "Most delivered",
    Objective.TRANSIT: "Least time in transit",
    Objective.TARDINESS: "Least total lateness",
    Objective.LATENESS: "Least worst lateness",
}
TRANSFERS_LABELS = {
    Transfers.ANY: "Anywhere",
    Transfers.YARDS: "At yards",
    Transfers.NONE: "None",
}
METHOD_LABELS = {
    Method.AUTO: "Auto",
    Method.CLOSEST_FIRST: "Closest first",
    Method.FARTHEST_FIRST: "Farthest first",
    Method.LATEST_FIRST: "Latest first",
    Method.BACKWARD: "Backward",
    Method.COLOURING: "Two-train colouring",
    Method.OPTIMISER: "Optimiser",
}
