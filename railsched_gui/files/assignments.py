"""assignments.csv: one row per unbroken ride on one train."""

from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.atomic import write_file
from railsched_gui.files.base.bulk import in_bulk
from railsched_gui.files.tables.dating import DAY_OR_MONTH
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.files.tables.reader import Reading, read_table
from railsched_gui.files.tables.replacing import refuse_target
from railsched_gui.files.tables.writer import csv_cell, csv_chunks, separator_for, write_table
from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.base.moments import BadText, Calendar, DateOrder, read_moment
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import Fault
from railsched_gui.model.operations.past import moved
from railsched_gui.model.plan import Part, Reason, ReasonKind, Ride, Status
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.plan.run_names import occurrence_moved, with_plain_trains, with_runs
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.schema import JOBS
from railsched_gui.model.scenario.validation import mark_key
from railsched_gui.model.scenario.week import written_out


class Assignment(NamedTuple):
    job: str
    part: int
    cars: int
    train: str
    start: str
    depart: int | None
    end: str
    arrive: int | None
    status: Status | None
    reason: str
    marks: tuple[str, ...] = ()
    start_date: str = ""


ASSIGNMENTS = Table(
    "assignments",
    "assignment",
    Assignment,
    (
        Column("job", "job", required=True, synonyms=("job id",), refers_to="job"),
        Column("part", "part", CellKind.WHOLE, True),
        Column("cars", "cars", CellKind.WHOLE, True, synonyms=("wagons",)),
        Column("train", "train", required=True, may_be_empty=True, refers_to="train"),
        Column("from", "start", required=True, may_be_empty=True, refers_to="station"),
        Column("depart", "depart", CellKind.TIME, True, None, ("departure",), may_be_empty=True),
        Column("to", "end", required=True, may_be_empty=True, refers_to="station"),
        Column("arrive", "arrive", CellKind.TIME, True, None, ("arrival",), may_be_empty=True),
        Column("status", "status", CellKind.CHOICE, choices=Status),
        Column("reason", "reason", default=""),
        JOBS.column("marks"),
        Column("start_date", "start_date", default="", extra=True),
    ),
)


_RIDE_COLUMNS = [column for column in ASSIGNMENTS.columns if column.field in Ride._fields]
_NO_RIDE = (("", "", None, "", None),)


class Assignments(NamedTuple):
    """`rows[i]` has the row number of each ride of `parts[i]`, or of its one row without a ride.

    The file gives a reason's text but not its kind, so every reason read is an `OVERRIDE`.
    """

    parts: tuple[Part, ...]
    rows: tuple[tuple[int, ...], ...]
    notes: tuple[Fault, ...]


def assignment_rows(
    parts: Iterable[Part], scenario: Scenario | None = None
) -> Iterator[Assignment]:
    dated = _start_text(scenario)
    for part, number, reason, marks in _numbered(parts, scenario):
        tail = part.status, reason, marks, dated
        for ride in part.rides or _NO_RIDE:
            yield Assignment._make((part.job, number, part.cars, *ride, *tail))


def _start_text(scenario: Scenario | None) -> str:
    return scenario.start_date.isoformat() if scenario and scenario.start_date else ""


@in_bulk()
def write_assignments(
    parts: Iterable[Part],
    path: Path,
    separator: str | None = None,
    scenario: Scenario | None = None,
) -> None:
    """With the `scenario`, last columns have the cars' marks and the start date, if there are any.

    Its trains go by the names that they were entered under, whatever their day.
    CSV is streamed, since a plan can have millions of rides.
    """
    marked = bool(scenario and any(job.marks for job in scenario.jobs))
    if separator := separator_for(path, separator):
        refuse_target(path, ASSIGNMENTS)
        used = {"marks": marked, "start_date": bool(dated := _start_text(scenario))}
        columns = [column for column in ASSIGNMENTS.columns if used.get(column.name, True)]
        write_file(
            path, csv_chunks(columns, separator, _lines(parts, separator, scenario, marked, dated))
        )
    else:
        write_table(path, ASSIGNMENTS, assignment_rows(parts, scenario))


