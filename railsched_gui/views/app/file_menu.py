"""New, Open, Save and the samples, none of which may lose unsaved work."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence

from railsched_gui.controller.core.preferences import recent_files
from railsched_gui.controller.core.storage import SUFFIX
from railsched_gui.files.base.error_log import log_error
from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.files.tables.dating import DateOrderNeeded
from railsched_gui.model.faults import InputError
from railsched_gui.views.kit.questions import choose_file, choose_folder, tell
from railsched_gui.views.kit.text import without_mnemonic
from railsched_gui.views.shell.saving import after_saving, save_to
from railsched_gui.views.shell.shell import Shell

_Key = QKeySequence.StandardKey
_OPENABLE = f"Scenarios (*{SUFFIX} *.xlsx *.xls *.ods *.zip stations.csv)"
_SCENARIO_TABLES = ("stations.csv", "tracks.csv", "trains.csv", "jobs.csv")


def open_path(shell: Shell, path: Path) -> None:
    if not any(handle(path) for handle in shell.file_handlers):
        after_saving(shell, lambda: shell.controller.storage.open(path))


def resume(shell: Shell) -> None:
    """Show work lost in a crash, else the last file, else the first sample."""
    storage, last = shell.controller.storage, next(iter(recent_files()), None)
    if storage.restore():
        return
    if last and last.exists():
        open_path(shell, last)
    else:
        storage.open_sample(SAMPLE_LIST[0])
        shell.sample_offered.emit()


class FileMenu(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        storage, add = shell.controller.storage, shell.add_action
        new = add("File/open", "&New", partial(after_saving, shell, storage.new), _Key.New, "new")
        opening = add("File/open", "&Open…", self._open_file, _Key.Open, "open")
        add("File/open", "Open &Folder…", self._open_folder, "Ctrl+Shift+O")
        self._recent = shell.menus.submenu("File/open/Open &Recent")
        self._recent.aboutToShow.connect(self._list_recent)
        shell.menus.submenu("File/open/Sa&mples").setToolTipsVisible(True)
        for sample in SAMPLE_LIST:
            show = partial(after_saving, shell, partial(storage.open_sample, sample))
            add("File/open/Samples", sample.title, show).setToolTip(sample.description)
        save = add("File/save", "&Save", lambda: save_to(shell, storage.path), _Key.Save, "save")
        add("File/save", "Save &As…", lambda: save_to(shell, None), "Ctrl+Shift+S")
        add("File/quit", "&Quit", shell.window.close, "Ctrl+Q")
        for action in (new, opening, save):
            shell.add_tool("file", action)
        storage.failed.connect(self._report)
        storage.noted.connect(shell.banner.say)

    def _open_file(self) -> None:
        if path := choose_file(self._shell.window, "Open", [_OPENABLE, "All files (*)"]):
            if path.name.lower() in _SCENARIO_TABLES:
                path = path.parent
            open_path(self._shell, path)

    def _open_folder(self) -> None:
        if path := choose_folder(self._shell.window, "Open a folder of CSV files"):
            open_path(self._shell, path)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in recent_files():
            text = without_mnemonic(f"{path.name}  ({path.parent})")
            self._recent.addAction(text, partial(open_path, self._shell, path))
        if self._recent.isEmpty():
            self._recent.addAction("Nothing yet").setEnabled(False)

    def _report(self, heading: str, error: Exception) -> None:
        if isinstance(error, DateOrderNeeded):
            return  # The import feature asks, and opens the file again.
        text = str(error) if isinstance(error, InputError) else log_error(error)
        tell(self._shell.window, heading, text)
