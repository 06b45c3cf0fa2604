"""Drawing on the map as a user does."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QToolButton

from railsched_gui.views.network.pane import NetworkMap
from tests.support.window import activate, click, drag, feature, named

SHIFT = Qt.KeyboardModifier.ShiftModifier
_TOOLS = {
    "select": "Select and Move",
    "station": "Place Stations",
    "yard": "Place Yards",
    "track": "Lay Track",
    "train": "Run a Train",
    "job": "Add a Job",
}


def canvas_of(window):
    return feature(window, NetworkMap).canvas


def spot(window, station):
    """Where a station is on the map's canvas."""
    canvas = canvas_of(window)
    return canvas.camera.to_screen(canvas.chart.positions[station]).toPoint()


def between(window, start, end, share=0.5):
    first = spot(window, start)
    return first + (spot(window, end) - first) * share


def choose_tool(window, tool):
    activate(window)
    click(named(canvas_of(window).parentWidget(), _TOOLS[tool], QToolButton))


def type_text(text, then=Qt.Key.Key_Return):
    """Type wherever the keyboard is."""
    QTest.keyClicks(QApplication.focusWidget(), text)
    if then:
        QTest.keyClick(QApplication.focusWidget(), then)


def place(window, name, x, y):
    """With the station or the yard tool in hand."""
    activate(window)
    click(canvas_of(window), QPoint(x, y))
    type_text(name)


def join(window, start, end):
    """Drag from one station to another, with the tool in hand."""
    drag(canvas_of(window), spot(window, start), spot(window, end))


def context_menu(window, position):
    canvas = canvas_of(window)
    reason = QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(
        canvas, QContextMenuEvent(reason, position, canvas.mapToGlobal(position))
    )
    return QApplication.activePopupWidget()


def open_dialog():
    """The dialog that has just opened, with the keyboard in it."""
    dialog = QApplication.activeModalWidget()
    assert isinstance(dialog, QDialog), "no dialog is open"
    activate(dialog)
    return dialog


def fill(dialog, fields, accept=True):
    """Type over the fields with these names, then press Enter."""
    for name, text in fields.items():
        field = named(dialog, name, QLineEdit)
        click(field)
        QTest.keySequence(field, "Ctrl+A")
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)
    if accept:
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)


def run_train(window, first, last, fields):
    """With the train tool in hand."""
    for station in (first, last):
        click(canvas_of(window), spot(window, station))
    fill(open_dialog(), fields)