def _numbered(
    parts: Iterable[Part], scenario: Scenario | None
) -> Iterator[tuple[Part, int, str, tuple[str, ...]]]:
    """Each part with its number within its job, its reason in words and its marks."""
    numbers: dict[str, int] = {}
    scenario = scenario or Scenario()
    parts = tuple(with_plain_trains(scenario, parts))
    for part, marks in zip(parts, marks_of(written_out(scenario), parts), strict=True):
        number = numbers[part.job] = numbers.get(part.job, 0) + 1
        reason = part.reason.text if part.reason else ""
        if part.status is Status.STRANDED and part.rides and part.rides[-1].end not in reason:
            reason = f"Stranded at {part.rides[-1].end}. {reason}".strip()
        yield part, number, reason, marks


def _lines(
    parts: Iterable[Part], by: str, scenario: Scenario | None, marked: bool, dated: str
) -> Iterator[str]:
    text, time, listed = (csv_cell(ASSIGNMENTS.column(c), by) for c in ("job", "depart", "marks"))
    for part, number, reason, marks in _numbered(parts, scenario):
        head = f"{text(part.job)}{by}{number}{by}{part.cars}"
        tail = f"{part.status}{by}{text(reason)}"
        if marked:
            tail += by + listed(marks)
        if dated:
            tail += by + dated
        for train, start, depart, end, arrive in part.rides or _NO_RIDE:
            ride = text(train), text(start), time(depart), text(end), time(arrive)
            yield by.join((head, *ride, tail))


def read_assignments(
    path: Path, options: ReadOptions = NO_OPTIONS, scenario: Scenario | None = None
) -> Assignments:
    """With the `scenario`, names take its spelling and times count from its start date.

    Those of a file that starts earlier may then be negative. Whether the rides can be made is not
    checked. Raises `InputError`.
    """
    return read_with_start_date(path, options, scenario or Scenario())[0]


