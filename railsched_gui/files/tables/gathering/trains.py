"""Gathers the rows of a trains table into trains."""

from collections.abc import Iterator, Sequence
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
_LONGEST_RUN_INTO_MORNING = 20 * 60
_SHORTEST_TIME_BETWEEN_RUNS = 6 * 60
_ABOUT_A_DAY = 18 * 60
_OF_WHOLE_TRAIN = [column for column in TRAIN_COLUMNS if column.field != "name"]
_SIZES = ("capacity", "max_length_m", "max_weight_t")
_CALL_FIELDS = attrgetter(*Call._fields)


def gather_trains(reading: Reading) -> tuple[tuple[Train, ...], list[list[int]]]:
    """The trains, and the positions of each one's rows. Faults and notes go to the reading."""
    rolled: list[tuple[int, str, int]] = []
    trains, rows, repeated, by_days = [], [], list[int](), list[int]()
    for name, group in _groups(reading).items():
        runs = list(_runs(reading, group))
        calls = [_calls(reading, positions, rolled) for positions in runs]
        names = _run_names(name, calls, Clock(reading.start_date))
        days = [next(filter(None, (reading.records[n].days for n in run)), "") for run in runs]
        if named_by_days := name and all(days) and 1 < len(set(days)) == len(runs):
            names = [f"{name} ({each})" for each in days]
        earlier: dict[str, Any] = {}
        for positions, run_name, run_calls in zip(runs, names, calls, strict=True):
            for column in _OF_WHOLE_TRAIN:
                value = _agreed(reading, positions, column)
                if value != column.default or column.field not in earlier:
                    earlier[column.field] = value
            if reading.bad and not reading.bad.isdisjoint(product(positions, _SIZES)):
                # What could not be read is not also missing.
                reading.bad.add((positions[0], "capacity"))
            trains.append(
                Train(
                    run_name,
                    calls=()
                    if run_calls == (Call(""),) or "station" not in reading.cells.texts
                    else run_calls,
                    **earlier,
                )
            )
        rows += runs
        (by_days if named_by_days else repeated).extend(positions[0] for positions in runs[1:])
    text = "Read as another run of this train; each run is named with its start."
    reading.cells.note_once("train", repeated, text)
    reading.cells.note_once("train", by_days, "Read as another train; each is named with its days.")
    if rolled:
        _, first_column, minutes = rolled[0]
        shown = Clock(reading.start_date).show(minutes)
        text = f"Read as {shown}, to follow the train's time before it."
        reading.cells.note_once(first_column, list(dict.fromkeys(p for p, _, _ in rolled)), text)
    return tuple(trains), rows


def with_capacity(
    reading: Reading, trains: Sequence[Train], capacity: int | None
) -> tuple[Train, ...]:
    """Trains without any limit get `capacity`. A table without one must be given it."""
    if capacity is not None:
        return tuple(
            train
            if train.capacity is not None
            or any(c.max_length_m or c.max_weight_t for c in train.calls)
            else train._replace(capacity=capacity)
            for train in trains
        )
    if trains and reading.cells.texts.keys().isdisjoint(_SIZES):
        most = [max((call.max_cars or 0 for call in t.calls), default=0) for t in trains]
        if all(most):
            reading.cells.note("A train's largest is read as its capacity.", column="max_cars")
            return tuple(t._replace(capacity=cars) for t, cars in zip(trains, most, strict=True))
        remedy = (
            f"Add a column headed {', or '.join(_SIZES)}. "
            "Or give all trains one with railsched convert --capacity N."
        )
        reading.faults.append(
            Fault("The column is missing.", remedy, reading.cells.grid.name, None, "capacity")
        )
        reading.bad.update((position, "capacity") for position in range(len(reading.records)))
    return tuple(trains)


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


def _runs(reading: Reading, positions: Sequence[int]) -> Iterator[list[int]]:
    """One train number may stand for several runs, and no leg joins one to the next."""
    run: list[int] = []
    for index, position in enumerate(positions):
        if len(run) > 1 and index + 1 < len(positions):
            row, above = reading.records[position], reading.records[run[-1]]
            readable = {(position, "arrive"), (run[-1], "depart")}.isdisjoint(reading.bad)
            ended = above.depart is None and row.arrive is None and readable
            if (ended and None not in (above.arrive, row.depart)) or _starts_on_another_day(
                reading, run, position, positions[index + 1]
            ):
                yield run
                run = []
        run.append(position)
    yield run


