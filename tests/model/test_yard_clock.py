"""Editing, importing, writing and printing a yard that is by the clock."""

from datetime import date

import pytest

from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.files.table_import import ImportRequest, preview_import
from railsched_gui.files.tables.writer import write_table
from railsched_gui.files.work import read_tasks, sample_yard
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.cells import Cell
from railsched_gui.model.edits.merging import Merge
from railsched_gui.model.edits.tasks import TaskEdits, fix_task, set_period, type_shifts
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.papers.work_lists import work_lists
from railsched_gui.model.work.clock_times.shifts import parse_shifts, shifts_text
from railsched_gui.model.work.clock_times.tables import written_tasks
from railsched_gui.model.work.curves import Point, Shift
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import TASKS
from railsched_gui.model.work.validation import check_yard
from railsched_gui.model.work.yard import Task, Yard

IN_FIVES = Document(yard=Yard((Task("a", 9, 120, 132),), period_min=5))
IN_PERIODS = Document(yard=Yard((Task("a", 3, due=5),)))


def typed(document, column, text):
    return TaskEdits().set_cells(document, [Cell(0, TASKS.column(column), text)]).yard


def imported(document, text, merge=Merge.ADD):
    preview = preview_import(ImportRequest(text, "tasks", merge=merge), document)
    return preview.change.apply(document).yard if preview.change else preview.problems[0].text


@pytest.mark.parametrize("day", [None, date(2026, 3, 2)])
@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_tasks_by_the_clock_read_back(tmp_path, name, day):
    odd = Task("=x", 1500, 1600, 4000, 2, 1.5, (Point(1700, 2.5),), ("Ice reefers",), 1650, 2)
    yard = sample_yard()
    yard = yard._replace(tasks=(*yard.tasks, odd), start_date=day)
    write_table(tmp_path / name, *written_tasks(yard))
    assert read_tasks(tmp_path / name, yard) == yard


@pytest.mark.parametrize("day", [None, date(2026, 3, 2)])
@pytest.mark.parametrize(
    "pool", [((0, 3),), ((360, 3),), ((360, 3), (600, 2), (840, 0), (1320, 1), (1800, 0))]
)
def test_shifts_on_screen_read_back(pool, day):
    pool, scale = tuple(map(Shift._make, pool)), Timescale.of(Yard(period_min=1, start_date=day))
    assert parse_shifts(shifts_text(pool, scale), scale) == pool


def test_periods_and_the_clock_are_never_mixed_unasked():
    with pytest.raises(EditRefused, match="other times are in periods"):
        typed(IN_PERIODS, "release", "08:00")
    with pytest.raises(EditRefused, match="other times are in periods"):
        type_shifts(IN_PERIODS, "3 from 06:00")
    table = "task,duration,due\nb,45 min,09:00\n"
    assert "other times are in periods" in imported(IN_PERIODS, table)
    assert imported(IN_PERIODS, table, Merge.REPLACE_ALL) == Yard(
        (Task("b", 45, 0, 540),), period_min=1
    )
    by_clock = Document(yard=sample_yard())
    assert "bare number" in imported(by_clock, "task,duration,due\nb,3,5\n")
    assert imported(by_clock, "task,duration,due\nb,3,5\n", Merge.REPLACE_ALL).period_min is None
    assert imported(by_clock, "task,duration,due\nb,30,1130\n").tasks[-1] == Task("b", 30, 0, 690)


def test_longer_periods_take_times_that_fit_them_and_can_be_shortened():
    assert typed(IN_FIVES, "due", "11:30").tasks[0].due == 138
    with pytest.raises(EditRefused, match="steps of 5 min"):
        typed(IN_FIVES, "due", "11:32")
    assert imported(IN_FIVES, "task,duration,due\nb,1:00,12:00\n").tasks[1] == Task("b", 12, 0, 144)
    assert imported(IN_FIVES, "task,duration,due\nb,12,144\n").tasks[1] == Task("b", 12, 0, 144)
    assert set_period(IN_FIVES, 1).yard.tasks == (Task("a", 45, 600, 660),)
    with pytest.raises(EditRefused, match="whole number of 10 min"):
        set_period(IN_FIVES, 10)


def test_links_follow_a_rename_and_go_with_a_deleted_task():
    document = Document(yard=Yard((Task("a"), Task("c"), Task("b", after=("A", "c")))))
    assert typed(document, "task", "z").tasks[2].after == ("z", "c")
    assert TaskEdits().delete(document, [Ref(Kind.TASK, "a")]).yard.tasks[1].after == ("c",)


def test_what_waits_for_a_flawed_task_is_left_out_too():
    tasks = Task("a", -1), Task("b", after=("a",)), Task("c", after=("b",)), Task("d")
    sound, flaws = check_yard(Yard(tasks))
    assert (sound.tasks, flaws[-1].text) == (tasks[3:], "Task c waits for b, which is left out.")


@pytest.mark.parametrize(
    ("name", "start", "crew", "why"),
    [
        ("Load citrus", 500, None, "not released until 09:00"),
        ("Load citrus", 570, 3, "crew 3 is not on duty for all of 09:30 to 10:40"),
        ("Load lumber", 420, 2, "Brake test Local 2 waits for it, and is fixed at 08:30"),
        ("Sort Local 1", 370, None, "waits for Inspect Local 1, which cannot end before 06:30"),
        ("Unload feed", 480, 1, "Brake test Local 2 is fixed to crew 1 then"),
    ],
)
def test_a_task_is_not_fixed_where_it_cannot_be(name, start, crew, why):
    document = fix_task(Document(yard=sample_yard()), "Brake test Local 2", 510, 1)
    with pytest.raises(EditRefused, match=why):
        fix_task(document, name, start, crew)


def test_a_work_list_has_each_spell_and_whom_it_waits_for():
    tasks = Task("Sort", 60, fixed_crew=2), Task("Test", 20, due=430, after=("Sort",), fixed_crew=1)
    yard = Yard(tasks, (Shift(360, 2), Shift(600, 1), Shift(840, 0)), period_min=1)
    first, second = work_lists(yard, solve_yard(yard))
    assert (first.title, first.summary) == ("Work list: Crew 1", "1 task, 20 min of work.")
    assert [stop.times for stop in (*first.stops, *second.stops)] == [
        "06:00 to 14:00",
        "06:00 to 10:00",
    ]
    (line,) = first.stops[0].lines
    assert (line.action, line.job) == ("07:00 to 07:20", "Test")
    assert line.note == "After Sort (crew 2). Due 07:10, and planned 10 min late."
