"""A message goes with its document, covers no row, and reads plainly."""

from PySide6.QtCore import QPoint, QRect

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import nouns_once
from railsched_gui.model.scenario import Job
from railsched_gui.views.tables.feature import Tables
from tests.support.scenarios import line, train
from tests.support.window import feature, keys, settle, show

DAY = line("AB", [train("Train 1", 1, "AB")], [Job("J", "A", "B", 2)])


def box(widget):
    return QRect(widget.mapToGlobal(QPoint()), widget.size())


def test_a_message_covers_no_row_and_moves_no_picture(qtbot, window):
    show(qtbot, window, DAY)
    banner, jobs = window.shell.banner, feature(window, Tables).tables[Kind.JOB]
    pictures, whole = box(window.shell.dispatch.pictures), box(jobs)
    banner.say("Two lines\nof news", Tone.BAD)
    qtbot.waitUntil(lambda: not box(jobs).intersects(box(banner)))
    assert box(window.shell.dispatch.pictures) == pictures
    keys(window, "Esc")
    qtbot.waitUntil(lambda: box(jobs) == whole)


def test_a_message_goes_with_the_document_it_is_about(qtbot, window):
    show(qtbot, window, DAY)
    banner = window.shell.banner
    window.controller.selection.select([Ref(Kind.TRAIN, "Train 1")])
    keys(window, "Del")
    assert banner.isVisible() and banner.label.text() == "Deleted Train 1. Ctrl+Z undoes it."
    keys(window, "Ctrl+Z")
    assert not banner.isVisible()
    keys(window, "Ctrl+Y")
    banner.say("About that edit", offer=("Take it", print))
    keys(window, "Ctrl+Z")
    assert not banner.isVisible()
    banner.say("About this document", Tone.BAD, ("Take it", print))
    keys(window, "Ctrl+N")
    assert not banner.isVisible()
    settle(qtbot, window)


def test_a_noun_is_said_once(qtbot, window):
    show(qtbot, window, DAY)
    (reason,) = [p.reason.text for p in window.controller.planner.replay.plan.parts if p.reason]
    assert "Train 1" in reason and "train train" not in reason.lower()
    assert nouns_once("Train Trainee 1 has job Job 2") == "Train Trainee 1 has Job 2"
