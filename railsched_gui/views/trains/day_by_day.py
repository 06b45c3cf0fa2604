"""The runs of a train or the occurrences of a job, each to be changed, skipped or restored."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QPushButton,
    QTableView,
    QVBoxLayout,
)

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY, file_time
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document
from railsched_gui.model.edits.records import delete
from railsched_gui.model.edits.scenario.jobs import change_job
from railsched_gui.model.edits.week import days_apart, restore
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.schema import JOBS
from railsched_gui.model.scenario.week import (
    Run,
    days_of,
    horizon_of,
    pattern,
    records_named,
    run_name,
    run_named,
)
from railsched_gui.views.kit.listing import Index, Listing, Role
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.shell.edit_form import PendingEdit
from railsched_gui.views.shell.record_form import RecordForm
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.trains.dialogs import edit_train

_USUAL, _CHANGED, _SKIPPED = "As usual", "Changed", "Skipped"


def change_alone(shell: Shell, ref: Ref) -> None:
    if ref.kind is Kind.TRAIN:
        edit_train(shell, ref.name)
    elif job := shell.controller.session.document.planned.job_named.get(ref.name):
        OccurrenceForm(shell, job).open()


def skip_run(shell: Shell, ref: Ref) -> None:
    shell.controller.session.edit(f"Skip {ref.name}", partial(delete, refs=[ref]))


def restore_run(shell: Shell, ref: Ref) -> None:
    session = shell.controller.session
    if run := run_named(session.scenario, *ref):
        session.edit(f"Make {ref.name} as usual", partial(restore, kind=ref.kind, run=run))


class OccurrenceForm(RecordForm):
    def __init__(self, shell: Shell, job: Job) -> None:
        super().__init__(shell, f"Change Only {job.name}", JOBS, job)
        self.add_columns(c for c in JOBS.columns if c.field not in ("name", "repeats"))
        self.typed["cars"].setFocus()

    def step(self, document: Document) -> PendingEdit:
        job, day = self.filled(), self.record.ready - self.record.ready % DAY
        job = job._replace(
            ready=self.typed["ready"].time_after(day) if self.typed["ready"].text().strip() else day
        )
        if job.due is not None:
            job = job._replace(due=self.typed["due"].time_after(job.ready))
        note = "It gets a row of its own in the Jobs table. The other days stay as they are."
        return PendingEdit(
            f"Change {job.name}", change_job(document, job), [Ref(Kind.JOB, job.name)], note
        )


class _Day(NamedTuple):
    day: str
    time: str
    state: str
    outcome: str
    ref: Ref


class _Days(Listing):
    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        shown = role in (Role.DisplayRole, Role.AccessibleTextRole)
        return self.rows[index.row()][index.column()] if shown else None


class DayByDay(QDialog):
    def __init__(self, shell: Shell, ref: Ref) -> None:
        super().__init__(shell.window)
        self._shell, self._controller, self._ref = shell, shell.controller, ref
        self.setWindowTitle(f"{ref.name}, Day by Day")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        timed = "Leaves" if ref.kind is Kind.TRAIN else "Ready"
        self.days = _Days(("Day", timed, "That day", "In the plan"), self)
        self.table = table = named(QTableView(), "Days")
        table.setModel(self.days)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.setTabKeyNavigation(False)
        table.setShowGrid(False)
        table.verticalHeader().hide()
        header = table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setStretchLastSection(True)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self._buttons.rejected.connect(self.reject)
        self._change = self._add("C&hange…", change_alone)
        self._skip = self._add("&Skip", skip_run)
        self._restore = self._add("As &Usual", restore_run)
        self._about = plain_label(role="muted", wrap=True)
        layout = QVBoxLayout(self)
        for widget in (self._about, table, self._buttons):
            layout.addWidget(widget)
        self.resize(600, 380)
        self._controller.session.changed.connect(self._refresh)
        self._controller.planner.planned.connect(self._refresh)
        self._refresh()
        selected = self._controller.session.in_hand(self._controller.selection.current or ref)
        table.selectRow(next((n for n, row in enumerate(self.days.rows) if row.ref == selected), 0))
        table.selectionModel().currentRowChanged.connect(self._show_day)
        table.doubleClicked.connect(self._change.click)
        self._enable()

    @property
    def _chosen(self) -> _Day | None:
        row = self.table.currentIndex().row()
        return self.days.rows[row] if row >= 0 else None

    def _add(self, text: str, act: Callable[[Shell, Ref], None]) -> QPushButton:
        button = self._buttons.addButton(text, QDialogButtonBox.ButtonRole.ResetRole)
        button.setAutoDefault(False)
        button.clicked.connect(lambda: self._act(act))
        return button

    def _act(self, act: Callable[[Shell, Ref], None]) -> None:
        if self._chosen:
            act(self._shell, self._chosen.ref)

    def _refresh(self) -> None:
        scenario, (kind, name) = self._controller.session.scenario, self._ref
        record = records_named(scenario, kind).get(name)
        text, horizon = pattern(record) if record else "", horizon_of(scenario)[kind is Kind.JOB]
        apart = [day for day in days_apart(scenario, self._ref) if day <= horizon]
        days = sorted({*days_of(text, scenario.almanac, horizon), *apart})
        self._about.setText(f"{name}: {text}. {count(horizon, 'day is', 'days are')} planned.")
        self.days.show_rows([self._row(Run(name, day)) for day in days])
        self._enable()

    def _row(self, run: Run) -> _Day:
        document, kind = self._controller.session.document, self._ref.kind
        scenario = document.scenario
        ref = Ref(kind, run_name(kind, run, scenario.almanac))
        record, title = (
            records_named(document.planned, kind).get(ref.name),
            scenario.almanac.title(run.day),
        )
        if record is None:
            return _Day(title, "", _SKIPPED, "", ref)
        time = (
            record.ready
            if isinstance(record, Job)
            else next((c.depart for c in record.calls), None)
        )
        on_its_day = time is not None and time // DAY == run.day - 1
        shown = (
            ""
            if time is None
            else file_time(time % DAY)
            if on_its_day
            else scenario.clock.show(time)
        )
        state = _CHANGED if ref.name in records_named(scenario, kind) else _USUAL
        return _Day(title, shown, state, self._outcome(ref), ref)

    def _outcome(self, ref: Ref) -> str:
        planner = self._controller.planner
        if planner.outcome is None or (replay := planner.current) is None:
            return "Planning…"
        if job := replay.scenario.job_named.get(ref.name) if ref.kind is Kind.JOB else None:
            results = planner.outcome.jobs
            row = results.row_of(job)
            fate = f"{count(job.cars, 'car')}: {results.standing.at(row).text.lower()}"
            return f"{fate}, by {trains}" if (trains := results.trains.at(row)) else fate
        if ref.kind is Kind.TRAIN and (legs := replay.timetable.spans.get(ref.name)):
            most = int(replay.load[legs.start : legs.stop].max())
            return f"Up to {count(most, 'car')} aboard" if most else "Runs empty"
        cancelled = ref.kind is Kind.TRAIN and any(t.name == ref.name for t in replay.cancelled)
        return "Cancelled" if cancelled else "Not planned"

    def _enable(self) -> None:
        state = self._chosen.state if self._chosen else ""
        self._change.setEnabled(state in (_USUAL, _CHANGED))
        self._skip.setEnabled(state in (_USUAL, _CHANGED))
        self._restore.setEnabled(state in (_CHANGED, _SKIPPED))

    def _show_day(self) -> None:
        self._enable()
        if self._chosen and self._chosen.state != _SKIPPED:
            self._controller.reveal(Place(self._chosen.ref))
