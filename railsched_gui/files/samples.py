"""The dispatch samples that ship with the application."""

from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.model.settings import Objective, Settings, Transfers


class Sample(NamedTuple):
    title: str
    description: str
    folder: Path
    settings: Settings = Settings()


SAMPLE_LIST = (
    Sample(
        "Waldo local",
        "Four locals and 60 cars on one line, with too little room for them all.",
        SAMPLES / "waldo-local",
    ),
    Sample(
        "Line with switchyards",
        "Trains start and end at yards, so the cars with farthest to go must get on first.",
        SAMPLES / "switchyards",
        Settings(Objective.DELIVERED),
    ),
    Sample(
        "Branching network",
        "Two days of locals, expresses and branch trains that meet at yards; for the optimiser.",
        SAMPLES / "branching-network",
        Settings(transfers=Transfers.YARDS),
    ),
    Sample(
        "Lateness example",
        "Four cars and two trains from the dissertation, small enough to follow by hand.",
        SAMPLES / "lateness-example",
        Settings(Objective.LATENESS),
    ),
    Sample(
        "Short line in feet and tons",
        "A made-up railway with marked cars, where length, tonnage, a trestle, a siding, a cut-off"
        " and a hazard each hold a car back.",
        SAMPLES / "short-line",
    ),
)
"""The first is the opening screen."""