def read_with_start_date(
    path: Path, options: ReadOptions, scenario: Scenario, running: Scenario | None = None
) -> tuple[Assignments, date | None]:
    """As `read_assignments`, with the file's own start date if it gives one.

    `running` has the times of runs that are disrupted.
    """
    planned = written_out(scenario)
    known = {
        "station": scenario.station_named,
        "train": scenario.train_named,
        "job": planned.job_named,
    }
    options = options._replace(start_date=scenario.start_date or options.start_date)
    reading = read_table(path, ASSIGNMENTS, options, known)
    if not reading.cells.complete:
        reading.raise_faults()
    own, shift = _own_start(reading, options), 0
    if own and options.start_date and own != options.start_date:
        shift = (own - options.start_date).days * DAY
        reading = read_table(path, ASSIGNMENTS, options._replace(start_date=own), known)
        _own_start(reading, options)
        reading.records = [
            row._replace(job=occurrence_moved(scenario, row.job, shift // DAY))
            for row in reading.records
        ]
    groups: dict[tuple[str, int], list[int]] = {}
    for position, row in enumerate(reading.records):
        number = -position - 1 if (position, "part") in reading.bad else row.part
        groups.setdefault((row.job, number), []).append(position)
    parts = tuple(_part(reading, positions) for positions in groups.values())
    if "marks" in reading.cells.texts:
        parts = tuple(_with_marks(reading, planned, parts, groups.values()))
    reading.raise_faults()
    rows = tuple(tuple(reading.rows[p] for p in positions) for positions in groups.values())
    parts = with_runs(scenario, (planned, running or planned), moved(parts, shift))
    return Assignments(parts, rows, tuple(reading.notes)), own


def _own_start(reading: Reading, options: ReadOptions) -> date | None:
    """The date in the start_date column, in whatever form a spreadsheet has left it."""
    first_with: dict[str, int] = {}
    for position, row in enumerate(reading.records):
        first_with.setdefault(row.start_date, position)
    first_with.pop("", None)
    found: dict[date, int] = {}
    for text, position in first_with.items():
        try:
            found.setdefault(_date_in(text, options), position)
        except BadText as error:
            reading.fault_at(position, "start_date", error.text, error.remedy)
    for position in list(found.values())[1:]:
        text = f"Row {reading.rows[min(found.values())]} gives another start date."
        reading.fault_at(position, "start_date", text, "Give every row the same one.")
    return next(iter(found), None)


def _date_in(text: str, options: ReadOptions) -> date:
    """Of two readings of `02/03/2026`, the one that is the scenario's start date is meant."""
    try:
        written = read_moment(text).on
    except BadText:
        written = None
    if written is None or written.year is None:
        raise BadText("This is not a date.", "Write it as YYYY-MM-DD.")
    if not written.ambiguous or options.date_order:
        return Calendar(order=options.date_order if written.ambiguous else None).date_of(written)
    for order in DateOrder:
        if (day := Calendar(order=order).date_of(written)) == options.start_date:
            return day
    raise BadText(DAY_OR_MONTH, "Write it as YYYY-MM-DD, or say which with --date-order.")


def _part(reading: Reading, positions: list[int]) -> Part:
    first: Assignment = reading.records[positions[0]]
    rides = []
    if not first.job:
        reading.fault_at(positions[0], "job", "No job is given.", "Fill in the cell.")
    if first.cars < 1:
        reading.fault_at(positions[0], "cars", "A part has at least one car.", "Correct it.")
    for position in positions:
        row = reading.records[position]
        if row.cars != first.cars and (positions[0], "cars") not in reading.bad:
            text = f"Row {reading.rows[positions[0]]} gives this part {first.cars:,} cars."
            reading.fault_at(position, "cars", text, "Make them agree, or number another part.")
        ride = Ride(row.train, row.start, row.depart, row.end, row.arrive)
        empty = [c for c in _RIDE_COLUMNS if getattr(row, c.field) in ("", None)]
        if not empty:
            rides.append(ride)
        elif len(empty) < len(ride) or len(positions) > 1:
            for column in empty:
                remedy = "Fill in train to arrive, or leave all five empty for undelivered cars."
                reading.fault_at(position, column.name, "The ride is incomplete.", remedy)
    status = first.status or (Status.ON_TIME if rides else Status.UNDELIVERED)
    part = Part(first.job, first.cars, tuple(rides), status)
    if part.delivered and not first.train and not first.start and len(positions) == 1:
        text = f"Cars that ride no train cannot be {status}."
        reading.fault_at(positions[0], "status", text, "Write undelivered, or add the ride.")
    return part._replace(reason=Reason(ReasonKind.OVERRIDE, first.reason) if first.reason else None)


def _with_marks(
    reading: Reading, scenario: Scenario, parts: Iterable[Part], groups: Iterable[list[int]]
) -> Iterator[Part]:
    """The parts with their marks tied to them. A mark that its job has since lost gets a note."""
    numbers = {
        (job.name, mark_key(mark)): number
        for job in scenario.jobs
        for number, mark in enumerate(job.marks)
    }
    given: dict[tuple[str, str], int] = {}
    unknown = []
    for part, positions in zip(parts, groups, strict=True):
        first = next((p for p in positions if reading.records[p].marks), positions[0])
        marks = {(part.job, mark_key(mark)): mark for mark in reading.records[first].marks}
        for position in positions:
            others = {(part.job, mark_key(mark)) for mark in reading.records[position].marks}
            if others and others != marks.keys():
                text = f"Row {reading.rows[first]} gives this part other marks."
                reading.fault_at(position, "marks", text, "Make them agree.")
        if len(marks) > part.cars:
            text = f"There are {len(marks):,} marks for {count(part.cars, 'car')}."
            reading.fault_at(first, "marks", text, "Remove the marks that are too many.")
        for key, mark in marks.items():
            if given.setdefault(key, first) != first:
                text = f"Row {reading.rows[given[key]]} has {mark[:60]} in another part."
                reading.fault_at(first, "marks", text, "Give each car to one part.")
        if part.job in scenario.job_named and not marks.keys() <= numbers.keys():
            unknown.append(first)
        yield part._replace(mark_numbers=tuple(numbers[key] for key in marks if key in numbers))
    reading.cells.note_once("marks", unknown, "A mark that the job does not have is passed over.")
