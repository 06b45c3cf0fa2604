"""The Yard work page: Gantt chart, ranking and tasks."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import YardWork
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.cells import RecordEdits
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.yard import Task, headline
from railsched_gui.views.kit.result_strip import Figure
from railsched_gui.views.kit.theme import colours, theme
from railsched_gui.views.kit.transport import TransportBar
from railsched_gui.views.kit.widgets import Choice, Pane, icon_button
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.tables.records.spec import Derived
from railsched_gui.views.work.page import Figures, Notice, WorkPage
from railsched_gui.views.work.yard.bars import BarLayout, paint_mark
from railsched_gui.views.work.yard.gantt import Gantt
from railsched_gui.views.work.yard.ranking import RankingPanel

YARD = "Yard work"
_HINT = (
    "In whole periods from 0. A cost table such as 5=10 8=40 is the cost of ending from 5, or 8."
)


class _GanttKey(QWidget):
    def paintEvent(self, event: QPaintEvent) -> None:
        painter, x, middle = QPainter(self), 14.0, self.height() / 2
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for kind, text in (("release", "released"), ("due", "due"), ("", "past due")):
            if kind:
                paint_mark(painter, kind, QPointF(x + (8 if kind == "release" else 5), middle), 5)
            else:
                swatch = QRectF(x - 4, middle - 5, 14, 10)
                painter.fillRect(swatch, QColor(colours().bad))
                painter.fillRect(
                    swatch, QBrush(QColor(colours().surface), Qt.BrushStyle.BDiagPattern)
                )
            width = self.fontMetrics().horizontalAdvance(text) + 2
            painter.setPen(colours().muted)
            painter.drawText(
                QRectF(x + 14, 0, width, self.height()), Qt.AlignmentFlag.AlignCenter, text
            )
            x += width + 32
        painter.end()


class YardPage(WorkPage):
    def __init__(self, shell: Shell, work: YardWork, notice: Notice) -> None:
        self.work = work
        transport = TransportBar(work.playback, self._period_text, "Only where something changes")
        super().__init__(shell, work, YARD, transport, notice)
        self._layout = BarLayout.TASKS
        self._fitted_to: set[str] = set()
        self.gantt, self.ranking = Gantt(), RankingPanel()
        chart = Pane("Schedule", self.gantt)
        chart.header.addWidget(Choice("Rows", {each: each.value for each in BarLayout}, self._turn))
        chart.header.addWidget(_GanttKey(), 1)
        chart.header.addWidget(icon_button("fit", "Fit the chart", self.gantt.fit))
        self.add_panes(chart, self.ranking)
        edits = RecordEdits(DOCUMENT_TABLES["tasks"], "Task 1")
        results = [
            Derived("Ends", self._end, numeric=True),
            Derived("Late by", self._late_by, numeric=True, badge=lambda _: ("warning", Tone.BAD)),
        ]
        self.add_table(edits, [*edits.columns, *results], _HINT)
        work.arrived.connect(self._show_schedule)
        work.changed.connect(self._emphasise)
        work.playback.step_changed.connect(self._show_period)
        self.selection.changed.connect(self._follow_selection)
        theme().changed.connect(self._show_period)
        self.gantt.clicked.connect(self._point_at)
        self.ranking.rows.chosen.connect(self._select)
        shell.fit_requested.connect(self._fit)
        shell.zoom_requested.connect(self._zoom)

    def invitation(self) -> tuple[str, str]:
        return "No tasks yet", (
            "Yard work schedules tasks such as loading, inspection and repair on identical crews. "
            "Type a first task into the table below, or start from one of these."
        )

    def result(self) -> tuple[Figures, Proof | None]:
        if not (scheduled := self.work.scheduled):
            return [], None
        yard, schedule = scheduled.yard, scheduled.schedule
        late = sum(self._late_by(task) is not None for task in yard.tasks)
        of_all = f"{late:,} of {count(len(yard.tasks), 'task')} late"
        return [
            Figure(headline(yard.objective, schedule.value)),
            self.figure(of_all, Tone.WARNING, "late", lambda task: bool(self._late_by(task)))
            if late
            else Figure(of_all),
            Figure(count(schedule.interruptions, "interruption")),
        ], schedule.proof

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_period()

    def _end(self, task: Task) -> int | None:
        return self.work.scheduled.schedule.ends.get(task.name) if self.work.scheduled else None

    def _late_by(self, task: Task) -> int | None:
        end = self._end(task)
        return end - task.due if end and task.due is not None and end > task.due else None

    def _period_text(self, period: int) -> str:
        document = self.work.session.document
        if minutes := document.yard.period_min:
            return f"Period {period:,}, {document.scenario.clock.show(period * minutes)}"
        return f"Period {period:,}"

    def _show_schedule(self) -> None:
        scheduled = self.work.scheduled
        self.gantt.show_schedule(scheduled, self._layout)
        names = set(scheduled.schedule.ends) if scheduled else set()
        if names and names.isdisjoint(self._fitted_to):
            self.gantt.fit()
        self._fitted_to = names or self._fitted_to

    def _turn(self, layout: BarLayout) -> None:
        self._layout = layout
        self.gantt.show_schedule(self.work.scheduled, layout)
        self.gantt.fit()

    def _emphasise(self) -> None:
        self.gantt.emphasise(self.selection.names(Kind.TASK), self.work.stale)
        self.ranking.setEnabled(not self.work.stale)

    def _follow_selection(self) -> None:
        self._emphasise()
        self._show_period()
        for task in self.selection.names(Kind.TASK)[-1:]:
            self.gantt.bring_into_view(task)

    def _show_period(self) -> None:
        scheduled, step = self.work.scheduled, self.work.playback.step
        if scheduled and step is not None and self.isVisible():
            period = scheduled.rankings.periods[step]
            self.gantt.show_period(period)
            self.ranking.show_period(scheduled, period, self.selection.names(Kind.TASK))

    def _point_at(self, task: str, period: int) -> None:
        self.work.playback.pause()
        self.work.playback.seek(period)
        self._select(task)

    def _select(self, task: str) -> None:
        self.selection.select([Ref(Kind.TASK, task)] if task else [])

    def _fit(self) -> None:
        if self.isVisible():
            self.gantt.fit()

    def _zoom(self, factor: float) -> None:
        if self.isVisible():
            self.gantt.zoom(factor)
