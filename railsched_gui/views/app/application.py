"""Starts Qt and the window."""

import gc
import signal
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from railsched_gui.controller.core.controller import Controller
from railsched_gui.views.app.file_menu import open_path, resume
from railsched_gui.views.app.main_window import MainWindow
from railsched_gui.views.shell.saving import after_saving


def open_window(path: Path | None) -> MainWindow:
    controller = Controller()
    window = MainWindow(controller)
    window.show()
    shell, storage = window.shell, controller.storage
    if path is None:
        resume(shell)
    else:
        storage.new()
        # Opening may ask a question, which needs the event loop.
        QTimer.singleShot(0, window, partial(open_path, shell, path))
        if storage.can_restore():
            offer = "Restore it", partial(after_saving, shell, storage.restore)
            text = "A window that did not close properly left unsaved work."
            shell.banner.say(text, offer=offer, lasting=True)
    return window


def report_errors_in(window: MainWindow) -> None:
    sys.excepthook = lambda _, error, __: window.controller.report_error(error)


def make_application() -> QApplication:
    application = QApplication(["railsched"])
    application.setApplicationName("Railsched")
    application.setDesktopFileName("railsched")
    # Threads read files and unpack plans. Each Qt call hands them the interpreter, and at the
    # default of 5 ms a turn, a repaint beside them would take most of a second.
    sys.setswitchinterval(0.00002)
    # Plans are many small records without cycles; a full collection only stalls over them.
    gc.freeze()
    gc.set_threshold(4000, 2, 2000)
    return application


def run(path: Path | None) -> int:
    application = make_application()
    # Python would hold Ctrl+C back until the next event; autosave keeps the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window(path)
    report_errors_in(window)
    return application.exec()
