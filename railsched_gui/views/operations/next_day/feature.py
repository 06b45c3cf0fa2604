"""The Day menu's entries for closing a day and looking back on those that were."""

from PySide6.QtCore import QObject

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.operations.next_day import DayCloser
from railsched_gui.model.edits.next_day import NextDay
from railsched_gui.views.operations.context_menus import refusing
from railsched_gui.views.operations.next_day.record import RecordDialog
from railsched_gui.views.shell.shell import DISPATCH, Shell


class NextDayFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._session = shell, shell.controller.session
        self.closer = DayCloser(shell.controller, shell.exporter)
        start = refusing(shell, self.closer.start_next_day)
        shell.add_action("Day/next", "&Start Next Day", start, workspace=DISPATCH)
        self._record = shell.add_action(
            "Day/next", "Ser&vice Record…", self.show_record, workspace=DISPATCH
        )
        self.closer.started.connect(self._announce)
        self._session.changed.connect(self._enable)
        self._enable()

    def show_record(self) -> None:
        RecordDialog(self._shell.window, self._session.document.record, self.closer).open()

    def _enable(self) -> None:
        self._record.setEnabled(bool(self._session.document.record))

    def _announce(self, day: NextDay) -> None:
        scenario = day.request.scenario
        text = "\n".join((f"{day.summary} It is now {scenario.almanac.title(1)}.", *day.notes))
        tone = Tone.WARNING if day.notes else Tone.PLAIN
        self._shell.banner.say(text, tone, ("Service record", self.show_record))
        self._shell.controller.playback.go_to(0)
