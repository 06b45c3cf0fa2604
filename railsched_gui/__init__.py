"""Railsched decides which freight car rides which train. To script it: docs/reference/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from railsched_gui.api import export, load, save, solve
    from railsched_gui.model.document import Document
    from railsched_gui.model.faults import InputError
    from railsched_gui.model.scenario import Call, Job, Scenario, Station, Track, Train

__version__ = "1.1.0"

_HOMES = {
    **dict.fromkeys(("load", "solve", "save", "export"), "api"),
    **dict.fromkeys(("Scenario", "Station", "Track", "Train", "Call", "Job"), "model.scenario"),
    "Document": "model.document",
    "InputError": "model.faults",
}
__all__ = ["Call", "Document", "InputError", "Job", "Scenario", "Station", "Track", "Train"]
__all__ += ["export", "load", "save", "solve"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `railsched --help` and the workers start quickly.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
