"""The new trains' way through single track and closures, past whatever else is to run."""

from dataclasses import replace

from railsched_gui.engines.single_track.paths import PathFinder
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.operations import DisruptionKind, Operations
from railsched_gui.model.single_track.sections import has_single_track


def path_finder(question: FleetQuestion) -> PathFinder | None:
    """None where nothing can be in a new train's way."""
    day, operations = question.day, question.operations
    if question.replacing:
        day, operations = replace(day, trains=()), Operations()
    closed = any(each.kind is DisruptionKind.CLOSE_TRACK for each in operations.disruptions)
    return PathFinder(day, operations) if closed or has_single_track(day) else None


def working_name(number: int) -> str:
    """For a new train until it is named. No train that was typed or read can have it."""
    return f"\0{number}"
