"""`railsched [SCENARIO]`: open the window, or say in a sentence why it cannot open."""

import argparse
import ctypes
import os
import re
import sys
from pathlib import Path

from railsched_gui.model.faults import Fault, InputError

_NO_WINDOW = 1
_WITHOUT_WINDOW = "`railsched solve` and the other commands work without a window."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario",
        nargs="?",
        type=Path,
        metavar="SCENARIO",
        help="a .railsched file, a folder of CSV files or an .xlsx workbook",
    )


def run(arguments: argparse.Namespace) -> int:
    path: Path | None = arguments.scenario
    if path and not path.exists():
        remedy = "Check the name; `railsched --help` lists the commands."
        raise InputError([Fault("There is no such file, folder or command.", remedy, str(path))])
    return launch(path)


def launch(path: Path | None) -> int:
    if obstacle := _obstacle():
        print(f"Railsched cannot open its window: {obstacle} {_WITHOUT_WINDOW}", file=sys.stderr)
        return _NO_WINDOW
    from railsched_gui.controller.tasks.warm_up import warm_up

    warm_up()
    from railsched_gui.views.app.application import run as run_window

    return run_window(path)


def _obstacle() -> str | None:
    if sys.platform == "linux" and not any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    ):
        return "there is no display. Start it from a desktop, or set DISPLAY."
    try:
        from PySide6 import QtCore, QtWidgets  # noqa: F401
    except ImportError as error:
        return missing_library(error)
    QtCore.qInstallMessageHandler(_leave_before_qt_aborts)
    return None


def missing_library(error: Exception) -> str:
    named = re.search(r"lib[\w.+-]+\.so[.\d]*(?=: cannot open)", str(error))
    if named is None:
        return f"Qt could not be loaded ({error}). Reinstall PySide6-Essentials."
    return (
        f"the system library {named[0]} is missing. "
        "Install it; on Debian, ./run in the source folder does so."
    )


def _leave_before_qt_aborts(kind: object, _: object, message: str) -> None:
    """Qt aborts when it cannot reach a display, and names a likely cause rather than the real."""
    from PySide6.QtCore import QLibraryInfo, QtMsgType
    from PySide6.QtGui import QGuiApplication

    if QGuiApplication.primaryScreen():
        print(message, file=sys.stderr)
    elif kind is QtMsgType.QtFatalMsg:
        obstacle = "the display could not be reached. Check DISPLAY and QT_QPA_PLATFORM."
        plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
        try:
            for plugin in plugins.glob("platforms/libqxcb.so"):
                ctypes.CDLL(str(plugin))
        except OSError as error:
            obstacle = missing_library(error)
        print(f"Railsched cannot open its window: {obstacle} {_WITHOUT_WINDOW}", file=sys.stderr)
        sys.stderr.flush()
        os._exit(_NO_WINDOW)
