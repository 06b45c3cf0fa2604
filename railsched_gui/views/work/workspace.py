"""A workspace's place in the window: its tab, its settings, and its sample, import and export."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QVBoxLayout, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import WorkspacePlanner
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.wording import count
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.views.kit.questions import ask
from railsched_gui.views.kit.splitters import restore_splitters
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.work.page import WorkPage
from railsched_gui.views.work.settings_bar import SettingsBar


class WorkFeature(QObject):
    """The page is built when it is first looked at, and worked on only while it is."""

    def __init__(self, shell: Shell, name: str, work: WorkspacePlanner, sample: str) -> None:
        super().__init__(shell)
        self.shell, self._name, self._work = shell, name, work
        self.page: WorkPage | None = None
        holder = QWidget()
        self._column = QVBoxLayout(holder)
        self._column.setContentsMargins(0, 0, 0, 0)
        shell.add_workspace(name, holder, work.playback, self._panes)
        self.bar = SettingsBar(shell, name, work)
        self.add_action = add = partial(shell.add_action, workspace=name)
        self.offers = [
            ("Open the sample", shell.add_action("File/open/Samples", sample, self._open_sample)),
            ("Import a table…", add("File/import", f"Import into {name}…", self._import)),
        ]
        export = add("File/export", "&Export…", self._export, "Ctrl+E", "export")
        shell.add_tool("output", export, labelled=True)
        self._stop = add("Plan/search", "&Stop Searching", work.stop, "Ctrl+.", "stop")
        add("Plan/search", "Search A&gain", work.ask_again, "F5")
        shell.workspace_changed.connect(self._follow)
        work.changed.connect(self._show_search)
        work.session.changed.connect(self.show_settings)

    def build_page(self) -> WorkPage:
        raise NotImplementedError

    def show_settings(self) -> None:
        raise NotImplementedError

    def table_name(self) -> str:
        raise NotImplementedError

    def result_table(self) -> tuple[Table, Sequence[Any]]:
        raise NotImplementedError

    def further_results(self) -> list[tuple[Table, Sequence[Any]]]:
        return []

    def sample_story(self) -> str:
        return "The sample's data are made up."

    def _follow(self) -> None:
        shown = self.shell.workspace.name == self._name
        if shown and self.page is None:
            self.page = self.build_page()
            restore_splitters(self.page)
            self._column.addWidget(self.page)
            self.page.show()
        self._work.watch(shown)
        if shown and self.page:
            self.page.panes()[0 if self._work.question() else -1].setFocus()

    def _panes(self) -> list[QWidget]:
        return self.page.panes() if self.page else []

    def _show_search(self) -> None:
        self._stop.setEnabled(self._work.busy)

    def _open_sample(self) -> None:
        replaced = len(DOCUMENT_TABLES[self.table_name()].records(self._work.session.document))
        self.shell.show_workspace(self._name)
        self._work.open_sample()
        # The empty table had the keyboard, and would keep the arrow keys from playback.
        self.shell.window.setFocus()
        undo = f" Undo brings back your {self.table_name()}." if replaced else ""
        self.shell.banner.say(self.sample_story() + undo)

    def _import(self) -> None:
        self.shell.import_requested.emit(self.table_name())

    def _export(self) -> None:
        work, source = self._work, DOCUMENT_TABLES[self.table_name()]
        if work.stale:
            text = "The result is from before your last change. Export when the new one is ready."
            self.shell.banner.say(text, Tone.BAD)
            return
        tables: list[tuple[Table, Sequence[Any]]] = []
        if work.worked.result:
            cautions = ["The search for a better result is still running."] * work.busy
            if left_out := len({flaw.position for flaw in work.worked.flaws}):
                cautions.append(f"The result leaves out {count(left_out, source.table.noun)}.")
            tables += [self.result_table(), *self.further_results()]
            if cautions and not ask(self.shell.window, " ".join(cautions), "", ["Export anyway"]):
                return
        document = work.session.document
        written = source.written and source.written(document)
        tables.append(written or (source.table, source.records(document)))
        self.shell.export_requested.emit({table.name: (table, rows) for table, rows in tables})
