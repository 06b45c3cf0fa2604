"""The menu entry, icon and file type of a desktop that follows freedesktop.org."""

import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from railsched_gui.files.base.atomic import write_folder
from railsched_gui.files.base.bundled import RESOURCES

_ENTRY = "applications/railsched.desktop"
_FILE_TYPE = "mime/packages/railsched.xml"
_ICON = "icons/hicolor/scalable/apps/railsched.svg"
_INDEXERS = {"update-mime-database": "mime", "update-desktop-database": "applications"}


def install_entry(data_home: Path, command: Sequence[str]) -> None:
    """`command` opens the window, and is given the file that was clicked."""
    entry = (RESOURCES / "desktop" / "railsched.desktop").read_text(encoding="utf-8")
    start = " ".join(map(_quoted, command))
    files = {
        _ENTRY: entry.replace("Exec=railsched-window", f"Exec={start}").encode(),
        _FILE_TYPE: (RESOURCES / "desktop" / "railsched.xml").read_bytes(),
        _ICON: (RESOURCES / "icons" / "railsched.svg").read_bytes(),
    }
    write_folder(data_home, files)
    _refresh(data_home)


def remove_entry(data_home: Path) -> None:
    write_folder(data_home, dict.fromkeys((_ENTRY, _FILE_TYPE, _ICON)))
    _refresh(data_home)


def _quoted(word: str) -> str:
    """An argument is escaped once inside its quotes, and again as part of a string value."""
    if re.fullmatch(r"[\w./-]+", word):
        return word
    inner = re.sub(r'["`$\\]', r"\\\g<0>", word)
    return f'"{inner}"'.replace("\\", "\\\\").replace("%", "%%")


def _refresh(data_home: Path) -> None:
    for name, folder in _INDEXERS.items():
        if program := shutil.which(name):
            subprocess.run([program, data_home / folder], capture_output=True, check=False)
