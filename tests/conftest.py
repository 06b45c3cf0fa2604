import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Keep settings, autosaves and logs away from the real user's."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("RAILSCHED_HOME", str(folder))
    return folder


@pytest.fixture
def window(qtbot, user_folder):
    """The main window at 1280x720, empty. Nothing it started may outlive it."""
    from PySide6.QtCore import QEvent, QTimer
    from PySide6.QtWidgets import QApplication

    from railsched_gui.controller.core.controller import Controller
    from railsched_gui.views.app.main_window import MainWindow
    from tests.support.window import activate, menu

    made = MainWindow(Controller())
    made.showNormal()
    made.resize(1280, 720)
    activate(made)
    menu(made, "View", "Reset Layout")
    yield made
    while popup := QApplication.activePopupWidget():
        popup.close()
    made.close_unasked()
    made.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    waiting = [
        t for t in QApplication.instance().findChildren(QTimer, "dialog handler") if t.isActive()
    ]
    for timer in waiting:
        timer.stop()
    assert not waiting, "a dialog that the test expected never opened"
