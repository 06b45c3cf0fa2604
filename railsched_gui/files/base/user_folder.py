"""The per-user folder for settings, autosaves and the log."""

import os
import sys
from pathlib import Path


def user_folder() -> Path:
    if chosen := os.environ.get("RAILSCHED_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home()) / "Railsched"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "Railsched"
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state") / "railsched"
