"""Day > Continue from Assignments."""

from collections.abc import Sequence

from PySide6.QtCore import QObject

from railsched_gui.controller.operations.resuming import Resuming, Source
from railsched_gui.files.tables.dating import DateOrderNeeded
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.model.base.times import DAY, file_time
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.operations.day_in_hand import timetable_days
from railsched_gui.views.exchange.reading import TABLE_FILES, ask_date_order, say_with_notes
from railsched_gui.views.exchange.remarks import worded
from railsched_gui.views.kit.form import Form
from railsched_gui.views.kit.questions import choose_file, tell
from railsched_gui.views.operations.time_field import TimeField, likely_now
from railsched_gui.views.shell.shell import Shell

_TITLE = "Continue from Assignments"
_ABOUT = (
    "Rides in the file that began before now have happened. "
    "Later ones are kept where that costs nothing."
)


class ContinueFromFile(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._session = shell, shell.controller.session
        self._resuming = Resuming(shell.controller)
        self._resuming.resumed.connect(self._announce)
        self._resuming.refused.connect(self._explain)

    def ask(self) -> None:
        if not (path := choose_file(self._shell.window, _TITLE, TABLE_FILES)):
            return
        form = Form(self._shell.window, _TITLE, _ABOUT)
        now = self._session.document.operations.now or likely_now(self._shell.controller)
        field = form.add("&Now", TimeField(self._session.scenario.clock, now))

        def submit() -> None:
            self._resuming.resume(Source(path, field.minutes()))
            self._shell.banner.say(f"Reading {path.name}…")

        form.ask("Continue", submit, field)

    def _announce(self, source: Source, notes: Sequence[Fault]) -> None:
        clock = self._session.scenario.clock
        now = clock.show(source.now)
        if len(timetable_days(self._session.running)) > 1:
            now = f"{clock.day(source.now)} {file_time(source.now % DAY)}"
        say_with_notes(self._shell, f"Continuing from {source.path.name} at {now}", notes)

    def _explain(self, source: Source, error: InputError) -> None:
        self._shell.banner.hide()
        if not isinstance(error, DateOrderNeeded):
            text = "\n".join(map(worded, error.faults))
            tell(self._shell.window, f"Nothing was taken from {source.path.name}", text)
        elif order := ask_date_order(self._shell.window, error.ambiguous_date):
            self._resuming.resume(source._replace(options=ReadOptions(order)))
