import pytest
from PySide6.QtCore import Qt

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.views.work.allocation.feature import CrewsWorkspace
from tests.support.tables import click_cell, column, type_text
from tests.support.window import choose, click, menu, named, press
from tests.support.workspaces import enter, exported, fill, lines, result


@pytest.fixture
def crews(window):
    return enter(window, CrewsWorkspace, "Crews")


def test_the_sample_steps_through_its_ceilings_and_exports(
    qtbot, window, crews, tmp_path, qtmodeltester
):
    page = crews.page
    press(page.notice, "Open the sample")
    assert result(qtbot, crews).startswith("Worst risk 1.75 |")
    assert lines(page.ceilings)[-1][1:] == ["below 1.75", "cannot be met"]
    assert "would need 21 crew-periods, and only 17" in page.why.text()
    cells = page.heat_map.cells
    qtmodeltester.check(cells)
    worst = cells.index(*crews.work.shared.allocation.best.worst)
    assert worst.data(Qt.ItemDataRole.AccessibleTextRole).endswith("risk 1.75 (the worst)")
    click(page.heat_map.viewport(), page.heat_map.visualRect(cells.index(1, 0)).center())
    assert window.controller.selection.current == Ref(Kind.SITE, "Hatchet Creek washout")

    click(page.transport.first)
    assert "no ceiling" in page.why.text()
    first = cells.shown[1].sharing.value
    click(page.transport.forward)
    assert page.why.text().startswith(f"This sharing keeps every risk below {first}")
    assert cells.shown[1].sharing.value < first

    choose(named(crews.bar, "Aim"), "Least worst penalty")
    assert result(qtbot, crews).startswith("Worst penalty 16 |")
    assert column(page.table, "Crew-periods") == column(page.table, "Work")
    header, *rows = exported(qtbot, window, tmp_path / "allocation.csv")
    assert (header, len(rows)) == (["site", "period", "crews", "penalty"], 6 * 12)

    fill(crews, "Periods", "10")
    result(qtbot, crews)
    assert page.notice.isVisible()
    assert "cannot fit the horizon: Citra culvert" in page.notice.text.text()
    menu(window, "Edit", "Undo")
    assert result(qtbot, crews).startswith("Worst penalty 16 |")


def test_a_curve_that_goes_the_wrong_way_is_refused_by_name(qtbot, window, crews):
    table = crews.page.table
    click_cell(table, 0, "Site")
    type_text("Weir\t2\t\t0=1 2=3\n")
    result(qtbot, crews)
    assert "Site Weir: the risk rises" in table.editor.complaint.text()
    table.editor.selectAll()
    type_text("0=3 2=1\n")
    assert result(qtbot, crews).startswith("Worst risk 1 | at Weir in period 0")


def test_the_network_is_drawn_and_follows_its_settings(qtbot, window, crews):
    page = crews.page
    choose(named(crews.bar, "Aim"), "Risk on a network")
    assert page.notice.heading.text() == "No arcs yet"
    press(page.notice, "Open the sample")
    assert result(qtbot, crews).startswith("Worst risk 3.5 | on North main")
    page.grab()
    click(page.network, page.network.middles()["Waldo main"].toPoint())
    assert window.controller.selection.current == Ref(Kind.ARC, "Waldo main")
    fill(crews, "Crews", "40")
    assert result(qtbot, crews).startswith("Worst risk 2.4 |")
    fill(crews, "Sink", "Tampa")
    result(qtbot, crews)
    assert "The sink Tampa is on no arc" in page.notice.text.text()
