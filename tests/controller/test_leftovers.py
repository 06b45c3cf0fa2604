import subprocess
import sys

from PySide6.QtCore import QObject, QTimer

from railsched_gui.controller.workers.worker import Worker
from tests.support import tasks
from tests.support.leftovers import Leftovers

pytest_plugins = ["pytester"]


def test_a_timer_a_worker_and_a_command_are_found_and_ended(qtbot, monkeypatch):
    leftovers, owner = Leftovers(monkeypatch, patience=0.01), QObject()
    QTimer(owner, objectName="clock").start(60_000)
    worker = Worker(owner)
    worker.submit(tasks.deaf)
    command = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
    assert leftovers.end() == ["timer of clock", "worker process", f"process {command.args}"]
    worker.close()
    assert leftovers.end() == []


def test_a_test_that_leaves_a_timer_running_fails(pytester, request, qapp):
    pytester.makeconftest((request.config.rootpath / "tests" / "conftest.py").read_text())
    pytester.makepyfile("""
        from PySide6.QtCore import QTimer
        timer = QTimer(objectName="clock")
        def test_leaves_it(): timer.start(60_000)
        def test_stops_it(): timer.start(60_000); timer.stop()
    """)
    result = pytester.runpytest_inprocess("-p", "no:pytest-qt", "-p", "no:hypothesispytest")
    result.assert_outcomes(passed=2, errors=1)
    result.stdout.fnmatch_lines(["*left running: timer of clock*"])
