from dataclasses import replace
from functools import partial

from railsched_gui.controller.core import session as session_module
from railsched_gui.controller.core.selection import Selection
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Settings
from tests.support.scenarios import line, train
from tests.support.window import settle, show


def test_a_plan_too_old_to_be_kept_is_made_again_on_undo(qtbot, window, monkeypatch):
    monkeypatch.setattr(session_module, "_MOST_PARTS_KEPT", 2)
    controller = window.controller
    show(qtbot, window, line("AB", [train("T", 1, "AB")], [Job("J", "A", "B")]))
    opened = controller.session.document
    for seconds in (1.0, 2.0, 3.0):
        controller.change_settings("Limit", Settings(time_limit=seconds))
        settle(qtbot, window)
    controller.session.history.undo()
    assert controller.session.document.plan is not None
    controller.session.history.setIndex(0)
    assert controller.session.document.plan is None
    settle(qtbot, window)
    assert controller.session.document == opened


def test_the_history_keeps_no_look_ups(qtbot, window):
    show(qtbot, window, line("AB", [train("1", 1, "AB")], [Job("J", "A", "B")]))
    session = window.controller.session
    before = session.scenario
    assert "J" in before.job_named
    session.edit("Clear", lambda document: replace(document, scenario=replace(before, jobs=())))
    assert "job_named" not in vars(before)
    session.history.undo()
    assert "J" in session.scenario.job_named


def test_undo_goes_back_a_thousand_edits():
    session = session_module.Session(Selection(None), None)
    for seconds in range(1, 1003):
        session.edit("Limit", partial(replace, settings=Settings(time_limit=seconds + 0.5)))
    session.history.setIndex(0)
    assert session.document.settings.time_limit == 2.5
    assert not session.history.isClean()
