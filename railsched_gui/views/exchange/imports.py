"""Import: tables from files or the clipboard, GTFS feeds, and folders that raise questions."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.exchange.importer import FeedImport, TableImport
from railsched_gui.controller.exchange.opener import Opener
from railsched_gui.files.documents.table_finding import WORKBOOKS
from railsched_gui.files.documents.table_sets import is_single_table
from railsched_gui.files.gtfs.feed import is_feed
from railsched_gui.files.table_import import ImportRequest
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.model.base.columns import Table
from railsched_gui.model.edits.merging import with_start_date
from railsched_gui.model.faults import Fault
from railsched_gui.views.exchange.feed_dialog import FeedDialog
from railsched_gui.views.exchange.reading import TABLE_FILES, ask_date_order, say_with_notes
from railsched_gui.views.exchange.start_date import StartDateDialog
from railsched_gui.views.exchange.table_dialog import ImportDialog
from railsched_gui.views.kit import questions
from railsched_gui.views.shell.saving import after_saving
from railsched_gui.views.shell.shell import Shell


class Imports(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        shell.add_action("File/import", "&Import Table…", self.choose_file, "Ctrl+I", "import")
        shell.add_action("File/import", "Import from &Clipboard…", self._paste, "Ctrl+Shift+V")
        shell.add_action("File/import", "Import &GTFS…", self._choose_feed)
        shell.add_action("Edit/tools", "Start &Date…", self._choose_start_date)
        shell.file_handlers.append(self._take_file)
        shell.import_requested.connect(self.choose_file)
        shell.paste_requested.connect(self.paste_rows)
        self._opener = Opener(shell.controller)
        self._opener.noted.connect(partial(say_with_notes, shell, "Opened"))
        self._opener.order_needed.connect(self._ask_date_order)

    def choose_file(self, table_name: str | None = None) -> None:
        """Without a `table_name`, the file's headers decide which table it is."""
        if path := questions.choose_file(self._shell.window, "Import a table", TABLE_FILES):
            self._import_table(ImportRequest(path, table_name))

    def paste_rows(self, text: str, into: Table | None = None) -> None:
        """Rows without a header are taken to have the columns of `into`, in their units."""
        if text.strip() and into:
            units = tuple((column.name, str(column.unit)) for column in into.columns if column.unit)
            names = tuple(column.name for column in into.columns)
            options = ReadOptions(answers=units)
            self._import_table(ImportRequest(text, into.name, options=options, columns=names))
        elif text.strip():
            self._import_table(ImportRequest(text))
        else:
            self._shell.banner.say("The clipboard is empty. Copy some rows first.", Tone.BAD)

    def _paste(self) -> None:
        self.paste_rows(QGuiApplication.clipboard().text())

    def _choose_feed(self) -> None:
        filters = ["GTFS feeds (*.zip stop_times.txt)", "All files (*)"]
        if path := questions.choose_file(self._shell.window, "Import a GTFS feed", filters):
            self._import_feed(path.parent if path.suffix.lower() == ".txt" else path)

    def _choose_start_date(self) -> None:
        session = self._shell.controller.session
        dialog = StartDateDialog(self._shell.window, session.scenario.start_date)
        if dialog.exec():
            session.edit("Set start date", partial(with_start_date, day=dialog.start_date))
        dialog.deleteLater()

    def _take_file(self, path: Path) -> bool:
        if is_feed(path):
            self._import_feed(path)
        elif is_single_table(path):
            self._import_table(ImportRequest(path))
        elif path.is_dir() or path.suffix.lower() in WORKBOOKS:
            after_saving(self._shell, lambda: self._opener.open(path))
        else:
            return False
        return True

    def _ask_date_order(self, path: Path, ambiguous_date: Fault) -> None:
        if order := ask_date_order(self._shell.window, ambiguous_date):
            self._opener.open(path, order)

    def _import_table(self, request: ImportRequest) -> None:
        controller = self._shell.controller
        job = TableImport(controller, request)
        dated = controller.session.scenario.start_date is not None
        dialog = ImportDialog(self._shell.window, job, dated)
        if dialog.exec() and (name := job.apply()):
            self._shell.banner.say(f"{name.replace('Import', 'Imported', 1)}.")
        job.close()
        dialog.deleteLater()

    def _import_feed(self, path: Path) -> None:
        def ask_and_import() -> None:
            job = FeedImport(self._shell.controller, path)
            dialog = FeedDialog(self._shell.window, job)
            if dialog.exec():
                job.apply(dialog.capacity.value())
                self._shell.banner.say("The timetable is in. Add or import jobs to plan them.")
            job.close()
            dialog.deleteLater()

        after_saving(self._shell, ask_and_import)
