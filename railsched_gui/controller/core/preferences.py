"""What is remembered between runs."""

from pathlib import Path

from PySide6.QtCore import QSettings

from railsched_gui.files.base.user_folder import user_folder

_MOST_RECENT = 8


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = preferences().value("recent", [])
    # Qt reads a list of one back as a string, and an empty one as None.
    names = stored if isinstance(stored, list) else [stored]
    return [Path(str(name)) for name in names if name]


def remember_file(path: Path) -> None:
    recent = [path, *(other for other in recent_files() if other != path)]
    preferences().setValue("recent", [str(each) for each in recent[:_MOST_RECENT]])
