"""What the train does at the current call, and the ranking that decided it."""

from PySide6.QtCore import QModelIndex, QObject, QPoint, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QListView, QPushButton, QVBoxLayout, QWidget

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count, train_called
from railsched_gui.model.plan.consist import describes_cars
from railsched_gui.model.plan.decisions import Action
from railsched_gui.model.plan.gauges import gauges_of
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.plan.steps import Step
from railsched_gui.model.scenario.loads import NO_LIMIT
from railsched_gui.model.scenario.week import runs_of
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.plan.decisions.consist import ConsistPicture
from railsched_gui.views.plan.decisions.gauge_row import GaugeRow
from railsched_gui.views.plan.decisions.lines import DecisionList, Entry, LinePainter, rows_of
from railsched_gui.views.plan.decisions.scale_train import MOST_CARS, ScaleTrain
from railsched_gui.views.shell.shell import Shell

_READABLE_MS = 150


class DecisionPanel(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._controller = controller = shell.controller
        self.step: Step | None = None
        self.title = ElidedLabel(role="heading")
        self.load = plain_label()
        self._consist = ConsistPicture()
        self.train, self.gauges = ScaleTrain(), GaugeRow()
        self.train.chosen.connect(self._select_job)
        self._replay: Replay | None = None
        self._described = False
        self.lines = DecisionList(["Decision"], self)
        self.list = named(QListView(uniformItemSizes=True), "Loading decision")
        self.list.setModel(self.lines)
        self.list.setItemDelegate(LinePainter(self.lines, controller.selection))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._open_menu)
        self.list.pressed.connect(self._select)
        self.list.activated.connect(self._select)
        self.load_instead = QPushButton("Load this instead")
        self.load_instead.setToolTip("Pin the selected job to this train, and plan around it")
        self.load_instead.clicked.connect(self._pin)
        # Playback can pass hundreds of calls a second; nobody reads that fast.
        self._throttle = QTimer(self, singleShot=True, interval=_READABLE_MS)
        self._throttle.timeout.connect(self._show)
        self._pane = self._lay_out()
        shell.add_inspector(self._pane, "Loading")
        controller.playback.step_changed.connect(self._follow)
        controller.planner.state_changed.connect(self._dim)
        controller.selection.changed.connect(self._show_selection)
        self._show()

    def _lay_out(self) -> QWidget:
        pane = QWidget()
        pane.setFocusProxy(self.list)
        top = QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.load)
        head = QVBoxLayout()
        head.setContentsMargins(8, 8, 8, 4)
        head.setSpacing(4)
        head.addLayout(top)
        for picture in (self._consist, self.train, self.gauges):
            head.addWidget(picture)
        layout = QVBoxLayout(pane)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(head)
        layout.addWidget(self.list, 1)
        layout.addWidget(self.load_instead)
        return pane

    def _follow(self) -> None:
        playback = self._controller.playback
        if not playback.playing or playback.loading:
            self._show()
        elif not self._throttle.isActive():
            self._throttle.start()

    def _show(self) -> None:
        outcome, index = self._controller.planner.outcome, self._controller.playback.step
        if outcome is None or index is None:
            self.step = None
            self.title.setText("No train to load yet")
            self.load.clear()
            self._replay = None
            for picture in (self._consist, self.train, self.gauges):
                picture.hide()
            self.lines.reset_rows([])
        else:
            self.step = step = outcome.steps[index]
            when = outcome.replay.scenario.clock.show(step.time)
            verb = "ends at" if step.leg is None else "at"
            train = train_called(step.train)
            self.title.setText(f"{when}  {train} {verb} {step.station}")
            self._show_train(outcome.replay, step)
            asked = self._controller.session.document.settings.method
            self.lines.reset_rows(rows_of(outcome.decisions.at(step), outcome.replay, asked))
        self.list.setUniformItemSizes(self.lines.compact)
        self._show_selection()

    def _show_train(self, replay: Replay, step: Step) -> None:
        """Someone who only counts cars sees a row of places, and neither scale nor gauges."""
        gauges, counted = gauges_of(replay), step.capacity < NO_LIMIT
        if replay is not self._replay:
            self._replay, self._described = replay, any(map(describes_cars, replay.scenario.jobs))
        self.load.setText(
            f"{step.load:,}/{step.capacity:,} cars" if counted else count(step.load, "car")
        )
        to_scale = self._described and step.load <= MOST_CARS
        if to_scale:
            self.train.show_leg(replay, step.leg)
        else:
            kept = sum(part.cars for part in step.kept)
            self._consist.show_load(kept, step.load - kept, step.capacity if counted else step.load)
        self.train.setVisible(to_scale)
        self._consist.setVisible(not to_scale)
        self.gauges.setVisible(not gauges.cars_only)
        leaving = [] if step.leg is None else gauges.on(step.leg)
        self.gauges.show_gauges(leaving, replay.scenario.units)

    def _dim(self) -> None:
        for widget in (self.title, self.load, self.train, self.gauges, self.list):
            widget.setEnabled(not self._controller.planner.dimmed)

    def _left_behind(self) -> str | None:
        """The selected job, if this train leaves it and has not already gone."""
        now = self._controller.session.document.operations.now
        if self.step is None or (now is not None and self.step.time < now):
            return None
        ref = self._controller.selection.current
        if ref is None or ref.kind is not Kind.JOB:
            return None
        lines = (row.line for row in self.lines.rows if isinstance(row, Entry))
        jobs = runs_of(self._controller.session.scenario, ref)
        left = (line.part.job for line in lines if line.action is Action.LEAVE)
        return next((job for job in left if job in jobs), None)

    def _show_selection(self) -> None:
        self.load_instead.setVisible(self._left_behind() is not None)
        self.list.viewport().update()

    def _select(self, index: QModelIndex) -> None:
        if isinstance(row := self.lines.rows[index.row()], Entry):
            self._select_job(row.line.part.job)

    def _select_job(self, job: str) -> None:
        self._controller.reveal(Place(Ref(Kind.JOB, job)))

    def _open_menu(self, position: QPoint) -> None:
        index = self.list.indexAt(position)
        if index.isValid() and isinstance(row := self.lines.rows[index.row()], Entry):
            self._select(index)
            place = Place(Ref(Kind.JOB, row.line.part.job))
            self._shell.show_context_menu(place, self.list.viewport().mapToGlobal(position))

    def _pin(self) -> None:
        if self.step and (job := self._left_behind()):
            self._controller.pin_requested.emit(job, self.step.train)
