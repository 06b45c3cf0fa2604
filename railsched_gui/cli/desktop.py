"""`railsched desktop`: put Railsched in a Linux desktop's menu, or take it out."""

import argparse
import os
import sys
from pathlib import Path

from railsched_gui.files.desktop_entry import install_entry, remove_entry
from railsched_gui.model.faults import Fault, InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--remove", action="store_true", help="take it out again")


def run(arguments: argparse.Namespace) -> int:
    if sys.platform in ("win32", "darwin"):
        remedy = "Make a shortcut to railsched-window instead."
        raise InputError([Fault("Desktop entries are for Linux.", remedy)])
    data_home = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    if arguments.remove:
        remove_entry(data_home)
        print("Railsched is no longer in the applications menu.")
    else:
        bundled = getattr(sys, "frozen", False)
        module = [] if bundled else ["-P", "-m", "railsched_gui"]
        install_entry(data_home, [sys.executable, *module])
        print("Railsched is in the applications menu, and opens .railsched files.")
    return 0
