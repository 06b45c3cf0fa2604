"""The layout of a workspace: result, picture and explanation, transport bar, table."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import WorkspacePlanner
from railsched_gui.model.base.columns import Column
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.cells import RecordEdits
from railsched_gui.model.plan import Proof
from railsched_gui.views.kit.focus import tab_stops
from railsched_gui.views.kit.result_strip import Figure, ResultStrip
from railsched_gui.views.kit.splitters import splitter
from railsched_gui.views.kit.text import ElidedLabel, plain_label, set_tone
from railsched_gui.views.kit.transport import TransportBar
from railsched_gui.views.kit.widgets import Pane
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.shell.subset import Subset
from railsched_gui.views.tables.records.record_table import RecordTable
from railsched_gui.views.tables.records.spec import Derived, TableSpec

Figures = list[Figure]
_CENTRE = Qt.AlignmentFlag.AlignCenter


class Notice(Pane):
    """Stands in for the picture: what to do first, or why there is no result."""

    def __init__(self, offers: Sequence[tuple[str, QAction]]) -> None:
        super().__init__("")
        self.setAccessibleName("Notice")
        self.heading, self.text = plain_label(role="heading"), plain_label(wrap=True)
        self._offers = QWidget()
        row = QHBoxLayout(self._offers)
        for title, action in offers:
            button = QPushButton(title)
            # The button is about to go, and must not hand the arrow keys to the table.
            button.clicked.connect(lambda: self.window().setFocus())
            button.clicked.connect(action.trigger)
            row.addWidget(button)
        self.body.addStretch(2)
        for label in (self.heading, self.text):
            label.setAlignment(_CENTRE)
            label.setContentsMargins(120, 4, 120, 4)
            self.body.addWidget(label)
        self.body.addWidget(self._offers, alignment=_CENTRE)
        self.body.addStretch(3)

    def say(self, heading: str, text: str, tone: Tone = Tone.PLAIN, offering: bool = False) -> None:
        self.heading.setText(heading)
        self.text.setText(text)
        set_tone(self.heading, tone)
        self._offers.setVisible(offering)


class WorkPage(QWidget):
    """A subclass adds its panes to `across` and its tables, and says what the result is."""

    def __init__(
        self,
        shell: Shell,
        work: WorkspacePlanner,
        name: str,
        transport: TransportBar,
        notice: Notice,
    ) -> None:
        super().__init__()
        self.shell, self._work, self._name = shell, work, name
        self.selection = shell.controller.selection
        self.strip, self.notice, self.transport = ResultStrip(), notice, transport
        self.across = splitter(f"{name} across", Qt.Orientation.Horizontal)
        self._upper = QStackedWidget()
        self._upper.addWidget(notice)
        self._upper.addWidget(self.across)
        self.tables = QStackedWidget()
        self._tables: list[tuple[RecordTable, ElidedLabel, str]] = []
        top = QWidget()
        column = QVBoxLayout(top)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._upper, 1)
        column.addWidget(transport)
        self.down = down = splitter(f"{name} down", Qt.Orientation.Vertical)
        down.addWidget(top)
        down.addWidget(self.tables)
        shell.banner.keep_clear(self.tables)
        down.setSizes([6800, 3200])
        self.column = layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 6)
        layout.setSpacing(0)
        layout.addWidget(self.strip)
        layout.addWidget(down, 1)
        self.strip.stop_requested.connect(work.stop)
        work.changed.connect(self.show_state)

    @property
    def table(self) -> RecordTable:
        return self._tables[self.tables.currentIndex()][0]

    def panes(self) -> list[QWidget]:
        """The main control of each pane on show, in reading order."""
        areas = self.notice, *map(self.across.widget, range(self.across.count()))
        stops = (tab_stops([area]) for area in areas if area)
        return [*(each[-1] for each in stops if each), self.table]

    def add_panes(self, picture: QWidget, explanation: QWidget) -> None:
        self.across.addWidget(picture)
        self.across.addWidget(explanation)
        explanation.setMinimumWidth(340)
        self.across.setSizes([7000, 3000])

    def add_table(self, edits: RecordEdits, columns: Sequence[Column | Derived], hint: str) -> None:
        work = self._work
        spec = TableSpec(edits, columns, self._name, lambda: work.worked.flaws, lambda: work.stale)
        table, note = RecordTable(self.shell, spec), ElidedLabel(role="muted")
        self.shell.table_added.emit(table)
        pane = Pane(edits.source.table.name.capitalize(), table)
        pane.setAccessibleName(f"{pane.accessibleName()} pane")
        pane.header.addWidget(note, 1)
        pane.header.addWidget(table.filter_box)
        self.tables.addWidget(pane)
        self._tables.append((table, note, hint))

    def result(self) -> tuple[Figures, Proof | None]:
        raise NotImplementedError

    def figure(self, text: str, tone: Tone, title: str, keeps: Callable[[Any], bool]) -> Figure:
        """A figure that leads to the table's rows that `keeps` picks."""
        subset = Subset(self.table.kind, title, lambda records: list(map(keeps, records)))
        show = partial(self.shell.subset_requested.emit, subset)
        return Figure(text, tone, show, f"Click for these {self.table.kind}s.")

    def _is_flawed(self, record: Any) -> bool:
        return any(flaw.ref.name == record.name for flaw in self._work.worked.flaws)

    def hint(self) -> str:
        """What stands over the table on show."""
        return self._tables[self.tables.currentIndex()][2]

    def invitation(self) -> tuple[str, str]:
        """The heading and the text for an empty workspace."""
        raise NotImplementedError

    def show_state(self) -> None:
        work, (table, note, _) = self._work, self._tables[self.tables.currentIndex()]
        flaws, result, refusal = work.worked
        figures, proof = self.result()
        if left_out := len({flaw.position for flaw in flaws}):
            text = f"{count(left_out, flaws[0].ref.kind)} left out"
            figures.append(self.figure(text, Tone.BAD, "left out", self._is_flawed))
        if work.stale and work.stopped and not work.busy:
            figures.append(Figure("Stopped; F5 starts again", Tone.WARNING, work.ask_again))
        self.strip.show_result(figures, proof)
        self.strip.set_busy(work.busy, work.stale)
        note.setText(f"{flaws[0].text} {flaws[0].remedy}" if flaws else self.hint())
        set_tone(note, Tone.BAD if flaws else Tone.PLAIN)
        if work.question() is None:
            self.notice.say(*self.invitation(), offering=True)
        elif refusal:
            self.notice.say("This cannot be planned", refusal, Tone.BAD)
        elif flaws:
            self.notice.say(
                "Nothing can be planned yet", "Mend the marked cells in the table below."
            )
        else:
            self.notice.say("Working…" if work.busy else "Stopped", "")
        self._upper.setCurrentWidget(self.across if result else self.notice)
        table.show_results()
