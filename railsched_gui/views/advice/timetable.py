"""Improve the Timetable: what may change, the changes found, and accepting all or some."""

from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone, new_line
from railsched_gui.controller.improvement import ChosenChanges
from railsched_gui.model.advice.improvement import (
    MOST_EXTRAS,
    MOST_SHIFT,
    USUAL_SECONDS,
    Allowance,
    Amendment,
)
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.single_track.sections import has_single_track
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import plain_label, tooltip
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.shell.banner import Banner
from railsched_gui.views.shell.watching import Watcher

_USUAL_SHIFT = 30
_MOST_SECONDS = 3600
_TICK_MS = 200
_INVITATION = "Say what may change, and search. Fixed trains and the past stay as they are."
_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class ImproveTimetable(QDialog):
    def __init__(self, chosen: ChosenChanges, banner: Banner, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Improve the Timetable")
        self.resize(700, 290)
        self._chosen, self._search, self._banner = chosen, chosen.search, banner
        self._controller = chosen.controller
        self._listed: tuple[Amendment, ...] = ()
        self._elapsed, self._ticker = QElapsedTimer(), QTimer(self, interval=_TICK_MS)
        self.shift = named(QSpinBox(maximum=MOST_SHIFT, suffix=" min"), "Move by up to")
        self.extras = named(QSpinBox(maximum=MOST_EXTRAS), "Extras")
        self.seconds = named(QSpinBox(minimum=1, maximum=_MOST_SECONDS, suffix=" s"), "Time limit")
        self.shift.setValue(_USUAL_SHIFT)
        self.seconds.setValue(round(USUAL_SECONDS))
        self.resolve = QCheckBox("Clear conflicts")
        self.resolve.setChecked(True)
        self.go = QPushButton("Search", default=True)
        self.progress = named(QProgressBar(textVisible=False), "Share of the time limit used")
        self.changes = Rows("Changes", ["Change", "Why"])
        self.summary = plain_label(wrap=True)
        self.accept_button = QPushButton(autoDefault=False)
        self._lay_out()
        self._ticker.timeout.connect(self._show_progress)
        self.go.clicked.connect(self._start_or_stop)
        self.changes.itemChanged.connect(self._tick)
        self.changes.currentItemChanged.connect(self._point_out)
        self.accept_button.clicked.connect(self._accept_changes)
        for inquiry in (self._search, chosen):
            watcher = Watcher(self, inquiry)
            watcher.redraw.connect(self._show)
        self._controller.planner.state_changed.connect(watcher.follow)

    def _lay_out(self) -> None:
        top, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for spin in (self.shift, self.extras, self.seconds):
            top.addWidget(plain_label(spin.accessibleName(), "muted"))
            top.addWidget(spin)
        top.addWidget(self.resolve)
        top.addStretch()
        top.addWidget(self.go)
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        foot.addWidget(self.progress, 1)
        foot.addStretch()
        foot.addWidget(self.accept_button)
        foot.addWidget(close)
        layout.addLayout(top)
        layout.addWidget(self.changes, 1)
        layout.addWidget(self.summary)
        layout.addLayout(foot)

    def hideEvent(self, event: QHideEvent) -> None:
        self._ticker.stop()

    def _start_or_stop(self) -> None:
        resolve = self.resolve.isVisible() and self.resolve.isChecked()
        allowed = Allowance(self.shift.value(), self.extras.value(), resolve, self.seconds.value())
        if self._search.busy:
            self._search.stop()
            self._show()
        elif allowed.allows_change:
            self._search.start(allowed)
        else:
            self.summary.setText("Nothing may change. Let trains move, or allow an extra.")

    def _show(self) -> None:
        search, chosen, busy = self._search, self._chosen, self._search.busy
        self.resolve.setVisible(has_single_track(self._controller.session.scenario))
        self.go.setText("Stop" if busy else "Search")
        self.progress.setVisible(busy)
        if not busy:
            self._ticker.stop()
        elif not self._ticker.isActive():
            self._elapsed.start()
            self._ticker.start()
            self._show_progress()
        self._list(search.answer.amendments if search.answer else ())
        self.summary.setText(self._said())
        some = f"Accept {len(chosen.numbers):,} of {len(self._listed):,}"
        self.accept_button.setText(some if chosen.left_out else "Accept all")
        self.accept_button.setEnabled(chosen.outcome is not None)
        self._mark()

    def _show_progress(self) -> None:
        if allowance := self._search.allowance:
            self.progress.setMaximum(round(allowance.seconds * 1000))
            self.progress.setValue(min(self._elapsed.elapsed(), self.progress.maximum()))

    def _list(self, amendments: tuple[Amendment, ...]) -> None:
        if amendments is self._listed:
            return
        self._listed, clock = amendments, self._controller.session.scenario.clock
        self.changes.blockSignals(True)
        self.changes.clear()
        for amendment in amendments:
            purpose = (
                "" if self._search.answer and not self._search.answer.plan else amendment.purpose
            )
            row = self.changes.add([amendment.text(clock), purpose], amendment)
            row.setToolTip(1, tooltip(", ".join(amendment.jobs)))
            row.setCheckState(0, _TICKED)
        self.changes.blockSignals(False)

    def _said(self) -> str:
        search, chosen, whole = self._search, self._chosen, self._search.answer
        if search.busy:
            doing = "Stopping…" if search.stopped else "Searching…"
            return f"{doing} Best so far: {whole.outcome}" if whole else doing
        if whole is None:
            idle = "Stopped before anything was found." if search.stopped else _INVITATION
            waits = search.allowance and not search.begun_from
            return search.refusal or ("Waiting for the plan…" if waits else idle)
        if not whole.amendments:
            return whole.verdict
        if (outcome := chosen.outcome) is None:
            doing = "Planning with the ticked changes…" if chosen.numbers else "Nothing is ticked."
            return chosen.refusal or doing
        method = self._controller.session.document.settings.method
        said = [outcome.outcome, str(outcome.effect), whole.verdict * (outcome is whole)]
        said.append(outcome.method_note * (outcome.settings.method is not method))
        return " ".join(filter(None, said))

    def _tick(self) -> None:
        rows = enumerate(map(self.changes.topLevelItem, range(len(self._listed))))
        self._chosen.leave_out(n for n, row in rows if row and row.checkState(0) == _UNTICKED)

    def _mark(self) -> None:
        running, current = self._controller.session.running, self._current
        shown = (self._chosen.outcome or self._search.answer) if self._chosen.numbers else None
        ticked = {self._listed[n].runs.name for n in self._chosen.numbers if n < len(self._listed)}
        lines = {x.runs.name: x.runs for x in shown.amendments} if shown else {}
        named_train = current and current.runs.name
        self._search.mark(
            new_line(running, train, Tone.GOOD, f"{name}, new" * (name == named_train))
            for name, train in lines.items()
            if name in ticked
        )

    @property
    def _current(self) -> Amendment | None:
        amendment: Amendment | None = self.changes.value_of(self.changes.currentItem())
        return amendment

    def _point_out(self, _: QTreeWidgetItem) -> None:
        self._mark()
        if amendment := self._current:
            runs, change = amendment.runs, amendment.change
            call = change.first_changed if change else amendment.waits[0].call
            train = Ref(Kind.TRAIN, change.old.name if change else runs.name)
            self._controller.revealed.emit(Place(train, time=runs.calls[call].depart))

    def _accept_changes(self) -> None:
        if (outcome := self._chosen.outcome) and self._chosen.accept():
            self.accept()
            self._banner.say(f"Made {count(len(outcome.amendments), 'change')}. {outcome.outcome}")
