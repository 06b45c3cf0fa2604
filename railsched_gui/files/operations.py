"""Taking the past from an exported plan."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.assignments import read_with_start_date
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.model.base.times import DAY, file_time
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.operations import Operations
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.past import boarding_call, moved, what_happened
from railsched_gui.model.plan import Part
from railsched_gui.model.scenario import Scenario


class InForce(NamedTuple):
    operations: Operations
    notes: tuple[Fault, ...]


def read_plan_in_force(
    document: Document, path: Path, now: int, options: ReadOptions = NO_OPTIONS
) -> InForce:
    """The document's operations, with the plan in a file as the past.

    Raises `InputError` with each row that began before `now` and that the scenario contradicts.
    """
    now = max(now, document.operations.opened_at or 0)
    day = running_scenario(document.scenario, document.operations)
    read, start_date = read_with_start_date(path, options, document.scenario, day)
    given, notes = read.parts, list(read.notes)
    if day.start_date and not start_date and document.scenario.repeats:
        text = f"The file gives no start date, so its times were counted from {day.clock.day(0)}."
        notes.append(
            Fault(text, "If they count from another day, add a start_date column.", str(path))
        )
    elif day.start_date and not start_date:
        given = _on_their_day(day, given, str(path), notes)
    parts, rows = [], []
    faults: list[Fault] = []
    for part, numbers in zip(given, read.rows, strict=True):
        # A spreadsheet may have sorted the rows by train or station.
        in_order = sorted(zip(part.rides, numbers, strict=False), key=lambda pair: pair[0].depart)
        part = part._replace(rides=tuple(ride for ride, _ in in_order))
        numbers = tuple(number for _, number in in_order)
        if part.rides and part.rides[0].depart < 0:
            found = faults if part.job in day.job_named else notes
            found.append(_before_the_start(day, part)._replace(file=str(path), row=numbers[0]))
            continue
        part, late = _as_far_as_run(day, part, now)
        notes += (Fault(text, "", str(path), numbers[ride]) for ride, text in late)
        parts.append(part)
        rows.append(numbers)
    faults += (
        Fault(text, remedy, str(path), rows[part][ride], column, _cell(parts[part], ride, column))
        for part, ride, column, text, remedy in what_happened(day, parts, now).contradictions
    )
    if faults:
        raise InputError(sorted(faults, key=lambda fault: fault.row or 0))
    once = {note.text: note for note in reversed(notes)}
    operations = document.operations._replace(now=now, past=tuple(parts))
    return InForce(operations, tuple(note for note in notes if once[note.text] is note))


def _on_their_day(
    day: Scenario, parts: Sequence[Part], name: str, notes: list[Fault]
) -> tuple[Part, ...]:
    """A file without a start date counts from the day on which most of its rides fit."""
    fits = Counter(_days_that_fit(day, parts))
    most = max(fits.values(), default=0)
    best, start = sorted(days for days in fits if fits[days] == most), day.clock.day
    lacking = "The file gives no start date"
    if 0 in best or not best:
        if len(best) > 1:
            text = f"{lacking}, so its times were counted from {start(0)}."
            notes.append(
                Fault(text, "If they count from another day, add a start_date column.", name)
            )
        return tuple(parts)
    if len(best) > 1:
        text = f"{lacking}, and its times fit {count(len(best), 'day')}, but not {start(0)}."
        remedy = "Add a start_date column, with the date from which its times count."
        raise InputError([Fault(text, remedy, name)])
    text = (
        f"{lacking}, and its rides fit the timetable on another day: its times were counted "
        f"from {start(best[0] * DAY)}, not from {start(0)}."
    )
    notes.append(Fault(text, "", name))
    return moved(parts, best[0] * DAY)


def _days_that_fit(day: Scenario, parts: Sequence[Part]) -> Iterator[int]:
    """For each ride, each number of days by which it could be moved onto a run of its train."""
    departures = defaultdict(list)
    for train in day.trains:
        for call in train.calls[:-1]:
            if call.depart is not None:
                departures[train.name, call.station, call.depart % DAY].append(call.depart)
    for train_name, start, depart in {ride[:3] for part in parts for ride in part.rides}:
        for time in departures.get((train_name, start, depart % DAY), ()):
            yield (time - depart) // DAY


def _before_the_start(day: Scenario, part: Part) -> Fault:
    first = day.clock.day(0)
    if part.job not in day.job_named:
        return Fault(f"Jobs that left before {first}, and are gone, were passed over.", "")
    text = f"Job {part.job} left {day.clock.show(part.rides[0].depart)}, before the first day."
    return Fault(text, f"Use a plan exported from the scenario that starts on {first}.")


def _as_far_as_run(day: Scenario, part: Part, now: int) -> tuple[Part, list[tuple[int, str]]]:
    """A ride whose train has been retimed across now has not been made, whatever the file says.

    That ride and those after it move with the train. Each note comes with its ride's position.
    """
    show = day.clock.show
    for position, ride in enumerate(part.rides):
        train = day.train_named.get(ride.train)
        if train is None or (on := boarding_call(train, ride)) is None:
            break
        depart = train.calls[on].depart or 0
        if ride.depart < now <= depart:
            text = (
                f"Train {train.name} now leaves {ride.start} at {show(depart)}, not at "
                f"{show(ride.depart)}, so it has not left yet."
            )
            later = moved([part._replace(rides=part.rides[position:])], depart - ride.depart)
            return part._replace(rides=part.rides[:position] + later[0].rides), [(position, text)]
        if depart < now <= ride.depart:
            text = (
                f"Train {train.name} left {ride.start} at {show(depart)}, not at "
                f"{show(ride.depart)}. Its cars from there are taken to have missed it."
            )
            return part, [(position, text)]
    return part, []


def _cell(part: Part, position: int, column: str) -> str:
    ride = part.rides[position]
    return {
        "job": part.job,
        "cars": str(part.cars),
        "train": ride.train,
        "from": ride.start,
        "depart": file_time(ride.depart),
        "to": ride.end,
        "arrive": file_time(ride.arrive),
    }[column]
