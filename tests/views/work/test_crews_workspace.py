import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.views.work.allocation.feature import CrewsWorkspace
from tests.support.tables import centre, click_cell, column, type_text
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
)
from tests.support.workspaces import enter, exported, fill, lines, result


@pytest.fixture
def crews(window):
    return enter(window, CrewsWorkspace, "Repair gangs")


def test_the_sample_steps_through_its_ceilings_and_exports(
    qtbot, window, crews, tmp_path, qtmodeltester
):
    page = crews.page
    press(page.notice, "Open the sample")
    assert result(qtbot, crews).startswith("Worst risk 18 | at Santa Fe trestle on Thu 5 Mar |")
    assert lines(page.ceilings)[-1][1:] == ["below 18", "cannot be met"]
    assert "would need 25 gang-days, and only 23" in page.why.text()
    cells = page.heat_map.cells
    qtmodeltester.check(cells)
    worst = cells.index(*crews.work.shared.allocation.best.worst)
    assert worst.data(Qt.ItemDataRole.AccessibleTextRole).endswith("risk 18 (the worst)")
    click(page.heat_map.viewport(), page.heat_map.visualRect(cells.index(1, 0)).center())
    assert window.controller.selection.current == Ref(Kind.SITE, "Hatchet Creek washout")

    click(page.transport.first)
    assert "no ceiling" in page.why.text() and page.why.isVisible()
    first = cells.shown[1].sharing.value
    click(page.transport.forward)
    assert page.why.text().startswith(f"This sharing keeps every risk below {first:g}.")
    assert cells.shown[1].sharing.value < first

    choose(named(crews.bar, "Aim"), "Least worst penalty")
    assert result(qtbot, crews).startswith("Worst penalty 4 |")
    assert column(page.table, "Work given") == column(page.table, "Work")
    header, *rows = exported(qtbot, window, tmp_path / "allocation.csv")
    assert (header, len(rows)) == (["site", "period", "crews", "penalty"], 5 * 7)

    fill(crews, "For", "6")
    result(qtbot, crews)
    assert page.notice.isVisible()
    assert (
        "cannot fit the time allowed: Citra culvert (3 by the end of Sat 7 Mar)"
        in page.notice.text.text()
    )
    assert page.notice.text.text().endswith("One more gang is enough.")
    menu(window, "Edit", "Undo")
    assert result(qtbot, crews).startswith("Worst penalty 4 |")


def test_a_curve_that_goes_the_wrong_way_is_refused_by_name(qtbot, window, crews):
    table = crews.page.table
    click_cell(table, 0, "Site")
    type_text("Weir\t2\t\t0=1 2=3\n")
    result(qtbot, crews)
    assert "Site Weir: the risk rises" in table.editor.complaint.text()
    table.editor.selectAll()
    type_text("0=3 2=1\n")
    assert result(qtbot, crews).startswith("Worst risk 1 | at Weir on Day 1")


def test_the_network_is_drawn_and_follows_its_settings(qtbot, window, crews):
    page = crews.page
    choose(named(crews.bar, "Aim"), "Risk on a network")
    assert page.notice.heading.text() == "No arcs yet"
    press(page.notice, "Open the sample")
    assert result(qtbot, crews).startswith("Worst risk 3.5 | on North main")
    page.grab()
    click(page.network, page.network.middles()["Waldo main"].toPoint())
    assert window.controller.selection.current == Ref(Kind.ARC, "Waldo main")
    fill(crews, "Gangs", "40")
    assert result(qtbot, crews).startswith("Worst risk 2.4 |")
    fill(crews, "Sink", "Tampa")
    result(qtbot, crews)
    assert "The sink Tampa is on no arc" in page.notice.text.text()


def postings(page, period):
    day = page.roster.rows.topLevelItem(period)
    items = map(day.child, range(day.childCount()))
    return day.text(0), [[item.text(n) for n in range(3)] for item in items]


