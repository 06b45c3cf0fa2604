"""Keeps tracebacks for maintainers, away from users."""

import traceback
from datetime import datetime

from railsched_gui import __version__
from railsched_gui.files.base.user_folder import user_folder

_MOST_BYTES = 1_000_000


def log_error(error: BaseException) -> str:
    """Log an unexpected error and return the sentence to show in its place."""
    sentence = f"Railsched met an unexpected error ({type(error).__name__}: {error})."
    try:
        log = user_folder() / "errors.log"
        log.parent.mkdir(parents=True, exist_ok=True)
        if log.exists() and log.stat().st_size > _MOST_BYTES:
            log.replace(log.with_suffix(".old.log"))
        with log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Railsched {__version__}\n")
            file.writelines(traceback.format_exception(error))
    except (OSError, RuntimeError):
        return sentence
    return f"{sentence} The details are in {log}."
