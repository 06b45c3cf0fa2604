"""Builds a scenario from its tables, and says where in them each flaw is."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from railsched_gui.files.tables.cells import Cells
from railsched_gui.files.tables.dating import Dating
from railsched_gui.files.tables.gathering import gather
from railsched_gui.files.tables.gathering.days import daily_if_undated
from railsched_gui.files.tables.gathering.network import stations_named, with_network
from railsched_gui.files.tables.gathering.trains import with_capacity
from railsched_gui.files.tables.grid import Grid, ReadOptions
from railsched_gui.files.tables.layouts import pick_cells
from railsched_gui.files.tables.reader import Reading, raise_faults, read_cells
from railsched_gui.model.base.refs import Kind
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

    Flaws are faults too if the scenario must be `sound`, or if it is refused anyway. Trains that
    come with neither stations nor track make their own.
    """
    picked = _pick(grids, options.car_load)
    dating = Dating(list(picked.values()), options)
    alone = not faults and grids.keys().isdisjoint(("stations", "tracks"))
    stations = read_cells(picked.pop("stations"), dating, options, None)
    names = stations_named(picked["trains"]) if alone else [s.name for s in stations.records]
    readings = {"stations": stations}
    for name, cells in picked.items():
        readings[name] = read_cells(cells, dating, options, {"station": names})
    records: dict[str, Any] = {}
    rows = {}
    for name, reading in readings.items():
        records[name], rows[name] = gather(reading)
    records["trains"] = with_capacity(readings["trains"], records["trains"], options.capacity)
    records["trains"] = daily_if_undated(records["trains"], readings["trains"], readings["jobs"])
    # The cars' own units lead, since the limits are compared with them.
    typed = {name: units for r in reversed(readings.values()) for name, units in r.units.items()}
    scenario = Scenario(
        **records,
        start_date=dating.calendar.start_date,
        units=units_typed(typed),
        horizon=options.horizon,
    )
    if alone:
        scenario = with_network(scenario, scenario.trains, picked["trains"])
    if sound or faults or any(reading.faults for reading in readings.values()):
        for flaw in _root_flaws(
            scenario, stations.cells.complete, alone or picked["tracks"].complete
        ):
            place_flaw(readings[f"{flaw.ref.kind}s"], flaw, flaw.position, rows["trains"])
    raise_faults(readings.values(), faults)
    return scenario, [note for reading in readings.values() for note in reading.notes]


def _pick(grids: Mapping[str, Grid], car_load: float | None) -> dict[str, Cells]:
    """The tracks come first: their names tell a station called Total from a total."""
    picked: dict[str, Cells] = {}
    names: list[str] = []
    for table in sorted(SCENARIO_TABLES, key=lambda table: table.name not in ("tracks", "jobs")):
        if table.name in grids:
            picked[table.name] = pick_cells(grids[table.name], table, None, names, (), car_load)
        else:
            picked[table.name] = Cells(Grid(table.name, []), table, complete=False)
        if table.name in ("tracks", "jobs"):
            names = stations_named(picked[table.name], names)
    return {table.name: picked[table.name] for table in SCENARIO_TABLES}


def place_flaw(
    reading: Reading, flaw: Flaw, position: int, train_rows: Sequence[Sequence[int]]
) -> None:
    """Add the flaw of the record at `position` as a fault in its row."""
    if flaw.ref.kind is Kind.TRAIN:
        position = train_rows[position][flaw.call or 0]
    reading.fault_at(position, flaw.column, flaw.text, flaw.remedy)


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
