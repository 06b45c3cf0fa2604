"""The strip leads with what needs attention, and each figure leads to its rows."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job
from railsched_gui.model.work.curves import steady
from railsched_gui.model.work.yard import Task, Yard
from railsched_gui.views.tables.feature import Tables
from railsched_gui.views.work.yard.feature import YardWorkspace
from tests.support.scenarios import line, train
from tests.support.window import click, feature, keys, named, press, settle, show
from tests.support.workspaces import enter, result

JOBS = [
    Job("Chocolate", "A", "B", 2),
    Job("Tardy", "A", "B", 1, 0, 1),
    Job("Wrong way", "B", "A", 3),
    Job("Half", "A", ""),
]


def names(table):
    return [table.rows.record(row).name for row in range(table.rows.blank_row)]


def test_a_bad_outcome_leads_and_its_proof_is_not_good_news(qtbot, window):
    show(qtbot, window, line("AB", [train("T", 5, "AB")], JOBS[:3]))
    strip = window.shell.dispatch.strip
    assert strip.proof.optimal and strip.badge.property("tone") is None
    assert strip.figures[0][:2] == ("3 of 6 cars undelivered", Tone.BAD)
    assert strip.figures[1].text.startswith("1 car late, by ")
    assert Tone.GOOD not in [figure.tone for figure in strip.figures]
    spoken = QAccessible.queryAccessibleInterface(strip.badge)
    assert spoken.text(QAccessible.Text.Name) == strip.proof.summary
    assert spoken.text(QAccessible.Text.Description) == "Click for the reasoning."

    show(qtbot, window, line("AB", [train("T", 5, "AB")], JOBS[:1]))
    assert strip.figures[0][:2] == ("2 of 2 cars delivered", Tone.GOOD)


def test_each_figure_shows_its_jobs_and_follows_the_plan(qtbot, window):
    show(qtbot, window, line("AB", [train("T", 5, "AB")], JOBS))
    strip, tables = window.shell.dispatch.strip, feature(window, Tables)
    jobs = tables.tables[Kind.JOB]
    click(named(strip, "1 job left out"))
    assert tables.problems.isVisible()
    for text, wanted in (
        ("3 of 6 cars undelivered", ["Wrong way"]),
        ("3 of 6 cars delivered", ["Chocolate", "Tardy"]),
        ("2 on time", ["Chocolate"]),
        (strip.figures[2].text, ["Tardy"]),
    ):
        click(named(strip, text))
        assert jobs.isVisible() and names(jobs) == wanted
        assert window.controller.selection.refs == (Ref(Kind.JOB, wanted[0]),)
    assert jobs.rows.index(0, 0).data(Qt.ItemDataRole.ToolTipRole).count("Tardy: Late. Due at")
    keys(window, "Del")
    settle(qtbot, window)
    assert names(jobs) == []
    press(window, "Only late")
    assert names(jobs) == ["Chocolate", "Wrong way", "Half"]


def test_late_tasks_lead_in_the_yard_too(qtbot, window):
    tasks = Task("Early", 2, due=2), Task("Squeezed", 3, due=3), Task("Easy", 1, due=9)
    show(qtbot, window, Document(yard=Yard(tasks, steady(1))))
    workspace = enter(window, YardWorkspace, "Yard work")
    result(qtbot, workspace)
    page, ends = workspace.page, workspace.work.scheduled.schedule.ends
    tasks = window.controller.session.document.yard.tasks
    late = [task.name for task in tasks if task.due is not None and ends[task.name] > task.due]
    assert late
    click(named(page.strip, page.strip.figures[0].text))
    assert names(page.table) == late
