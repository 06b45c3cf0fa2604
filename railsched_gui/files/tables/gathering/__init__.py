"""Makes a scenario's records from parsed rows, where a record is not simply one row."""

from typing import Any

from railsched_gui.files.tables.gathering.days import tidy_days
from railsched_gui.files.tables.gathering.jobs import tidy_jobs
from railsched_gui.files.tables.gathering.tracks import tidy_tracks
from railsched_gui.files.tables.gathering.trains import gather_trains
from railsched_gui.files.tables.reader import Reading


def gather(reading: Reading) -> tuple[tuple[Any, ...], list[list[int]]]:
    """The records, and for trains the positions of each one's rows. Notes go to the reading."""
    tidy_days(reading)
    name = reading.cells.table.name
    if name == "trains":
        return gather_trains(reading) if reading.cells.complete else ((), [])
    if name == "jobs":
        tidy_jobs(reading)
    elif name == "tracks":
        tidy_tracks(reading)
    return tuple(reading.records), []
