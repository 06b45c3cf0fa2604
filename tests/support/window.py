"""Driving the window as a user does."""

from PySide6 import __version_info__
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLineEdit, QWidget

from railsched_gui.model.document import Document

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier
PATIENCE_MS = 60_000


def settle(qtbot, window):
    """Wait until nothing is being opened, saved or planned."""
    controller = window.controller
    qtbot.waitUntil(
        lambda: not controller.storage.activity and not controller.planner.busy, timeout=PATIENCE_MS
    )


def show(qtbot, window, content):
    """Open a scenario or a document and wait for its plan."""
    document = content if isinstance(content, Document) else Document(content)
    window.controller.storage.adopt(document, "Test")
    settle(qtbot, window)


def feature(window, kind):
    """The window's feature of this class, installed now if it is not there."""
    if not any(isinstance(each, kind) for each in window.features):
        window.features.append(kind(window.shell))
        QApplication.processEvents()
    return next(each for each in window.features if isinstance(each, kind))


def named(parent, name, kind=QWidget):
    """The visible control with this accessible name."""
    (found,) = [
        w for w in parent.findChildren(kind) if w.accessibleName() == name and w.isVisible()
    ]
    return found


def click(widget, position=None, button=LEFT, modifiers=NO_KEYS):
    QTest.mouseClick(widget, button, modifiers, position or widget.rect().center())


def press(parent, text):
    """Click the button with this text."""
    buttons = parent.findChildren(QAbstractButton)
    (button,) = [b for b in buttons if b.text().replace("&", "") == text and b.isVisible()]
    click(button, QPoint(8, button.height() // 2))


def move(widget, position, buttons=LEFT, modifiers=NO_KEYS):
    where = QPointF(position), QPointF(widget.mapToGlobal(position))
    event = QMouseEvent(QEvent.Type.MouseMove, *where, Qt.MouseButton.NoButton, buttons, modifiers)
    QApplication.sendEvent(widget, event)


def drag(widget, start, end, release=True, modifiers=NO_KEYS):
    QTest.mousePress(widget, LEFT, modifiers, start)
    for step in range(1, 5):
        move(widget, start + (end - start) * step / 4, modifiers=modifiers)
    if release:
        QTest.mouseRelease(widget, LEFT, modifiers, end)


def drop(widget, position, data):
    """Qt 6.12 takes a QPointF for the first event and warns of a QPoint; older ones need that."""
    carried = Qt.DropAction.CopyAction, data, LEFT, NO_KEYS
    entering = QPointF(position) if __version_info__ >= (6, 12) else position
    QApplication.sendEvent(widget, QDragEnterEvent(entering, *carried))
    QApplication.sendEvent(widget, QDropEvent(QPointF(position), *carried))


def keys(window, sequence):
    """Press a shortcut such as "Ctrl+Z" wherever the keyboard is."""
    activate(window)
    QTest.keySequence(QApplication.focusWidget() or window, sequence)


def activate(window):
    """Without a window manager, a closed menu or dialog does not hand the keyboard back."""
    QApplication.processEvents()
    if QApplication.activeWindow() is not window:
        window.activateWindow()
        QApplication.processEvents()
    assert QApplication.activeWindow() is window


def entry(menu, text):
    """The visible entry whose text is, or else starts with, `text`."""
    shown = {a.text().replace("&", "").rstrip("…"): a for a in menu.actions() if a.isVisible()}
    matches = [action for title, action in shown.items() if title.startswith(text)]
    assert matches, f"no {text} among {list(shown)}"
    return shown.get(text, matches[0])


def pick(menu, *titles):
    """Click through an open menu."""
    for title in titles:
        action = entry(menu, title)
        assert action.isEnabled(), f"{title} is disabled"
        submenu = action.menu()
        click(menu, menu.actionGeometry(action).center())
        if submenu and not submenu.isVisible():
            submenu.popup(menu.pos())
        menu = submenu


def menu(window, top, *titles):
    """Choose from the menu bar, as in menu(window, "File", "Samples", "Waldo")."""
    bar = window.menuBar()
    action = entry(bar, top)
    click(bar, bar.actionGeometry(action).center())
    pick(action.menu(), *titles)


def choose(combo, text):
    """Choose from a drop-down list."""
    combo.showPopup()
    view = combo.view()
    view.setCurrentIndex(combo.model().index(combo.findText(text), 0))
    QTest.keyClick(view, Qt.Key.Key_Return)
    assert combo.currentText() == text


def on_dialog(*handlers):
    """Hand each of the next modal dialogs to a handler. Call this before opening them."""
    pending, handled = list(handlers), []
    timer = QTimer(QApplication.instance(), interval=5, objectName="a dialog that never opened")

    def look():
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog) or any(dialog is each for each in handled):
            return
        handled.append(dialog)
        handler = pending.pop(0)
        if not pending:
            timer.stop()

        def handle():
            try:
                handler(dialog)
            except BaseException:
                dialog.reject()
                raise

        QTimer.singleShot(0, handle)

    timer.timeout.connect(look)
    timer.start()


def answering(text):
    return lambda dialog: press(dialog, text)


def naming(path):
    """A handler that types a path into a file dialog."""

    def handler(dialog):
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        field.setText(str(path))
        QTest.keyClick(field, Qt.Key.Key_Return)

    return handler


def withhold_plan(qtbot, window):
    """Keep the plan for the last edit from arriving, and wait until the old one is dimmed."""
    planner = window.controller.planner
    planner.worker.cancel()
    qtbot.waitUntil(lambda: planner.dimmed, timeout=PATIENCE_MS)
