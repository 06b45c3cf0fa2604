"""What assistive technology is told."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QScrollBar,
    QWidget,
)

from railsched_gui.model.base.refs import Kind, Ref
from tests.support.drawing import fill, open_dialog
from tests.support.freight_day import freight_day
from tests.support.window import keys, show

CONTROLS = QAbstractButton | QAbstractItemView | QAbstractSlider | QAbstractSpinBox | QLineEdit
WITHIN_A_CONTROL = QComboBox | QAbstractSpinBox | QLineEdit


def spoken(widget):
    interface, text = QAccessible.queryAccessibleInterface(widget), QAccessible.Text
    return interface.text(text.Name), interface.text(text.Description)


def unfit(top):
    """The controls without a name, and everything that would be read out with markup."""
    found = []
    for widget in top.findChildren(QWidget):
        if not widget.isVisible() or isinstance(widget, QScrollBar | QHeaderView):
            continue
        name, description = spoken(widget)
        if isinstance(widget, QComboBox):
            name = widget.accessibleName()
        control = isinstance(widget, CONTROLS | QComboBox)
        control |= bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
        own = not isinstance(widget.parent(), WITHIN_A_CONTROL)
        own &= not widget.objectName().startswith("qt_") and not widget.focusProxy()
        if (control and own and not name) or re.search(r"</?p\b", name + description):
            found.append(f"{type(widget).__name__} in {widget.parent()}: {description}")
    return found


def test_every_control_has_a_plain_name(qtbot, window):
    day = freight_day()
    show(qtbot, window, day)
    window.controller.selection.select([Ref(Kind.TRAIN, day.trains[0].name)])
    found, page = [], window.shell.dispatch
    for tabs in (page.tabs, page.inspectors):
        for number in reversed(range(tabs.count())):
            tabs.setCurrentIndex(number)
            found += unfit(window)
    for shortcut in ("Ctrl+F", "Ctrl+T", "Ctrl+Shift+T", "Ctrl+L", "Ctrl+Shift+N", "Ctrl+P"):
        keys(window, shortcut)
        found += unfit(dialog := open_dialog())
        dialog.reject()
    assert not found, "\n".join(found)


def test_a_dialogs_error_is_read_out(qtbot, window):
    show(qtbot, window, freight_day())
    keys(window, "Ctrl+T")
    fill(dialog := open_dialog(), {"From": "Nowhere"})
    assert "There is no station Nowhere" in spoken(dialog.message)[0]
    assert spoken(dialog)[1] == dialog.message.text()
    assert QApplication.focusWidget().accessibleName() == "From"
    dialog.reject()
