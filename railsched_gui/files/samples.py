"""The dispatch samples that ship with the application."""

from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.bundled import SAMPLES
from railsched_gui.model.settings import Settings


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
)
"""The first is the opening screen."""
