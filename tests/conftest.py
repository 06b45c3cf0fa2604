import os
import subprocess
import sys

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Fill the kernels' cache, or the first long search would leave a compiler running."""
    if not hasattr(session.config, "workerinput"):
        compiler = "railsched_gui.engines.dispatch.optimiser.kernels.compiler"
        subprocess.run([sys.executable, "-m", compiler], check=True, capture_output=True)


@pytest.fixture(autouse=True)
def user_folder(tmp_path_factory, monkeypatch):
    """Keep settings, autosaves and logs away from the real user's."""
    folder = tmp_path_factory.mktemp("user")
    monkeypatch.setenv("RAILSCHED_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def nothing_left_running():
    from tests.support.leftovers import Leftovers

    with pytest.MonkeyPatch.context() as monkeypatch:
        leftovers = Leftovers(monkeypatch)
        yield
    if left := leftovers.end():
        pytest.fail(f"left running: {', '.join(left)}")


@pytest.fixture
def window(qtbot, user_folder):
    """The main window at 1280x720, empty. Nothing it started may outlive it."""
    from PySide6.QtCore import QEvent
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
