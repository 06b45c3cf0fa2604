"""Using a record table as a user does."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railsched_gui.model.scenario import Job
from railsched_gui.views.tables.feature import Tables
from tests.support.scenarios import line, train
from tests.support.window import NO_KEYS, activate, click, feature, show

STATIONS = ("Waldo", "Starke", "Ocala", "Sparr")
_KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


def small_line():
    """J2 is on time, J10 late, and J3 has no train."""
    return line(
        STATIONS,
        [train("Local 1", 5, STATIONS, depart=480)],
        [
            Job("J10", "Waldo", "Sparr", 2, due=600),
            Job("J2", "Waldo", "Starke", 1, due=700, commodity="Coal"),
            Job("J3", "Sparr", "Waldo", 3),
        ],
    )


def open_table(qtbot, window, kind, scenario=None):
    table = feature(window, Tables).tables[kind]
    show(qtbot, window, scenario or small_line())
    activate(window)
    table.bring_forward()
    return table


def number_of(table, title):
    return [column.title for column in table.rows.columns].index(title)


def cell(table, row, title):
    return table.model().index(row, number_of(table, title))


def centre(table, row, title):
    table.scrollTo(cell(table, row, title))
    return table.visualRect(cell(table, row, title)).center()


def click_cell(table, row, title, modifiers=NO_KEYS):
    click(table.viewport(), centre(table, row, title), modifiers=modifiers)


def column(table, title):
    return [cell(table, row, title).data() for row in range(table.rows.blank_row)]


def current(table):
    index = table.currentIndex()
    return index.row(), table.rows.columns[index.column()].title


def type_text(text):
    """Type wherever the keyboard is; a tab is Tab and a newline is Enter."""
    for letter in text:
        QTest.keyClick(QApplication.focusWidget(), _KEYS.get(letter, letter))
