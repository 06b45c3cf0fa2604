"""Starts Qt and the window."""

import gc
import signal
import sys
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from railsched_gui.controller.controller import Controller
from railsched_gui.views.file_menu import after_saving, open_path
from railsched_gui.views.main_window import MainWindow


def open_window(path: Path | None) -> MainWindow:
    controller = Controller()
    window = MainWindow(controller)
    window.show()
    shell, storage = window.shell, controller.storage
    if path is None:
        storage.resume()
    else:
        storage.new()
        open_path(shell, path)
        if storage.can_restore():
            offer = "Restore it", partial(after_saving, shell, storage.restore)
            shell.banner.say("A window that did not close properly left unsaved work.", offer=offer)
    return window


def run(path: Path | None) -> int:
    application = QApplication(["railsched"])
    application.setApplicationName("Railsched")
    # Python would hold Ctrl+C back until the next event; autosave keeps the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window(path)
    sys.excepthook = lambda _, error, __: window.controller.report_error(error)
    gc.freeze()
    return application.exec()
