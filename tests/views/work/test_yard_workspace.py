import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from railsched_gui.controller.core.controller import Controller
from railsched_gui.files.documents import load_document
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job
from railsched_gui.model.work.yard import Task, Yard
from railsched_gui.views.app.main_window import MainWindow
from railsched_gui.views.work.yard.feature import YardWorkspace
from tests.support.scenarios import line, train
from tests.support.tables import click_cell, column, type_text
from tests.support.window import (
    PATIENCE_MS,
    choose,
    click,
    keys,
    menu,
    named,
    naming,
    on_dialog,
    press,
    settle,
    show,
)
from tests.support.workspaces import enter, exported, fill, lines, middle_of, result
from tests.support.yards import sample_in_periods


@pytest.fixture
def yard(window):
    return enter(window, YardWorkspace, "Yard work")


def offered(yard):
    methods = named(yard.bar, "Method")
    rows = [row for row in range(methods.count()) if methods.model().item(row).isEnabled()]
    assert not any(map(methods.view().isRowHidden, rows))
    return list(map(methods.itemText, rows))


def test_from_typing_tasks_to_export_and_saving(qtbot, window, yard, tmp_path):
    page = yard.page
    assert page.notice.heading.text() == "No tasks yet"
    click_cell(page.table, 0, "Task")
    type_text("a\t3\t\t5\nb\t1\t\t2\nc\t2\t\t2\ne\t1\t\t3\nf\t5\t\t6\n")
    assert "Worst lateness 1 |" in result(qtbot, yard)
    assert page.strip.text().endswith("Proven best: least slack")
    assert max(map(int, column(page.table, "Ends"))) in (6, 7)

    assert lines(page.ranking.rows)[0] == ["c", "2", "0", "2 starts"]
    click(page.transport.forward)
    assert page.transport.clock.text() == "Period 1"
    assert ["c", "1", "0", "2"] in lines(page.ranking.rows)

    fill(yard, "Crews", "0=3 2=1")
    choose(named(yard.bar, "Aim"), "Earliest finish")
    assert "Last end 8 |" in result(qtbot, yard)
    header, *spells = exported(qtbot, window, tmp_path / "schedule.csv")
    assert header == ["task", "crew", "start", "end"]
    assert max(int(spell[3]) for spell in spells) == 8

    on_dialog(naming(tmp_path / "day.railsched"))
    keys(window, "Ctrl+S")
    settle(qtbot, window)
    assert load_document(tmp_path / "day.railsched").yard == yard.work.session.document.yard
    menu(window, "Edit", "Undo")
    menu(window, "Edit", "Undo")
    assert "Worst lateness 1 |" in result(qtbot, yard)
    assert named(yard.bar, "Crews").text() == "2"


def test_the_sample_can_be_pointed_at_in_both_layouts(qtbot, window, yard):
    page = yard.page
    press(page.notice, "Open the sample")
    assert "Proven best: optimiser" in result(qtbot, yard)
    keys(window, "Right")
    assert page.transport.clock.text() == "06:30"
    window.shell.banner.hide()
    for layout, name in (("task", "Load citrus"), ("crew", "Load lumber")):
        choose(named(page, "Rows"), f"A row for each {layout}")
        page.grab()
        spell = yard.work.scheduled.rankings.spells_of[name][0]
        click(page.gantt.viewport(), middle_of(page.gantt, spell))
        assert window.controller.selection.current == Ref(Kind.TASK, name)
        assert spell.start <= yard.work.playback.time < spell.end
        assert [item.text(0) for item in page.ranking.rows.selectedItems()] == [name]
        assert page.table.rows.record(page.table.currentIndex().row()).name == name


def test_a_task_chosen_in_the_table_is_brought_into_a_zoomed_chart(qtbot, window, yard):
    show(qtbot, window, Document(yard=sample_in_periods()))
    result(qtbot, yard)
    gantt, (spell, *_) = yard.page.gantt, yard.work.scheduled.rankings.spells_of["Load brick"]
    for _ in range(3):
        keys(window, "Ctrl++")
    assert not gantt.viewport().rect().contains(middle_of(gantt, spell))
    click_cell(yard.page.table, 14, "Task")
    assert gantt.viewport().rect().contains(middle_of(gantt, spell))


