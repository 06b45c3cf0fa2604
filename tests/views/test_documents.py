import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, Qt, QUrl

from railsched_gui.controller.core.autosave import Autosave, Autosaved
from railsched_gui.controller.core.controller import Controller
from railsched_gui.files.documents import load_document, save_document
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Objective, Settings
from railsched_gui.views.app.application import report_errors_in
from railsched_gui.views.app.file_menu import resume
from railsched_gui.views.app.main_window import MainWindow
from railsched_gui.views.kit.questions import Report
from tests.support.scenarios import line, train
from tests.support.window import (
    PATIENCE_MS,
    answering,
    choose,
    drop,
    keys,
    menu,
    named,
    naming,
    on_dialog,
    settle,
    show,
)

DAY = line("ABC", [train("T", 1, "ABC")], [Job("J", "A", "C")])


@pytest.fixture
def saved(qtbot, window, tmp_path):
    """The file that the window has open, with one change not yet saved."""
    path = tmp_path / "day.railsched"
    save_document(Document(DAY), path)
    on_dialog(naming(path))
    keys(window, "Ctrl+O")
    settle(qtbot, window)
    assert not window.isWindowModified()
    choose(named(window, "Aim"), "Most delivered")
    settle(qtbot, window)
    assert window.isWindowModified()
    return path


def report(qtbot, window):
    qtbot.waitUntil(lambda: window.findChild(Report) is not None, timeout=PATIENCE_MS)
    return window.findChild(Report).text.toPlainText()


def test_save_as_then_reopen_from_the_recent_files(qtbot, window, tmp_path):
    show(qtbot, window, DAY)
    document = window.controller.session.document
    on_dialog(naming(tmp_path / "R&D"))
    keys(window, "Ctrl+S")
    settle(qtbot, window)
    keys(window, "Ctrl+N")
    assert window.controller.session.scenario.jobs == ()
    menu(window, "File", "Open Recent", "RD.railsched")
    settle(qtbot, window)
    assert window.controller.session.document == document
    assert document.plan.figures.delivered == 1
    assert window.windowTitle().startswith("R&D.railsched")


@pytest.mark.parametrize(
    ("answer", "closes", "objective"),
    [
        ("Cancel", False, Objective.ON_TIME),
        ("Discard", True, Objective.ON_TIME),
        ("Save", True, Objective.DELIVERED),
    ],
)
def test_closing_asks_about_unsaved_work(qtbot, window, saved, answer, closes, objective):
    on_dialog(answering(answer))
    keys(window, "Ctrl+Q")
    settle(qtbot, window)
    qtbot.waitUntil(lambda: window.isVisible() != closes, timeout=PATIENCE_MS)
    assert load_document(saved).settings.objective is objective


def test_a_full_disk_leaves_the_old_file_and_the_window_open(qtbot, window, saved, monkeypatch):
    before = saved.read_bytes()

    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    on_dialog(answering("Save"))
    keys(window, "Ctrl+Q")
    assert "full" in report(qtbot, window)
    assert saved.read_bytes() == before
    assert window.isVisible()
    assert window.isWindowModified()


def test_a_damaged_file_is_explained_and_the_document_stays(qtbot, window, tmp_path):
    show(qtbot, window, DAY)
    (tmp_path / "torn.railsched").write_text('{"format": "rails')
    on_dialog(naming(tmp_path / "torn.railsched"))
    keys(window, "Ctrl+O")
    assert "torn.railsched" in report(qtbot, window)
    assert window.controller.session.scenario == DAY


def test_a_dropped_folder_opens(qtbot, window, tmp_path):
    save_document(Document(DAY), tmp_path / "day")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "day")])
    drop(window, window.rect().center(), data)
    qtbot.waitUntil(lambda: window.controller.session.scenario == DAY, timeout=PATIENCE_MS)


def test_the_layout_and_the_last_document_are_remembered(qtbot, window, saved):
    keys(window, "Ctrl+S")
    settle(qtbot, window)
    menu(window, "View", "Turn Map and Timeline")
    window.close()
    again = MainWindow(Controller())
    qtbot.addWidget(again)
    resume(again.shell)
    settle(qtbot, again)
    assert again.shell.dispatch.pictures.orientation() == Qt.Orientation.Vertical
    assert again.controller.storage.path == saved


def test_work_outlives_a_kill_but_is_not_taken_from_a_living_window(qtbot, window, user_folder):
    storage = window.controller.storage
    command = [sys.executable, "-m", "tests.support.editing_window", "Waldo Junction"]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2]) as other:
        try:
            qtbot.waitUntil(
                lambda: any(user_folder.glob("autosave/[0-9a-f]*.railsched")), timeout=PATIENCE_MS
            )
            assert not storage.restore()
        finally:
            other.kill()
    resume(window.shell)
    settle(qtbot, window)
    assert "Waldo Junction" in window.controller.session.scenario.station_named
    assert window.isWindowModified()
    assert "Restored" in window.shell.banner.label.text()
    assert not storage.can_restore()
    window.close_unasked()
    assert list((user_folder / "autosave").iterdir()) == []


def test_a_damaged_autosave_is_kept_aside(qtbot, window, user_folder):
    (user_folder / "autosave").mkdir()
    (user_folder / "autosave" / "0a.railsched").write_text("{")
    resume(window.shell)
    assert "0a.damaged" in report(qtbot, window)
    assert not window.controller.storage.can_restore()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_logged_and_shown(qtbot, window, user_folder, monkeypatch):
    show(qtbot, window, DAY)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_errors_in(window)
    session = window.controller.session
    window.shell.add_action("Help/help", "Fail", lambda: session.edit("Fail", lambda _: 1 / 0))
    menu(window, "Help", "Fail")
    assert "Your document is intact" in window.shell.banner.label.text()
    assert "ZeroDivisionError" in (user_folder / "errors.log").read_text()
    assert session.scenario == DAY
    assert not window.isWindowModified()


def test_restored_work_keeps_its_title(qtbot, window):
    lost = Autosave()
    lost.write(Autosaved(Document(DAY), "Coast 2024-01-05", None))
    lost.release()
    resume(window.shell)
    settle(qtbot, window)
    assert window.windowTitle().startswith("Coast 2024-01-05")


def test_an_edit_made_while_a_file_is_opening_is_kept(qtbot, window, tmp_path):
    show(qtbot, window, DAY)
    save_document(Document(), tmp_path / "other.railsched")
    window.controller.storage.open(tmp_path / "other.railsched")
    window.controller.change_settings("Change aim", Settings(Objective.TRANSIT))
    settle(qtbot, window)
    assert window.controller.session.scenario == DAY
    assert "was not opened" in window.shell.banner.label.text()


@pytest.mark.parametrize("answer", ["Cancel", "Replace"])
def test_save_asks_before_replacing_what_something_else_wrote(qtbot, window, saved, answer):
    save_document(theirs := Document(line("XY")), saved)
    on_dialog(answering(answer))
    keys(window, "Ctrl+S")
    settle(qtbot, window)
    assert (load_document(saved).scenario == theirs.scenario) == (answer == "Cancel")
    assert window.controller.storage.modified == (answer == "Cancel")
