"""Gathers the rows of a trains table into trains."""

from collections.abc import Sequence
from itertools import product
from operator import attrgetter
from typing import Any

from railsched_gui.files.tables.reader import Reading
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.times import DAY, Clock
from railsched_gui.model.base.typed_text import TypedTime, name_key
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario import Call, Train
from railsched_gui.model.scenario.schema import TRAIN_COLUMNS

# A longer step back is taken for a mistake, not for the next day.
_LONGEST_RUN_PAST_MIDNIGHT = 12 * 60
_OF_WHOLE_TRAIN = [column for column in TRAIN_COLUMNS if column.field != "name"]
_SIZES = ("capacity", "max_length_m", "max_weight_t")
_CALL_FIELDS = attrgetter(*Call._fields)


def gather_trains(reading: Reading) -> tuple[tuple[Train, ...], list[list[int]]]:
    """The trains, and the positions of each one's rows. Faults and notes go to the reading."""
    groups = _groups(reading)
    if groups and reading.cells.texts.keys().isdisjoint(_SIZES):
        text, remedy = "The column is missing.", f"Add a column headed {', or '.join(_SIZES)}."
        reading.faults.append(Fault(text, remedy, reading.cells.grid.name, None, "capacity"))
        reading.bad.update((positions[0], "capacity") for positions in groups.values())
    rolled: list[tuple[int, str, int]] = []
    trains = []
    for name, positions in groups.items():
        given = {column.field: _agreed(reading, positions, column) for column in _OF_WHOLE_TRAIN}
        if reading.bad and not reading.bad.isdisjoint(product(positions, _SIZES)):
            # What could not be read is not also missing.
            reading.bad.add((positions[0], "capacity"))
        calls = _calls(reading, positions, rolled)
        trains.append(Train(name, calls=() if calls == (Call(""),) else calls, **given))
    if rolled:
        _, column, minutes = rolled[0]
        shown = Clock(reading.start_date).show(minutes)
        text = f"Read as {shown}, to follow the train's time before it."
        reading.cells.note_once(column, list(dict.fromkeys(p for p, _, _ in rolled)), text)
    return tuple(trains), list(groups.values())


def _groups(reading: Reading) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    adopted = []
    name, above = "", None
    for position, row in enumerate(reading.records):
        if row.name != name and above and _continues(row, above, name):
            adopted.append(position)
        else:
            name = row.name
        groups.setdefault(name, []).append(position)
        above = row
    reading.cells.note_once("train", adopted, "Read as a call of the train in the row above.")
    return groups


def _continues(row: Any, above: Any, name: str) -> bool:
    """Whether a row that leaves the train's name out, or spells it otherwise, carries it on."""
    if above.depart is None or row.arrive is None:
        return False
    if not row.name:
        return True
    return name_key(row.name) == name_key(name) and row.station != above.station


def _agreed(reading: Reading, positions: Sequence[int], column: Column) -> Any:
    """A value of the whole train, which may be given once or on every row."""
    agreed, source = column.default, 0
    if column.name not in reading.cells.texts:
        return agreed
    for position in positions:
        value = getattr(reading.records[position], column.field)
        if agreed == column.default:
            agreed, source = value, position
        elif value not in (column.default, agreed):
            shown = column.show(agreed)
            text = f"Row {reading.rows[source]} gives this train a {column.name} of {shown}."
            remedy = "Give the same on every row; max_cars limits a single leg."
            if column.kind is CellKind.LIST:
                text = f"Row {reading.rows[source]} says that this train {column.name} {shown}."
                remedy = "Give the same on every row, or on one only."
            reading.fault_at(position, column.name, text, remedy)
    return agreed


def _calls(
    reading: Reading, positions: Sequence[int], rolled: list[tuple[int, str, int]]
) -> tuple[Call, ...]:
    latest, days_on = 0, False

    def follow(position: int, column: str, minutes: int) -> int:
        nonlocal days_on
        if reading.cells.texts[column][position] not in reading.undated[column]:
            return minutes
        later = TypedTime(minutes, False).after(latest)
        same_day = days_on and later // DAY == latest // DAY
        if not same_day and later - latest > _LONGEST_RUN_PAST_MIDNIGHT:
            return minutes
        days_on = True
        rolled.append((position, column, later))
        return later

    calls = []
    for position in positions:
        call = Call._make(_CALL_FIELDS(reading.records[position]))
        arrive, depart = call.arrive, call.depart
        if arrive is not None:
            latest = arrive = follow(position, "arrive", arrive) if arrive < latest else arrive
        if depart is not None:
            latest = depart = follow(position, "depart", depart) if depart < latest else depart
        calls.append(call._replace(arrive=arrive, depart=depart) if days_on else call)
    return tuple(calls)
