"""Gathers the rows of a trains table into trains."""

from collections.abc import Sequence

from railsched_gui.files.tables.reader import Reading
from railsched_gui.model.base.times import DAY, Clock
from railsched_gui.model.base.typed_text import TypedTime, name_key
from railsched_gui.model.scenario import Call, Train
from railsched_gui.model.scenario.schema import CallRow

# A longer step back is taken for a mistake, not for the next day.
_LONGEST_RUN_PAST_MIDNIGHT = 12 * 60


def gather_trains(reading: Reading) -> tuple[tuple[Train, ...], list[list[int]]]:
    """The trains, and the positions of each one's rows. Faults and notes go to the reading."""
    groups = _groups(reading)
    rolled: list[tuple[int, str, int]] = []
    trains = []
    for name, positions in groups.items():
        capacity = _agreed(reading, positions, "capacity")
        if capacity is None and not any((p, "capacity") in reading.bad for p in positions):
            reading.fault_at(positions[0], "capacity", "No capacity is given.", "Fill it in.")
        calls = _calls(reading, positions, rolled)
        min_cars = _agreed(reading, positions, "min_cars")
        trains.append(Train(name, capacity or 0, () if calls == (Call(""),) else calls, min_cars))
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
        if row.train != name and above and _continues(row, above, name):
            adopted.append(position)
        else:
            name = row.train
        groups.setdefault(name, []).append(position)
        above = row
    reading.cells.note_once("train", adopted, "Read as a call of the train in the row above.")
    return groups


def _continues(row: CallRow, above: CallRow, name: str) -> bool:
    """Whether a row that leaves the train's name out, or spells it otherwise, carries it on."""
    if above.depart is None or row.arrive is None:
        return False
    if not row.train:
        return True
    return name_key(row.train) == name_key(name) and row.station != above.station


def _agreed(reading: Reading, positions: Sequence[int], column: str) -> int | None:
    """A value of the whole train, which may be given once or on every row."""
    agreed, source = None, 0
    for position in positions:
        value: int | None = getattr(reading.records[position], column)
        if agreed is None:
            agreed, source = value, position
        elif value is not None and value != agreed:
            text = f"Row {reading.rows[source]} gives this train a {column} of {agreed:,}."
            remedy = "Give the same on every row; max_cars limits a single leg."
            reading.fault_at(position, column, text, remedy)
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
        row = reading.records[position]
        arrive, depart = row.arrive, row.depart
        if arrive is not None:
            latest = arrive = follow(position, "arrive", arrive) if arrive < latest else arrive
        if depart is not None:
            latest = depart = follow(position, "depart", depart) if depart < latest else depart
        calls.append(Call(row.station, arrive, depart, row.pick_up, row.set_down, row.max_cars))
    return tuple(calls)
