"""Driving the Yard work and Crews workspaces."""

import csv

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from tests.support.window import (
    PATIENCE_MS,
    activate,
    answering,
    feature,
    keys,
    menu,
    named,
    naming,
    on_dialog,
)


def enter(window, kind, name):
    workspace = feature(window, kind)
    menu(window, "View", name)
    activate(window)
    return workspace


def result(qtbot, workspace):
    """The result strip's text, once the work is done."""
    qtbot.waitUntil(lambda: not workspace.work.busy, timeout=PATIENCE_MS)
    return workspace.page.strip.text()


def fill(workspace, name, text):
    """Type into one of the toolbar's fields."""
    box = named(workspace.bar, name, QLineEdit)
    box.setFocus()
    box.selectAll()
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Return)
    box.clearFocus()
    return box


def exported(qtbot, window, path):
    on_dialog(answering("Export…"), naming(path))
    keys(window, "Ctrl+E")
    qtbot.waitUntil(path.exists, timeout=PATIENCE_MS)
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def lines(rows):
    items = map(rows.topLevelItem, range(rows.topLevelItemCount()))
    return [[item.text(column) for column in range(rows.columnCount())] for item in items]


def middle_of(gantt, spell):
    start, top, end, bottom, _ = gantt.bars.bar(spell)
    middle = QPointF((start + end) / 2, (top + bottom) / 2)
    return gantt.mapFromScene(gantt.view.mapViewToScene(middle))
