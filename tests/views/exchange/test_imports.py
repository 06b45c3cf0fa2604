from datetime import date

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLineEdit

from railsched_gui.files.documents import save_document
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.views.app.file_menu import open_path
from railsched_gui.views.exchange.imports import Imports
from tests.support.feeds import feed
from tests.support.scenarios import line, train
from tests.support.sheets import Page, book_bytes, timetable
from tests.support.window import (
    PATIENCE_MS,
    answering,
    choose,
    click,
    feature,
    menu,
    named,
    naming,
    on_dialog,
    press,
    settle,
    show,
)

STATIONS = ["Starke", "Waldo", "Ocala"]
COAL = Job("Coal", "Starke", "Ocala", commodity="coal")
SCENARIO = line(STATIONS, [train("T", 9, STATIONS)], [COAL])


@pytest.fixture
def session(qtbot, window):
    feature(window, Imports)
    show(qtbot, window, SCENARIO)
    return window.controller.session


@pytest.fixture
def remarks(qtbot):
    """Waits for a dialog's preview, and gives the lines under it."""

    def read(dialog):
        qtbot.waitUntil(lambda: dialog.summary.whole_text != "Reading…", timeout=PATIENCE_MS)
        lines = dialog.remarks.model()
        return [lines.index(row).data() for row in range(lines.rowCount())]

    return read


def pick(dialog, name, text):
    choose(named(dialog, name, QComboBox), text)


def paste(window, text, handler):
    QGuiApplication.clipboard().setText(text)
    on_dialog(handler)
    menu(window, "File", "Import from Clipboard")


def test_bad_cells_are_settled_and_the_import_is_one_step(
    window, session, remarks, tmp_path, qtmodeltester
):
    path = tmp_path / "orders.csv"
    text = "Job ID;From;To;Wagons;Frist\n007;Walod;Ocala;2;9:30\n008;starke;Waldo;two;10:00\n"
    path.write_text(text, "utf-16")

    def handler(dialog):
        listed = remarks(dialog)
        assert '"Walod"' in listed[0] and "Did you mean Waldo?" in listed[0]
        assert listed[1].startswith('Row 3, column Wagons, value "two"')
        assert not dialog.confirm.isEnabled()
        qtmodeltester.check(dialog.table.rows)
        qtmodeltester.check(dialog.remarks.model())
        press(dialog, "Use suggestions")
        remarks(dialog)
        rect = dialog.remarks.visualRect(dialog.remarks.model().index(0))
        click(dialog.remarks.viewport(), rect.center())
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_3)
        editor = dialog.table.findChild(QLineEdit)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        QGuiApplication.processEvents()
        remarks(dialog)
        pick(dialog, "Use Frist as", "Due")
        remarks(dialog)
        assert dialog.summary.whole_text == "This adds 2 jobs."
        assert session.scenario == SCENARIO
        press(dialog, "Import")

    on_dialog(naming(path), handler)
    menu(window, "File", "Import Table")
    assert session.scenario.jobs == (
        COAL,
        Job("007", "Waldo", "Ocala", 2, due=570),
        Job("008", "Starke", "Waldo", 3, due=600),
    )
    assert path.read_text("utf-16") == text
    menu(window, "Edit", "Undo Import 2 jobs")
    assert session.scenario == SCENARIO


def test_pasted_rows_ask_about_dates_and_replace_by_name(window, session, remarks):
    def handler(dialog):
        assert "Day and month could be either way round." in " ".join(remarks(dialog))
        pick(dialog, "Date order", "Month first: 06/04 is June 4")
        assert "replace by name" in remarks(dialog)[0]
        pick(dialog, "How to import", "Replace by name, add the rest")
        remarks(dialog)
        assert dialog.summary.whole_text == "This replaces 1 job."
        press(dialog, "Import")

    paste(window, "Job\tFrom\tTo\tDue\nCoal\tStarke\tWaldo\t06/04/2016 08:50\n", handler)
    assert session.scenario.jobs == (COAL._replace(destination="Waldo", due=530),)
    assert session.scenario.start_date == date(2016, 6, 4)


def test_tomorrows_export_is_read_as_todays_was(window, session, remarks):
    def today(dialog):
        remarks(dialog)
        for header, use in (("Shipper yard", "Origin"), ("Cut", "Due")):
            pick(dialog, f"Use {header} as", use)
            remarks(dialog)
        pick(dialog, "The numbers under Priority", "1 is the most important")
        remarks(dialog)
        press(dialog, "Import")

    def tomorrow(dialog):
        assert "as the last import with these headers" in remarks(dialog)[0]
        press(dialog, "Import")

    header = "Job\tShipper yard\tTo\tCut\tPriority\n"
    paste(window, f"{header}A\tWaldo\tOcala\t9:00\t1\n", today)
    paste(window, f"{header}B\tStarke\tWaldo\t10:00\t1\nC\tWaldo\tOcala\t\t2\n", tomorrow)
    assert session.scenario.jobs[2] == Job("B", "Starke", "Waldo", due=600, importance=2)


