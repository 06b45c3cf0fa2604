"""Confirmed remedies, the best first, each one click from being applied."""

from string import ascii_uppercase

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QPushButton, QVBoxLayout, QWidget

from railsched_gui.controller.advice import Improver
from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import RideMark, Tone
from railsched_gui.model.advice.findings import Remedy, Widening
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import Units
from railsched_gui.model.explain.limits import amount
from railsched_gui.model.scenario.loads import Limit
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.shell.banner import Banner
from railsched_gui.views.shell.watching import StopButton, Watcher


class Improve(QWidget):
    def __init__(self, improver: Improver, banner: Banner) -> None:
        super().__init__(accessibleName="Improve")
        self._improver, self._banner = improver, banner
        self._remedies: tuple[Remedy, ...] = ()
        self.status = plain_label(role="muted", wrap=True)
        self.list = QListWidget()
        self.list.setAccessibleName("Remedies")
        self.list.setWordWrap(True)
        self.list.setSpacing(3)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.currentRowChanged.connect(self._point_out)
        # The first remedy is current from the start, and may lie off the timeline's path.
        self.list.itemClicked.connect(self._point_out)
        self.list.itemActivated.connect(self._point_out)
        self.setFocusProxy(self.list)
        self.apply = QPushButton("Apply")
        self.apply.clicked.connect(self._apply)
        buttons = QHBoxLayout()
        buttons.addWidget(StopButton(improver))
        buttons.addStretch()
        buttons.addWidget(self.apply)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.addWidget(self.status)
        layout.addWidget(self.list, 1)
        layout.addLayout(buttons)
        watcher = Watcher(self, improver)
        watcher.redraw.connect(self._show)
        improver.controller.planner.state_changed.connect(watcher.follow)

    @property
    def _chosen(self) -> Remedy | None:
        row = self.list.currentRow()
        return self._remedies[row] if 0 <= row < len(self._remedies) else None

    @property
    def _ranked(self) -> list[tuple[str, Remedy]]:
        return list(zip(ascii_uppercase, self._remedies, strict=False))

    def _show(self) -> None:
        answer, chosen = self._improver.answer, self._chosen
        self._remedies = answer.found if answer else ()
        actions = [remedy.action for remedy in self._remedies]
        kept = chosen is not None and chosen.action in actions
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([f"{rank}. {remedy}" for rank, remedy in self._ranked])
        self.list.setCurrentRow(actions.index(chosen.action) if chosen and kept else 0)
        self.list.blockSignals(False)
        self.status.setText(self._status())
        self.apply.setEnabled(bool(self._remedies))
        self._mark()

    def _status(self) -> str:
        improver, answer = self._improver, self._improver.answer
        planner = improver.controller.planner
        if improver.refusal:
            return improver.refusal
        if improver.busy:
            if answer:
                return f"Planning remedy {answer.tried + 1} of {answer.candidates} to confirm it…"
            return "Looking for limits that hold cars back…"
        if improver.stopped:
            return "Stopped. Those listed are confirmed; there may be more."
        if answer is None:
            return (
                "Waiting for the plan…" if planner.busy or planner.stale else "There are no jobs."
            )
        if answer.found:
            return "Each gain is confirmed by a plan, for that remedy alone."
        figures = planner.replay.plan.figures if planner.replay else None
        if figures and figures.on_time == figures.cars:
            return "Every car is on time. More room was not found to help."
        return "More room was not found to help. Why late says what holds each job back."

    def _mark(self) -> None:
        self._improver.mark(
            RideMark(
                ride,
                Tone.GOOD if remedy is self._chosen else Tone.WARNING,
                f"{rank} +{_added(more, remedy.units)}",
            )
            for rank, remedy in self._ranked
            for more, ride in zip(remedy.widenings, remedy.rides, strict=True)
        )

    def _point_out(self) -> None:
        self._mark()
        remedy = self._chosen
        if remedy and not remedy.rides:
            self._improver.controller.reveal(Place(Ref(Kind.STATION, remedy.easings[0].station)))
        elif remedy:
            ride, call = remedy.rides[0], remedy.widenings[0].first
            self._improver.controller.reveal(Place(Ref(Kind.TRAIN, ride.train), call, ride.depart))

    def _apply(self) -> None:
        if (remedy := self._chosen) and self._improver.apply(remedy):
            self._banner.say(f"Applied {remedy}.", Tone.GOOD)


def _added(more: Widening, units: Units) -> str:
    amounts = more.amounts.items()
    return " +".join(str(n) if x is Limit.CARS else amount(units, x, n) for x, n in amounts)
