"""The Yard work page: Gantt chart, ranking and tasks."""

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QMenu, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import YardWork
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.tasks import TaskEdits
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.clock_times.conversion import can_take_clock
from railsched_gui.model.work.clock_times.tables import shown_columns
from railsched_gui.model.work.scheduling.shifts import is_steady
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import YARD_METHOD_LABELS, Task
from railsched_gui.views.kit.result_strip import Figure
from railsched_gui.views.kit.text import set_tooltip
from railsched_gui.views.kit.theme import colours, theme
from railsched_gui.views.kit.transport import TransportBar
from railsched_gui.views.kit.widgets import Choice, Pane, icon_button, named
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.tables.records.spec import Derived
from railsched_gui.views.work.page import Figures, Notice, WorkPage
from railsched_gui.views.work.yard.bars import BarLayout, paint_mark, paint_pin
from railsched_gui.views.work.yard.gantt import Gantt
from railsched_gui.views.work.yard.ranking import RankingPanel

YARD = "Yard work"
_IN_PERIODS = "In whole periods from 0. For times of day, use Plan > Minutes in a Period."
_BY_CLOCK = "Times as 08:00 or 0800, durations as 45 min or 1:30. After: tasks that must end first."
_NO_SHIFTS = "No shifts are given, so work may start at 00:00. Give them under Crews, above."
_KEY = {"release": "released", "due": "due", "late": "past due", "pin": "fixed: drag a bar"}


class _GanttKey(QWidget):
    def paintEvent(self, event: QPaintEvent) -> None:
        painter, x, middle = QPainter(self), 14.0, self.height() / 2
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for kind, text in _KEY.items():
            if kind == "pin":
                paint_pin(painter, QPointF(x + 6, middle - 3))
            elif kind != "late":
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
        self._minutes: int | None = None
        self.gantt, self.ranking = Gantt(), RankingPanel()
        chart = Pane("Schedule", self.gantt)
        chart.header.addWidget(Choice("Rows", {each: each.value for each in BarLayout}, self._turn))
        chart.header.addWidget(_GanttKey(), 1)
        chart.header.addWidget(icon_button("fit", "Fit the chart", self.gantt.fit))
        self.add_panes(chart, self.ranking)
        edits = TaskEdits()
        results = [
            Derived("Starts", self._start, self._moment, numeric=True),
            Derived("Ends", self._end, self._moment, numeric=True),
            Derived(
                "Late by",
                self._late_by,
                lambda periods: self._scale.length(periods),
                numeric=True,
                badge=lambda _: ("warning", Tone.BAD),
            ),
        ]
        columns = shown_columns(lambda: Timescale.of(work.session.document.yard))
        self.add_table(edits, [*columns, *results], "")
        self._unbroken = named(QCheckBox("No interruptions"), "No interruptions")
        self._unbroken.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        set_tooltip(self._unbroken, "One crew does each task from start to end.")
        self._unbroken.clicked.connect(work.turn_interruptions)
        pane = self.tables.currentWidget()
        assert isinstance(pane, Pane)
        pane.header.insertWidget(pane.header.count() - 1, self._unbroken)
        pane.header.insertSpacing(pane.header.count() - 1, 10)
        self.gantt.dropped.connect(work.fix)
        self.gantt.menu_wanted.connect(self._offer)
        work.arrived.connect(self._show_schedule)
        work.session.changed.connect(self.show_state)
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
            "Give the shifts under Crews and type a first task into the table below, with times "
            "such as 08:00 and 45 min. Or start from one of these."
        )

    def result(self) -> tuple[Figures, Proof | None]:
        if not (scheduled := self.work.scheduled):
            return [], None
        yard, schedule = scheduled.yard, scheduled.schedule
        late = sum(self._late_by(task) is not None for task in yard.tasks)
        of_all = f"{late:,} of {count(len(yard.tasks), 'task')} late"
        figures = [
            Figure(self._scale.headline(yard.objective, schedule.value)),
            self.figure(of_all, Tone.WARNING, "late", lambda task: bool(self._late_by(task)))
            if late
            else Figure(of_all),
        ]
        if yard.interruptions:
            figures.append(Figure(count(schedule.interruptions, "interruption")))
        if fixed := sum(task.is_fixed for task in yard.tasks):
            figures.append(
                self.figure(f"{fixed:,} fixed", Tone.PLAIN, "fixed", lambda t: t.is_fixed)
            )
        if unmet := scheduled.passed_over:
            text = f"Auto stands in for {YARD_METHOD_LABELS[yard.method]}: {unmet}"
            figures.append(Figure(text[:120], Tone.WARNING))
        return figures, schedule.proof

    def show_state(self) -> None:
        self._unbroken.setChecked(not self.work.session.document.yard.interruptions)
        self.transport.notable.setVisible(not self._scale.minutes)
        super().show_state()

    def hint(self) -> str:
        yard = self.work.session.document.yard
        if not yard.period_min:
            return _BY_CLOCK if can_take_clock(yard) else _IN_PERIODS
        from_midnight = is_steady(yard.pool) and any(not (t.release or t.after) for t in yard.tasks)
        return _NO_SHIFTS if from_midnight else _BY_CLOCK

    @property
    def _scale(self) -> Timescale:
        """That of the schedule on show."""
        return Timescale.of((self.work.scheduled or self.work.session.document).yard)

    def _moment(self, period: int) -> str:
        return self._scale.moment(period)

    def _start(self, task: Task) -> int | None:
        spells = self.work.scheduled and self.work.scheduled.rankings.spells_of.get(task.name)
        return spells[0].start if spells else None

    def _offer(self, name: str, position: QPoint) -> None:
        fixed = [task.name for task in self.work.session.document.yard.tasks if task.is_fixed]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Free This Task", lambda: self.work.free([name])).setEnabled(name in fixed)
        menu.addAction("Free All Fixed Tasks", self.work.free).setEnabled(bool(fixed))
        menu.popup(position)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_period()

    def _end(self, task: Task) -> int | None:
        return self.work.scheduled.schedule.ends.get(task.name) if self.work.scheduled else None

    def _late_by(self, task: Task) -> int | None:
        end = self._end(task)
        return end - task.due if end and task.due is not None and end > task.due else None

    def _period_text(self, period: int) -> str:
        scale = self._scale
        return scale.moment(period) if scale.minutes else f"Period {period:,}"

    def _show_schedule(self) -> None:
        scheduled = self.work.scheduled
        self.gantt.show_schedule(scheduled, self._layout)
        names = set(scheduled.schedule.ends) if scheduled else set()
        rescaled, self._minutes = self._minutes != self._scale.minutes, self._scale.minutes
        if names and (rescaled or names.isdisjoint(self._fitted_to)):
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