def test_hidden_rows_can_be_left_out(window, session, remarks, tmp_path):
    rows = [["Job", "From", "To"], ["Done", "Waldo", "Ocala"], ["Open", "Waldo", "Ocala"]]
    (tmp_path / "jobs.ods").write_bytes(book_bytes("ods", Page(rows, hidden_rows=[1])))

    def handler(dialog):
        assert "Row 2 is hidden" in remarks(dialog)[0]
        press(dialog, "Leave out 1 hidden row")
        remarks(dialog)
        press(dialog, "Import")

    on_dialog(naming(tmp_path / "jobs.ods"), handler)
    menu(window, "File", "Import Table")
    assert [job.name for job in session.scenario.jobs] == ["Coal", "Open"]


def test_trains_alone_start_an_empty_document(qtbot, window, session, remarks):
    def handler(dialog):
        remarks(dialog)
        assert "Cars per train" in dialog.summary.whole_text
        QTest.keyClicks(dialog.focusWidget(), "30")
        remarks(dialog)
        assert dialog.summary.whole_text == "This adds 1 train, and makes 2 stations and 1 track."
        press(dialog, "Import")

    show(qtbot, window, Scenario())
    header = "train_id,departure_station,departure_time,arrival_id,arrival_time"
    paste(window, f"{header}\n1,PL050,43862.00833,PL032,43862.28542\n", handler)
    scenario = session.scenario
    assert timetable(scenario) == "1: PL050 0:12, PL032 6:51"
    assert (scenario.trains[0].capacity, scenario.start_date) == (30, date(2020, 2, 1))


def test_tonnes_ask_for_the_load_of_one_car(window, session, remarks):
    def handler(dialog):
        remarks(dialog)
        assert "Load of one car" in dialog.summary.whole_text
        QTest.keyClicks(dialog.focusWidget(), "50")
        remarks(dialog)
        press(dialog, "Import")

    paste(window, "Job\tFrom\tTo\tQuantity (t)\nOre\tWaldo\tOcala\t120\n", handler)
    assert session.scenario.jobs[1].cars == 3


def test_cancelling_changes_nothing(window, session, remarks):
    def handler(dialog):
        remarks(dialog)
        assert dialog.confirm.isEnabled()
        press(dialog, "Cancel")

    paste(window, "Ore\tWaldo\tOcala\t4\n", handler)
    assert session.scenario == SCENARIO
    assert not session.history.canUndo()


def test_a_feed_becomes_a_new_document(qtbot, window, session, remarks, tmp_path):
    def set_day(dialog, day):
        dialog.date.setDate(QDate(2024, 1, day))
        QGuiApplication.processEvents()
        return remarks(dialog)

    def handler(dialog):
        remarks(dialog)
        assert "2024-01-05" in set_day(dialog, 6)[0]
        assert not dialog.confirm.isEnabled()
        set_day(dialog, 5)
        assert "2 trains, 3 stations and 2 tracks" in dialog.summary.whole_text
        QTest.keyClicks(dialog.focusWidget(), "12")
        press(dialog, "Import")

    on_dialog(naming(feed(tmp_path)), handler)
    menu(window, "File", "Import GTFS")
    assert [each.capacity for each in session.scenario.trains] == [12, 12]
    assert session.scenario.start_date == date(2024, 1, 5)
    assert window.controller.storage.modified


def test_opening_a_folder_asks_about_dates_and_offers_its_notes(qtbot, window, session, tmp_path):
    save_document(Document(SCENARIO), tmp_path)
    (tmp_path / "jobs.csv").write_text("job,origin,destination,due\nJ,WALDO,Ocala,6/4/16 8:50\n")
    on_dialog(answering("Day first: 06/04 is 6 April"))
    open_path(window.shell, tmp_path)
    qtbot.waitUntil(lambda: session.scenario.start_date == date(2016, 4, 6), timeout=PATIENCE_MS)
    settle(qtbot, window)
    assert "1 note on how the tables were read" in window.shell.banner.label.text()


def test_the_start_date_can_be_set_and_taken_away(window, session):
    def give(dialog):
        dialog.field.setDate(QDate(2016, 4, 6))
        press(dialog, "OK")

    def take(dialog):
        press(dialog, "Show dates, with day 1 on")
        press(dialog, "OK")

    for handler, shown in ((give, "7 Apr 08:50"), (take, "Day 2 08:50")):
        on_dialog(handler)
        menu(window, "Edit", "Start Date")
        assert session.scenario.clock.show(1970) == shown
