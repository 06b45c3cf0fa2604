"""The samples that ship with the application."""

from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.atomic import not_written, write_folder
from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.settings import Objective, Settings, Transfers


class Sample(NamedTuple):
    title: str
    description: str
    folder: Path
    settings: Settings = Settings()


SAMPLE_LIST = (
    Sample(
        "Waldo local",
        "Four locals and 60 cars on one line, with too little room for all to be on time.",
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
    Sample(
        "Single track",
        "A made-up railway where trains meet at loops. Delay Freight 1 by 20 minutes, and it"
        " misses a connection and meets another train.",
        SAMPLES / "single-track",
    ),
)
"""The samples of dispatching. The first is the opening screen."""

_WORK_SAMPLES = {
    "yard-morning": "A made-up morning's tasks and shifts by the clock, for `railsched yard`.",
    "yard-work": "Tasks and crews in periods, for `railsched yard`.",
    "storm-week": "Five damaged sites and their repair gangs, for `railsched allocate`.",
    "storm-repairs": "A longer repair and a network of arcs, for `railsched allocate`.",
}


def sample_summaries() -> dict[str, str]:
    """A sentence on each sample, by the name of its folder."""
    return {sample.folder.name: sample.description for sample in SAMPLE_LIST} | _WORK_SAMPLES


def copy_samples(folder: Path) -> None:
    """Copy them all or, if that would replace a file that differs, none. Raises `InputError`."""
    paths = sorted(path for path in SAMPLES.rglob("*") if path.is_file())
    files = {path.relative_to(SAMPLES).as_posix(): path.read_bytes() for path in paths}
    try:
        there = {name: (folder / name).read_bytes() for name in files if (folder / name).is_file()}
    except OSError as error:
        raise not_written(folder, error) from None
    if changed := [name for name, data in there.items() if data != files[name]]:
        text = "Nothing was copied: this file differs from the sample's, and would be replaced."
        remedy = "Choose another folder, or move the file away."
        raise InputError([Fault(text, remedy, str(folder / name)) for name in changed])
    write_folder(folder, {name: data for name, data in files.items() if name not in there})