def test_a_chosen_method_is_named_and_none_is_offered_that_cannot_run(qtbot, window, yard):
    show(qtbot, window, Document(yard=sample_in_periods()))
    result(qtbot, yard)
    choose(named(yard.bar, "Method"), "Most work left")
    assert "Most work left: no schedule beats a worst lateness of 1" in result(qtbot, yard)
    assert offered(yard) == [
        "Auto",
        "Least slack",
        "Most work left",
        "Flow test",
        "Earliest due first",
    ]
    click(named(yard.page, "No interruptions"), QPoint(8, 8))
    assert "Auto stands in for Most work left: tasks may not be interrupted" in result(qtbot, yard)
    assert offered(yard) == ["Auto", "Earliest due first", "Optimiser"]
    menu(window, "Edit", "Undo")
    result(qtbot, yard)
    choose(named(yard.bar, "Method"), "Flow test")
    choose(named(yard.bar, "Aim"), "Fewest late tasks")
    assert named(yard.bar, "Method").currentText() == "Auto"
    assert "Late tasks 1 |" in result(qtbot, yard)


def test_bad_crews_are_refused_and_flawed_tasks_left_out(qtbot, window, yard):
    show(qtbot, window, Document(yard=Yard((Task("<b>ok", 2, due=1), Task("odd", -1)))))
    assert "1 task left out" in result(qtbot, yard)
    assert fill(yard, "Crews", "0").text() == "2"
    assert "No crew is ever on duty" in window.shell.banner.label.text()
    assert not window.controller.session.history.canUndo()


def test_the_time_limit_and_the_length_of_a_period_are_asked_for(window, yard):
    def answer(dialog):
        QTest.keyClicks(dialog.focusWidget(), "15")
        press(dialog, "Set")

    for title in ("Time Limit", "Minutes in a Period"):
        on_dialog(answer)
        menu(window, "Plan", title)
    assert yard.work.session.document.yard == Yard(time_limit=15, period_min=15)


def test_the_layout_is_remembered(qtbot, window, yard):
    down = yard.page.down
    down.moveSplitter(300, 1)
    sizes = down.sizes()
    window.close_unasked()
    again = MainWindow(Controller())
    qtbot.addWidget(again)
    again.show()
    page = enter(again, YardWorkspace, "Yard work").page
    assert page.down.sizes()[0] == pytest.approx(sizes[0], abs=30)
    again.close_unasked()


def test_tasks_are_imported_as_one_step(qtbot, window, yard, tmp_path):
    path = tmp_path / "tasks.csv"
    path.write_text("Name;Duration;Deadline;Cost\nWeigh;4;3;\nIce;2;2;3=2,5\n", "utf-16")

    def confirm(dialog):
        qtbot.waitUntil(dialog.confirm.isEnabled, timeout=PATIENCE_MS)
        click(dialog.confirm)

    on_dialog(naming(path), confirm)
    press(yard.page.notice, "Import a table…")
    assert "Worst lateness 1 |" in result(qtbot, yard)
    assert column(yard.page.table, "Cost table") == ["", "3=2.5"]
    menu(window, "Edit", "Undo")
    assert yard.page.notice.isVisible()


def test_a_stations_pick_ups_become_tasks(qtbot, window, yard):
    jobs = [Job("Coal", "A", "C", 2), Job("Logs", "B", "C", 3, ready=600)]
    show(qtbot, window, line("ABC", [train("Local", 9, "ABC", depart=600)], jobs))

    def answer(dialog):
        choose(named(dialog, "Station"), "B")
        press(dialog, "Make tasks")

    on_dialog(answer)
    press(yard.page.notice, "From a station’s plan…")
    assert yard.work.session.document.yard.tasks == (Task("Logs for Local", 45, 600, 660, 1, 3),)
    assert "All on time, with 15 min to spare |" in result(qtbot, yard)
    assert yard.page.transport.clock.text() == "10:00"


def test_f6_goes_round_the_panes(qtbot, window, yard):
    press(yard.page.notice, "Open the sample")
    result(qtbot, yard)
    yard.page.table.setFocus()
    for pane in (yard.page.across.widget(0), yard.page.ranking, yard.page.tables):
        keys(window, "F6")
        assert pane.isAncestorOf(window.focusWidget())
