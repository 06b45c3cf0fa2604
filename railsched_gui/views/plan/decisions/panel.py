"""What the train does at the current call, and the ranking that decided it."""

from PySide6.QtCore import QModelIndex, QObject, QPoint, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QListView, QPushButton, QVBoxLayout, QWidget

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.plan.decisions import Action, Decision, DecisionRow
from railsched_gui.model.plan.ranking import heading
from railsched_gui.model.plan.steps import Step
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.plan.decisions.consist import ConsistPicture
from railsched_gui.views.plan.decisions.lines import DecisionList, LinePainter, Row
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
        head.addWidget(self._consist)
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
            self._consist.show_load(0, 0, 0)
            self.lines.reset_rows([])
        else:
            self.step = step = outcome.steps[index]
            when = outcome.replay.scenario.clock.show(step.time)
            verb = "ends at" if step.leg is None else "at"
            self.title.setText(f"{when}  {step.train} {verb} {step.station}")
            self.load.setText(f"{step.load:,}/{step.capacity:,} cars")
            kept = sum(part.cars for part in step.kept)
            self._consist.show_load(kept, step.load - kept, step.capacity)
            self.lines.reset_rows(
                _rows(outcome.decisions.at(step), heading(outcome.replay.plan.method))
            )
        self._show_selection()

    def _dim(self) -> None:
        for widget in (self.title, self.load, self.list):
            widget.setEnabled(not self._controller.planner.dimmed)

    def _left_behind(self) -> str | None:
        """The selected job, if this train leaves it and has not already gone."""
        now = self._controller.session.document.operations.now
        if self.step is None or (now is not None and self.step.time < now):
            return None
        ref = self._controller.selection.current
        if ref is None or ref.kind is not Kind.JOB:
            return None
        lines = (row for row in self.lines.rows if isinstance(row, DecisionRow))
        left = any(line.action is Action.LEAVE and line.part.job == ref.name for line in lines)
        return ref.name if left else None

    def _show_selection(self) -> None:
        self.load_instead.setVisible(self._left_behind() is not None)
        self.list.viewport().update()

    def _select(self, index: QModelIndex) -> None:
        if isinstance(row := self.lines.rows[index.row()], DecisionRow):
            self._controller.reveal(Place(Ref(Kind.JOB, row.part.job)))

    def _open_menu(self, position: QPoint) -> None:
        index = self.list.indexAt(position)
        if index.isValid() and isinstance(row := self.lines.rows[index.row()], DecisionRow):
            self._select(index)
            place = Place(Ref(Kind.JOB, row.part.job))
            self._shell.show_context_menu(place, self.list.viewport().mapToGlobal(position))

    def _pin(self) -> None:
        if self.step and (job := self._left_behind()):
            self._controller.pin_requested.emit(job, self.step.train)


def _rows(decision: Decision, ranking: str) -> list[Row]:
    rows: list[Row] = [*decision.set_out]
    if decision.aboard or decision.left_behind:
        return [*rows, ranking, *decision.aboard, decision.cut, *decision.left_behind]
    return rows or ["Nothing to set out or pick up"]
