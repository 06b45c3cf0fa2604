"""Builds a scenario from its tables, and says where in them each flaw is."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from railsched_gui.files.tables.cells import Cells, pick_cells
from railsched_gui.files.tables.dating import Dating
from railsched_gui.files.tables.grid import Grid, ReadOptions
from railsched_gui.files.tables.reader import Reading, raise_faults, read_cells
from railsched_gui.files.tables.train_rows import gather_trains
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.base.units import units_typed
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario import Scenario, Station
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.scenario.schema import SCENARIO_TABLES
from railsched_gui.model.scenario.validation import Flaw, validate


def read_scenario(
    grids: Mapping[str, Grid], options: ReadOptions, sound: bool, faults: Sequence[Fault] = ()
) -> tuple[Scenario, list[Fault]]:
    """The scenario and the notes on it. `faults` are those of tables that have no grid.

    Flaws are faults too if the scenario must be `sound`, or if it is refused anyway.
    """
    picked = {
        table.name: pick_cells(grids[table.name], table)
        if table.name in grids
        else Cells(Grid(table.name, []), table, complete=False)
        for table in SCENARIO_TABLES
    }
    dating = Dating(list(picked.values()), options)
    stations = read_cells(picked.pop("stations"), dating, options, None)
    known = {"station": [station.name for station in stations.records]}
    readings = {"stations": stations}
    readings |= {name: read_cells(cells, dating, options, known) for name, cells in picked.items()}
    records: dict[str, Any] = {name: tuple(reading.records) for name, reading in readings.items()}
    calls = readings["trains"]
    records["trains"], train_rows = gather_trains(calls) if calls.cells.complete else ((), [])
    # The cars' own units lead, since the limits are compared with them.
    typed = {name: units for r in reversed(readings.values()) for name, units in r.units.items()}
    scenario = Scenario(**records, start_date=dating.calendar.start_date, units=units_typed(typed))
    note_early_dues(readings["jobs"])
    if sound or faults or any(reading.faults for reading in readings.values()):
        for flaw in _root_flaws(scenario, stations.cells.complete, picked["tracks"].complete):
            place_flaw(readings[f"{flaw.ref.kind}s"], flaw, flaw.position, train_rows)
    raise_faults(readings.values(), faults)
    return scenario, [note for reading in readings.values() for note in reading.notes]


def place_flaw(
    reading: Reading, flaw: Flaw, position: int, train_rows: Sequence[Sequence[int]]
) -> None:
    """Add the flaw of the record at `position` as a fault in its row."""
    if flaw.ref.kind is Kind.TRAIN:
        position = train_rows[position][flaw.call or 0]
    reading.fault_at(position, flaw.column, flaw.text, flaw.remedy)


def note_early_dues(jobs: Reading) -> None:
    """Due at 02:00 and ready at 22:00 may mean the next day, but a job can be overdue too."""
    undated = jobs.undated.get("due", set())
    early = [
        position
        for position, job in enumerate(jobs.records)
        if job.due is not None
        and job.due < min(job.ready, DAY)
        and jobs.cells.texts["due"][position] in undated
    ]
    remedy = "For a later day, write it as 26:00 or Day 2 02:00."
    jobs.cells.note_once("due", early, "The job is due before it is ready.", remedy)


def _root_flaws(scenario: Scenario, stations_read: bool, tracks_read: bool) -> Iterable[Flaw]:
    """The flaws, without those that only follow from a table that is unread or a misspelt track."""
    if not stations_read:
        named = {name for track in scenario.tracks for name in (track.start, track.end)}
        named |= {call.station for train in scenario.trains for call in train.calls}
        named |= {name for job in scenario.jobs for name in (job.origin, job.destination)}
        scenario = replace(scenario, stations=tuple(map(Station, sorted(named - {""}))))
    flaws = validate(scenario).flaws
    if not flaws:
        return ()
    known, names = scenario.station_named, Names(scenario.station_named)

    def meant(name: str) -> str:
        return name if name in known else names.nearest(name) or name

    mended = routes_over(
        tuple(t._replace(start=meant(t.start), end=meant(t.end), km=1.0) for t in scenario.tracks)
    )

    def follows(flaw: Flaw) -> bool:
        if flaw.ref.kind is not Kind.TRAIN or flaw.column != "station" or not flaw.call:
            return False
        here, there = (scenario.trains[flaw.position].calls[flaw.call - n].station for n in (1, 0))
        no_track = here != there and there in known
        return no_track and (not tracks_read or mended.run(here, there) is not None)

    return [flaw for flaw in flaws if not follows(flaw)]
