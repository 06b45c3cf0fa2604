from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QSlider,
)

from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Job
from railsched_gui.views.app.file_menu import resume
from railsched_gui.views.exchange.exports import Exports
from railsched_gui.views.kit.theme import DARK, LIGHT, colours
from railsched_gui.views.plan.decisions.panel import DecisionPanel
from tests.support.oracle import check_assignments, check_plan
from tests.support.scenarios import line, train
from tests.support.window import (
    PATIENCE_MS,
    activate,
    answering,
    choose,
    click,
    feature,
    keys,
    menu,
    named,
    naming,
    on_dialog,
    settle,
    show,
)


def test_a_newcomer_steps_through_the_sample_and_exports_it(qtbot, window, tmp_path):
    resume(window.shell)
    settle(qtbot, window)
    strip, panel = window.shell.dispatch.strip, feature(window, DecisionPanel)
    assert "Waldo" in window.windowTitle()
    assert "Proven best" in strip.text()
    assert panel.step.left_behind
    first = panel.step
    click(named(window, "Step forward"))
    assert (panel.step.train, panel.step.station) == (first.train, "Lawtey")

    choose(named(window, "Aim"), "Least time in transit")
    choose(named(window, "Transfers"), "None")
    settle(qtbot, window)
    on_dialog(answering("Export…"), naming(tmp_path / "assignments.csv"))
    keys(window, "Ctrl+E")
    qtbot.waitUntil(lambda: not feature(window, Exports).exporter.busy, timeout=PATIENCE_MS)

    figures = check_assignments(
        window.controller.session.scenario, "none", tmp_path / "assignments.csv"
    )
    shown = window.controller.planner.replay.plan.figures
    assert figures == {**shown._asdict(), "weighted": shown.by_importance._asdict()}
    assert f"{figures['delivered']} of {figures['cars']} cars delivered" in strip.text()


def test_every_sample_opens_planned_and_without_problems(qtbot, window):
    for sample in SAMPLE_LIST:
        menu(window, "File", "Samples", sample.title)
        settle(qtbot, window)
        window.repaint()
        outcome = window.controller.planner.outcome
        assert sample.title in window.windowTitle()
        assert outcome.flaws == ()
        check_plan(outcome.replay.scenario, sample.settings.transfers, outcome.replay.plan)


def test_the_strip_says_what_was_left_out(qtbot, window):
    trains = [train("T", 1, "AB"), train("Lost", 1, "AZ")]
    show(qtbot, window, line("AB", trains, [Job("J", "A", "B"), Job("Half", "A", "")]))
    text = window.shell.dispatch.strip.text()
    assert "1 of 1 car delivered" in text
    assert "1 train and 1 job left out" in text


def test_a_saved_plan_that_cannot_be_run_is_replaced(qtbot, window):
    show(qtbot, window, line("AB", [train("T", 2, "AB")], [Job("J", "A", "B", 2)]))
    document = window.controller.session.document
    smaller = replace(document.scenario, trains=(train("T", 1, "AB"),))
    show(qtbot, window, replace(document, scenario=smaller))
    assert window.controller.session.document.plan.figures.delivered == 1


def test_markup_in_names_stays_text(qtbot, window):
    a, b, name = "<b>A</b>", "<i>B", "<h1>x"
    show(qtbot, window, line([a, b], [train(name, 1, [a, b])], [Job(name, a, b, 2)]))
    window.controller.selection.select([Ref(Kind.JOB, name)])
    showing = [label for label in window.findChildren(QLabel) if name in label.text()]
    assert showing
    assert all(label.textFormat() == label.textFormat().PlainText for label in showing)


def test_the_appearance_can_be_dark(window):
    menu(window, "View", "Appearance", "Dark")
    assert window.grab().toImage().pixelColor(2, 300).name() == DARK.window
    menu(window, "View", "Appearance", "As the system")
    assert colours() is LIGHT


@pytest.mark.parametrize("workspace", ["Dispatch", "Yard work", "Repair gangs"])
def test_controls_have_names_and_shortcuts_are_unique_and_in_a_menu(window, workspace):
    menu(window, "View", workspace)
    kinds = QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QSlider
    controls = [w for kind in kinds for w in window.findChildren(kind) if w.isVisible()]
    nameless = [
        control
        for control in controls
        if not (
            control.accessibleName() or (isinstance(control, QAbstractButton) and control.text())
        )
        and not isinstance(control, QHeaderView)
        and not isinstance(control.parent(), QAbstractItemView | QLineEdit | QAbstractSpinBox)
    ]
    assert controls
    assert nameless == []
    live = [a for a in window.findChildren(QAction) if a.isVisible() and a.shortcuts()]
    shortcuts = [keys.toString() for action in live for keys in action.shortcuts()]
    assert sorted(shortcuts) == sorted(set(shortcuts))
    assert all(any(isinstance(o, QMenu) for o in action.associatedObjects()) for action in live)
    assert window.minimumSizeHint().width() <= 1280


def test_f6_goes_round_the_panes(window):
    named(window, "Network map").setFocus()
    visited = []
    for _ in range(4):
        keys(window, "F6")
        visited.append(window.focusWidget().accessibleName())
    assert visited == ["Timeline", "Loading decision", "Jobs", "Network map"]


def test_the_pane_with_the_keyboard_is_framed(window):
    canvas = named(window, "Network map")
    activate(window)
    canvas.setFocus()
    with_keyboard = canvas.parent().grab().toImage().pixelColor(0, 40)
    keys(window, "F6")
    assert canvas.parent().grab().toImage().pixelColor(0, 40) != with_keyboard


@pytest.mark.parametrize("key", ["Shift+F6", "Shift+Tab"])
def test_the_keyboard_reaches_a_messages_button(window, key):
    taken = []
    window.shell.banner.say("News", offer=("Take it", lambda: taken.append(True)))
    named(window, "Aim").setFocus()
    for _ in range(9):
        keys(window, key)
        if window.focusWidget() is window.shell.banner.button:
            keys(window, "Space")
            break
    assert taken


class ClaimsCtrlE(QObject):
    """What a text field does on X11, and not on the offscreen platform."""

    def eventFilter(self, watched, event):
        claimed = event.type() == QEvent.Type.ShortcutOverride and event.key() == Qt.Key.Key_E
        if claimed:
            event.accept()
        return claimed


def test_ctrl_e_exports_from_a_text_field(qtbot, window):
    show(qtbot, window, line("AB", [train("1", 1, "AB")], [Job("J", "A", "B")]))
    for field in window.findChildren(QLineEdit):
        field.installEventFilter(ClaimsCtrlE(field))
    keys(window, "Ctrl+Shift+F")
    opened = []
    on_dialog(lambda dialog: (opened.append(dialog.windowTitle()), dialog.reject()))
    keys(window, "Ctrl+E")
    qtbot.waitUntil(lambda: opened == ["Export"])
