"""A morning's yard work by the clock: typing, shifts, dragging and work lists."""

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from railsched_gui.model.document import Document
from railsched_gui.model.work.curves import Shift
from railsched_gui.model.work.yard import Task, Yard
from railsched_gui.views.work.yard.feature import YardWorkspace
from railsched_gui.views.work.yard.shifts_dialog import ShiftsDialog
from railsched_gui.views.work.yard.work_lists import WorkListsDialog
from tests.support.tables import click_cell, column, type_text
from tests.support.window import (
    PATIENCE_MS,
    activate,
    choose,
    click,
    drag,
    keys,
    menu,
    named,
    naming,
    on_dialog,
    press,
    show,
)
from tests.support.workspaces import enter, exported, middle_of, result

TASKS = Task("Sort", 60, 360, 480), Task("Load", 90, 360, 600), Task("Test", 30, after=("Sort",))
MORNING = Yard(TASKS, (Shift(360, 2), Shift(840, 0)), period_min=1, interruptions=False)


@pytest.fixture
def yard(window):
    return enter(window, YardWorkspace, "Yard work")


def test_a_morning_is_typed_by_the_clock_and_exported(qtbot, window, yard, tmp_path):
    table = yard.page.table
    click_cell(table, 0, "Task")
    type_text("Sort\t45 min\t\t0700\nLoad\t1:30\t\t08:00\t\t\t\tsort\n")
    result(qtbot, yard)
    assert "No shifts are given" in yard.page.hint()
    menu(window, "Plan", "Shifts")
    dialog = window.findChild(ShiftsDialog)
    activate(dialog)
    type_text("three\t06:00\t14:00")
    press(dialog, "OK")
    activate(window)
    click(named(yard.page, "No interruptions"), QPoint(8, 8))
    assert result(qtbot, yard).startswith("1 of 2 tasks late | Worst lateness 15 min")
    assert named(yard.bar, "Crews").text() == "3 from 06:00 to 14:00"
    assert column(table, "Duration") == ["45 min", "1 h 30"]
    assert column(table, "Starts") == ["06:00", "06:45"]
    assert yard.page.gantt.getAxis("bottom").tickStrings([390], 1, 30) == ["06:30"]
    assert [row[2:] for row in exported(qtbot, window, tmp_path / "s.csv")[1:]] == [
        ["06:00", "06:45"],
        ["06:45", "08:15"],
    ]


def test_a_dragged_bar_is_fixed_and_the_rest_goes_round_it(qtbot, window, yard):
    show(qtbot, window, Document(yard=MORNING))
    gantt, session = yard.page.gantt, yard.work.session

    def spell(name):
        result(qtbot, yard)
        return yard.work.scheduled.rankings.spells_of[name][0]

    def move(name, minutes, rows=0, release=True):
        held = spell(name)
        yard.page.grab()
        start = middle_of(gantt, held)
        end = gantt.view.mapSceneToView(gantt.mapToScene(start)) + QPointF(minutes, rows)
        drag(gantt.viewport(), start, gantt.mapFromScene(gantt.view.mapViewToScene(end)), release)

    move("Sort", 30)
    assert session.document.yard.tasks[0][-2:] == (390, None)
    assert (spell("Sort").start, spell("Test").start) == (390, 450)
    assert "1 fixed" in result(qtbot, yard)
    move("Test", -30)
    assert "waits for Sort, which cannot end before 07:30" in window.shell.banner.label.text()
    window.shell.banner.hide()

    choose(named(yard.page, "Rows"), "A row for each crew")
    other = 3 - spell("Load").crew
    move("Load", 0, other - spell("Load").crew)
    assert session.document.yard.tasks[1][-2:] == (None, other)
    assert spell("Load").crew == other

    before = session.document
    move("Test", 60, release=False)
    keys(window, "Esc")
    QTest.mouseRelease(gantt.viewport(), Qt.MouseButton.LeftButton)
    assert session.document == before
    menu(window, "Plan", "Free All Fixed Tasks")
    assert session.document.yard == MORNING


def test_each_crew_gets_a_page(qtbot, window, yard, tmp_path):
    show(qtbot, window, Document(yard=MORNING))
    result(qtbot, yard)
    keys(window, "Ctrl+P")
    dialog, path = window.findChild(WorkListsDialog), tmp_path / "lists.pdf"
    qtbot.waitUntil(lambda: not dialog.work.busy, timeout=PATIENCE_MS)
    on_dialog(naming(path))
    press(dialog, "Save as PDF…")
    qtbot.waitUntil(path.exists, timeout=PATIENCE_MS)
    dialog.close()
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
    assert [page[:17] for page in pages] == ["Work list: Crew 1", "Work list: Crew 2"]
    for spell in yard.work.scheduled.schedule.spells:
        assert [spell.task in page for page in pages][spell.crew - 1]
    assert "06:00 to 07:30 Load Due 10:00." in " ".join(pages)
