"""Confirmed remedies, the best first, each one key from being applied."""

from collections.abc import Iterator
from string import ascii_uppercase

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.advice import Improver
from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import RideMark, Tone, new_line
from railsched_gui.model.advice.findings import Remedy, Widening
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import Units
from railsched_gui.model.explain.limits import amount
from railsched_gui.model.scenario.loads import Limit
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.shell.banner import Banner
from railsched_gui.views.shell.watching import StopButton, Watcher


class _Sentences(QListWidget):
    enter_pressed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Remedies")
        self.setWordWrap(True)
        self.setSpacing(3)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Not `activated`: on some desktops a single click does that."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self.enter_pressed.emit()


class RemedyList(QWidget):
    """The first is current until the user picks one, which then stays so as others are found."""

    def __init__(self, improver: Improver, banner: Banner) -> None:
        super().__init__()
        self.improver, self._banner = improver, banner
        self.remedies: tuple[Remedy, ...] = ()
        self._picked: str | None = None
        self.status = plain_label(role="muted", wrap=True)
        self.list = _Sentences()
        self.list.currentRowChanged.connect(self._pick)
        # The first remedy is current from the start, and may lie off the timeline's path.
        self.list.itemClicked.connect(self._pick)
        self.list.enter_pressed.connect(self._apply)
        self.setFocusProxy(self.list)
        self.apply = QPushButton("Apply")
        self.apply.setToolTip("Apply the selected remedy (Enter)")
        self.apply.clicked.connect(self._apply)
        self.body, self.foot = QVBoxLayout(self), QHBoxLayout()

    def watch_with(self, pane: QWidget) -> None:
        watcher = Watcher(pane, self.improver)
        watcher.redraw.connect(self.redraw)
        self.improver.controller.planner.state_changed.connect(watcher.follow)

    @property
    def chosen(self) -> Remedy | None:
        row = self.list.currentRow()
        return self.remedies[row] if 0 <= row < len(self.remedies) else None

    def redraw(self) -> None:
        answer = self.improver.answer
        found = answer.found[: len(ascii_uppercase)] if answer else ()
        if [(x.action, x.gain) for x in found] != [(x.action, x.gain) for x in self.remedies]:
            actions = [remedy.action for remedy in found]
            self._picked = self._picked if self._picked in actions else None
            self.list.blockSignals(True)
            self.list.clear()
            for rank, remedy in zip(ascii_uppercase, found, strict=False):
                self.list.addItem(f"{rank}. {remedy}\n{remedy.effect}")
            self.list.setCurrentRow(actions.index(self._picked) if self._picked else 0)
            self.list.blockSignals(False)
        self.remedies = found
        self.apply.setEnabled(bool(found))
        self.improver.mark(self._marks())

    def reveal(self, place: Place) -> None:
        self.improver.controller.reveal(place)

    def _marks(self) -> Iterator[RideMark]:
        """Every widened stretch, but only the chosen remedy's new lines."""
        running = self.improver.controller.session.running
        for rank, remedy in zip(ascii_uppercase, self.remedies, strict=False):
            tone = Tone.GOOD if remedy is self.chosen else Tone.WARNING
            for more, ride in zip(remedy.measures.widenings, remedy.rides, strict=True):
                yield RideMark(ride, tone, f"{rank} +{_added(more, running.units)}")
            for train in remedy.lines if remedy is self.chosen else ():
                yield new_line(running, train, tone, f"{rank} {train.name}")

    def _pick(self) -> None:
        if remedy := self.chosen:
            self._picked = remedy.action
            self.improver.mark(self._marks())
            self.reveal(_place_of(remedy))

    def _apply(self) -> None:
        if (remedy := self.chosen) and self.improver.apply(remedy):
            tone = Tone.PLAIN if remedy.effect.harmed else Tone.GOOD
            self._banner.say(f"Applied: {remedy}. {remedy.effect}", tone)


class Improve(RemedyList):
    """The tab with the remedies for the whole plan."""

    timetable_requested = Signal()

    def __init__(self, improver: Improver, banner: Banner) -> None:
        super().__init__(improver, banner)
        self.setAccessibleName("Improve")
        timetable = QPushButton("Timetable…")
        timetable.setToolTip("Seek several changes that work together")
        timetable.clicked.connect(self.timetable_requested)
        self.foot.addWidget(timetable)
        self.foot.addWidget(StopButton(improver))
        self.foot.addStretch()
        self.foot.addWidget(self.apply)
        self.body.setContentsMargins(8, 6, 8, 6)
        self.body.addWidget(self.status)
        self.body.addWidget(self.list, 1)
        self.body.addLayout(self.foot)
        self.watch_with(self)

    def redraw(self) -> None:
        super().redraw()
        self.status.setText(self._status())

    def _status(self) -> str:
        improver, answer = self.improver, self.improver.answer
        planner = improver.controller.planner
        if improver.refusal:
            return improver.refusal
        if improver.busy:
            return f"Seeking remedies: {answer.tried} tried…" if answer else "Seeking remedies…"
        if improver.stopped:
            return "Stopped. Those listed are confirmed; there may be more."
        if answer is None:
            waiting = planner.busy or planner.stale
            return "Waiting for the plan…" if waiting else "There are no jobs."
        if answer.found:
            return "Each is confirmed by a plan, for that remedy alone."
        figures = planner.replay.plan.figures if planner.replay else None
        if figures and figures.on_time == figures.cars:
            return "Every car is on time. No remedy was found."
        return "No single remedy was found. Why late says what holds each job back."


class JobRemedies(RemedyList):
    """The foot of Why late. It leaves the job selected, and shows only while there is one."""

    def __init__(self, improver: Improver, banner: Banner) -> None:
        super().__init__(improver, banner)
        self.foot.addWidget(self.status, 1)
        self.foot.addWidget(self.apply)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(2)
        self.body.addLayout(self.foot)
        self.body.addWidget(self.list, 1)
        self.list.setMinimumHeight(3 * self.fontMetrics().height())
        self.list.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.hide()

    def redraw(self) -> None:
        super().redraw()
        improver, some = self.improver, bool(self.remedies)
        self.setVisible(improver.busy or improver.answer is not None or bool(improver.refusal))
        self.list.setVisible(some)
        self.apply.setVisible(some)
        done = "What would help" if some else "No remedy was found that helps it and the plan."
        self.status.setText(improver.refusal or ("Seeking remedies…" if improver.busy else done))

    def reveal(self, place: Place) -> None:
        self.improver.controller.revealed.emit(place)


def _place_of(remedy: Remedy) -> Place:
    measures = remedy.measures
    if measures.waits:
        wait = measures.waits[0]
        return Place(Ref(Kind.TRAIN, wait.train), wait.call, wait.depart)
    if measures.changes:
        change = measures.changes[0]
        call = change.first_changed
        return Place(Ref(Kind.TRAIN, change.old.name), call, change.runs.calls[call].depart)
    if measures.widenings:
        ride = remedy.rides[0]
        return Place(Ref(Kind.TRAIN, ride.train), measures.widenings[0].first, ride.depart)
    return Place(Ref(Kind.STATION, measures.easings[0].station))


def _added(more: Widening, units: Units) -> str:
    amounts = more.amounts.items()
    return " +".join(str(n) if x is Limit.CARS else amount(units, x, n) for x, n in amounts)