def _starts_on_another_day(
    reading: Reading, run: Sequence[int], position: int, following: int
) -> bool:
    """Whether a row that names its day starts the run over, and does not continue it."""
    text = reading.cells.texts["depart"][position] if "depart" in reading.cells.texts else ""
    moment = reading.moments.get("depart", {}).get(text)
    if moment is None or not moment.day_named or moment.relative:
        return False
    rows = reading.records
    row, first, above = rows[position], rows[run[0]], rows[run[-1]]
    if None in (row.depart, first.depart) or row.depart // DAY == first.depart // DAY:
        return False
    if row.station == above.station:
        return True
    arrival = row.depart if row.arrive is None else row.arrive
    left = max(above.depart or 0, above.arrive or 0, first.depart)
    if row.station == first.station and rows[following].station == rows[run[1]].station:
        stands_as_before = row.depart - arrival == first.depart - (first.arrive or first.depart)
        if abs(row.depart - first.depart) >= _ABOUT_A_DAY and stands_as_before:
            return True
    idle = arrival - left > max(_SHORTEST_TIME_BETWEEN_RUNS, 3 * (left - first.depart))
    if idle and any(rows[earlier].station == row.station for earlier in run):
        return True
    # On another route, only a long gap between two ends where it does not stand gives it away.
    ends = above.arrive == above.depart and row.arrive == row.depart and moment.on is not None
    onward = (rows[following].arrive or 0) - row.depart
    return idle and ends and arrival - left >= max(_ABOUT_A_DAY, 3 * onward)


def _run_names(name: str, runs: Sequence[Sequence[Call]], clock: Clock) -> list[str]:
    """A run that is there twice gets one name twice, which validation reports."""
    if len(runs) == 1 or not name:
        return [name] * len(runs)
    starts = [calls[0].depart or 0 for calls in runs]
    by_day = len({start // DAY for start in starts}) == len(starts)
    return [f"{name} ({clock.day(start) if by_day else clock.show(start)})" for start in starts]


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
            if column.kind in (CellKind.LIST, CellKind.DAYS):
                verb = column.name if column.kind is CellKind.LIST else "runs"
                text = f"Row {reading.rows[source]} says that this train {verb} {shown}."
                remedy = "Give the same on every row, or on one only."
            reading.fault_at(position, column.name, text, remedy)
    return agreed


def _calls(
    reading: Reading, positions: Sequence[int], rolled: list[tuple[int, str, int]]
) -> tuple[Call, ...]:
    latest, days_on = 0, False

    def follow(position: int, column: str, minutes: int) -> int:
        nonlocal days_on
        moment = reading.moments[column].get(reading.cells.texts[column][position])
        if moment and moment.weekday is not None and latest // DAY - minutes // DAY > 2:
            rolled.append((position, column, minutes + 7 * DAY))
            return minutes + 7 * DAY
        if not _is_undated(reading, position, column):
            return minutes
        later = TypedTime(minutes, False).after(latest)
        same_day = days_on and later // DAY == latest // DAY
        overnight = minutes % DAY < DAY // 2 <= latest % DAY
        longest = _LONGEST_RUN_INTO_MORNING if overnight else _LONGEST_RUN_PAST_MIDNIGHT
        if not same_day and later - latest > longest:
            return minutes
        days_on = True
        rolled.append((position, column, later))
        return later

    calls = []
    for position in positions:
        call = Call._make(_CALL_FIELDS(reading.records[position]))
        arrive, depart = call.arrive, call.depart
        if reading.cells.dated_by_departure and _stood_over_midnight(call, latest):
            arrive = (arrive or 0) - DAY * _is_undated(reading, position, "arrive")
        if arrive is not None:
            latest = arrive = follow(position, "arrive", arrive) if arrive < latest else arrive
        if depart is not None:
            latest = depart = follow(position, "depart", depart) if depart < latest else depart
        changed = arrive != call.arrive or depart != call.depart
        calls.append(call._replace(arrive=arrive, depart=depart) if changed else call)
    if any(reading.moments.values()):
        _give_legs_a_minute(reading, positions, calls)
    return tuple(calls)


def _stood_over_midnight(call: Call, left_before: int) -> bool:
    """Whether an arrival that was given its departure's date was on the evening before."""
    if call.arrive is None or call.depart is None:
        return False
    return call.arrive > call.depart and call.arrive - DAY >= left_before


def _is_undated(reading: Reading, position: int, column: str) -> bool:
    return reading.cells.texts[column][position] in reading.undated[column]


def _give_legs_a_minute(reading: Reading, positions: Sequence[int], calls: list[Call]) -> None:
    """A leg of some seconds must not be rounded away."""

    def has_seconds(position: int, column: str) -> bool:
        moment = reading.moments[column].get(reading.cells.texts[column][position])
        return moment is not None and moment.seconds % 60 > 0

    written, lengthened = list(calls), []
    for index in range(1, len(calls)):
        call, left, as_written = calls[index], calls[index - 1].depart, written[index - 1].depart
        if left is None or as_written is None or call.arrive is None:
            continue
        rounded = has_seconds(positions[index - 1], "depart") or has_seconds(
            positions[index], "arrive"
        )
        if as_written + (not rounded) <= call.arrive <= left:
            depart = None if call.depart is None else max(call.depart, left + 1)
            calls[index] = call._replace(arrive=left + 1, depart=depart)
            lengthened.append(positions[index])
    reading.cells.note_once("arrive", lengthened, "Read as later, so that the leg takes a minute.")
