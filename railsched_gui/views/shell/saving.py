"""Saving the document, and asking to before anything replaces it."""

import re
from collections.abc import Callable
from pathlib import Path

from railsched_gui.controller.core.storage import SUFFIX
from railsched_gui.views.kit.questions import ask, choose_target
from railsched_gui.views.shell.shell import Shell

_DOCUMENTS = f"Railsched documents (*{SUFFIX})"


def after_saving(shell: Shell, proceed: Callable[[], object]) -> None:
    """Run `proceed` once unsaved work has been saved or knowingly given up."""
    shell.typing_ends.emit()
    storage = shell.controller.storage
    if not storage.modified:
        proceed()
        return
    question = f"Save the changes to {storage.title}?"
    answer = ask(shell.window, question, "Otherwise they will be lost.", ["Save", "Discard"])
    if answer == "Save":
        save_to(shell, storage.path, proceed)
    elif answer == "Discard":
        proceed()


def save_to(shell: Shell, path: Path | None, then: Callable[[], object] | None = None) -> None:
    storage = shell.controller.storage
    name = re.sub(rf"({re.escape(SUFFIX)}|\.xlsx?|\.ods)?$", SUFFIX, storage.title, count=1)
    path = path or choose_target(shell.window, "Save As", name, [_DOCUMENTS])
    if path and path.suffix.lower() != SUFFIX:
        path = path.with_name(path.name + SUFFIX)
        if path.exists() and not ask(shell.window, f"Replace {path.name}?", "", ["Replace"]):
            return
    if path and path == storage.path and storage.changed_on_disk:
        question = f"{path.name} has been changed by something else. Replace it?"
        answer = ask(
            shell.window, question, "Those changes would be lost.", ["Save As…", "Replace"]
        )
        if answer == "Save As…":
            save_to(shell, None, then)
        if answer != "Replace":
            return
    if path:
        storage.save(path, then)