def test_a_week_is_typed_in_dates_and_answered_in_gangs(qtbot, window, crews, tmp_path):
    page = crews.page
    choose(named(crews.bar, "Aim"), "Least worst penalty")
    assert "each day" in page.opening.whole_text
    for name, text in (("Start", "2026-03-02"), ("For", "5"), ("Gangs", "1, 2 from Tue")):
        box = fill(crews, name, text)
    assert box.text() == "1 → 2 from Tue 3 Mar"
    click_cell(page.table, 0, "Site")
    type_text("Weir\t\t\t3\tTuesday\t9\nFord\t\tTue\t2\t3 Mar\t2\n")
    assert result(qtbot, crews).startswith("Worst penalty 2 | at Ford, cleared on Wed 4 Mar")
    assert column(page.table, "Due") == ["Tue 3 Mar"] * 2
    assert postings(page, 1) == ("Tue 3 Mar", [["Gangs 1, 2", "Weir", "cleared on time"]])
    assert postings(page, 2) == ("Wed 4 Mar", [["Gangs 1, 2", "Ford", "cleared 1 day late"]])
    assert page.roster.one_more.text() == "One more gang would lower the worst penalty from 2 to 0."

    def the_roster(dialog):
        choose(named(dialog, "What to export"), "Roster")
        assert any("Which gangs go where" in label.text() for label in dialog.findChildren(QLabel))
        press(dialog, "Export…")

    on_dialog(the_roster, naming(path := tmp_path / "roster.csv"))
    keys(window, "Ctrl+E")
    qtbot.waitUntil(path.exists, timeout=PATIENCE_MS)
    assert "Mon 2 Mar,Gang 1,Weir,1," in path.read_text("utf-8-sig").splitlines()

    fill(crews, "Start", "06:00")
    choose(named(crews.bar, "Unit"), "Hours")
    assert "cleared in the hour from 08:00" in result(qtbot, crews)
    assert column(page.table, "Due") == ["08:00"] * 2


def test_a_curve_is_picked_mended_and_undone_as_one_step(qtbot, window, crews):
    table = crews.page.table
    click_cell(table, 0, "Site")
    type_text("Weir\n")

    def set_cell(dialog, row, number, text):
        dialog.table.setCurrentCell(row, number)
        QTest.keyClick(dialog.table, Qt.Key.Key_F2)
        editor = dialog.table.viewport().focusWidget()
        editor.selectAll()
        QTest.keyClicks(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        qtbot.wait(1)

    def draw(dialog):
        press(dialog, "Safe only when done")
        assert dialog.plot.steps == ((0, 10), (6, 1))
        set_cell(dialog, 1, 1, "12")
        assert "rises at 6 gang-days" in dialog.complaint.text()
        dialog.accept()
        assert dialog.isVisible()
        set_cell(dialog, 1, 1, "2")
        set_cell(dialog, 2, 0, "3")
        assert "Row 3 is half filled" in dialog.complaint.text()
        set_cell(dialog, 2, 1, "4")
        assert dialog.typed.text() == "10 → 4 after 3 → 2 after 6"
        dialog.grab()
        press(dialog, "OK")

    on_dialog(draw)
    QTest.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, pos=centre(table, 0, "Risk"))
    assert result(qtbot, crews).startswith("Worst risk 4 | at Weir on Day 1")
    menu(window, "Edit", "Undo")
    assert [site.risk for site in window.controller.session.document.crews.sites] == [()]


def test_the_gangs_on_duty_are_a_table_too(window, crews):
    fill(crews, "Start", "2026-03-02")

    def weekdays(dialog):
        dialog.typed.selectAll()
        QTest.keyClicks(dialog.typed, "0=2 3=6")
        assert dialog.table.item(1, 0).text() == "Thu 5 Mar"
        press(dialog, "Weekdays only")
        press(dialog, "OK")

    on_dialog(weekdays)
    menu(window, "Plan", "Gangs on Duty")
    assert window.controller.session.document.crews.pool == ((0, 6), (5, 0), (7, 6))
