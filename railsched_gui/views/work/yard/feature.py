"""The Yard work workspace, its settings, and tasks from a station's plan."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QLineEdit, QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import YardWork
from railsched_gui.files.work import YARD_STORY
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.tasks import set_period
from railsched_gui.model.work.clock_times.shifts import shifts_text
from railsched_gui.model.work.clock_times.tables import written_schedule
from railsched_gui.model.work.curves import Pool
from railsched_gui.model.work.limits import MAX_TIME_LIMIT, MAX_YARD_CREWS
from railsched_gui.model.work.scheduling.shifts import is_steady
from railsched_gui.model.work.scheduling.station_tasks import Handling
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.schema import TASKS
from railsched_gui.model.work.yard import (
    YARD_METHOD_LABELS,
    YARD_OBJECTIVE_LABELS,
    YardMethod,
)
from railsched_gui.views.kit.form import Form
from railsched_gui.views.kit.icons import set_icon
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.work.page import Notice
from railsched_gui.views.work.workspace import WorkFeature
from railsched_gui.views.work.yard.page import YARD, YardPage
from railsched_gui.views.work.yard.shifts_dialog import ShiftsDialog
from railsched_gui.views.work.yard.work_lists import WorkListsDialog

_CREWS_HINT = "A number, or shifts: 3 from 06:00 to 14:00. The button edits them as a table."


class YardWorkspace(WorkFeature):
    def __init__(self, shell: Shell) -> None:
        self.work = YardWork(shell.controller)
        super().__init__(shell, YARD, self.work, "Yard work: a morning's tasks")
        bar, add = self.bar, self.add_action
        bar.add_choice("Aim", "objective", YARD_OBJECTIVE_LABELS)
        crews = bar.add_field(
            "Crews", "pool", _CREWS_HINT, text=self._shifts, letters=21, edit=self.work.type_shifts
        )
        shifts = add("Plan/settings", "S&hifts…", self._edit_shifts)
        set_icon(shifts, "map-grid")
        crews.addAction(shifts, QLineEdit.ActionPosition.TrailingPosition)
        bar.add_choice("Method", "method", YARD_METHOD_LABELS)
        self._unbroken = add("Plan/settings", "&No Interruptions", self.work.turn_interruptions)
        self._tidy = add("Plan/settings", "Avoid Needless &Interruptions", self._set_tidy)
        for action in (self._unbroken, self._tidy):
            action.setCheckable(True)
        self._free = add("Plan/settings", "&Free All Fixed Tasks", self.work.free)
        lists = add("File/print", "&Print Work Lists…", self._print, "Ctrl+P", "print")
        shell.add_tool("output", lists)
        self.work.arrived.connect(self.show_settings)
        add("Plan/settings", "Time &Limit…", self._ask_time_limit)
        add("Plan/settings", "&Minutes in a Period…", self._ask_period)
        taking = shell.add_action("Plan/analysis", "&Yard Tasks from a Station…", self._take)
        self.offers.append(("From a station’s plan…", taking))
        shell.context_menu_opening.connect(self._extend)
        self.show_settings()

    def build_page(self) -> YardPage:
        return YardPage(self.shell, self.work, Notice(self.offers))

    def show_settings(self) -> None:
        yard = self.work.session.document.yard
        self.bar.show_settings(yard)
        scheduled = self.work.scheduled
        self.bar.offer("method", scheduled.offered if scheduled else (YardMethod.AUTO,))
        self._unbroken.setChecked(not yard.interruptions)
        self._tidy.setChecked(yard.tidy)
        self._tidy.setEnabled(yard.interruptions)
        self._free.setEnabled(any(task.is_fixed for task in yard.tasks))

    def sample_story(self) -> str:
        return YARD_STORY

    def table_name(self) -> str:
        return TASKS.name

    def result_table(self) -> tuple[Table, Sequence[Any]]:
        scheduled = self.work.scheduled
        assert scheduled
        return written_schedule(scheduled.yard, scheduled.schedule.spells)

    def _shifts(self, pool: Pool) -> str:
        return shifts_text(pool, Timescale.of(self.work.session.document.yard))

    def _edit_shifts(self) -> None:
        ShiftsDialog(self.shell.window, self.work).open()

    def _print(self) -> None:
        WorkListsDialog(self.shell, self.work).open()

    def _ask_time_limit(self) -> None:
        about = "How long the optimiser may search for a better schedule, or for a proof."
        form = Form(self.shell.window, "Time Limit", about)
        limit = round(self.work.session.document.yard.time_limit)
        box = form.add_number("&Seconds", limit, 1, MAX_TIME_LIMIT)
        form.ask("Set", lambda: self.work.set("time limit", "time_limit", float(box.value())), box)

    def _ask_period(self) -> None:
        session = self.work.session
        minutes = session.document.yard.period_min
        about = "Periods are then shown as times of day, with period 0 at 00:00."
        if minutes:
            about = "The times stay, and weights count for each period. 0 shows periods."
        form = Form(self.shell.window, "Minutes in a Period", about)
        box = form.add_number("&Minutes", minutes or 0, 0, DAY)

        def enter() -> None:
            changed = set_period(session.document, box.value() or None)
            session.edit("Change minutes in a period", lambda _: changed)

        form.ask("Set", enter, box)

    def _set_tidy(self) -> None:
        self.work.set("interruptions", "tidy", self._tidy.isChecked())

    def _extend(self, menu: QMenu, place: Place) -> None:
        if (ref := place.ref) and ref.kind is Kind.STATION and ref.name in self.work.stations():
            menu.addAction("Yard Tasks from This Station’s Plan…", lambda: self._take(ref.name))

    def _take(self, station: str = "") -> None:
        station = station or "".join(self.shell.controller.selection.names(Kind.STATION)[-1:])
        if not (stations := self.work.stations()):
            text = "No plan picks up cars anywhere yet. Plan some jobs in Dispatch first."
            self.shell.banner.say(text, Tone.BAD)
            return
        about = "Each job picked up there becomes a task, due when its train leaves."
        yard = self.work.session.document.yard
        if yard.tasks:
            about += f" This replaces the present {count(len(yard.tasks), 'task')}."
        if not yard.period_min and not is_steady(yard.pool):
            about += " The shifts are in periods, and will have to be given again by the clock."
        form, usual = Form(self.shell.window, "Tasks from a Station’s Plan", about), Handling()
        chosen = form.add_list("&Station", stations, station)
        numbers = [
            form.add_number("Minutes of work for a &car", usual.minutes_per_car, 1, DAY),
            form.add_number("&Most crews on one task", usual.max_crews, 1, MAX_YARD_CREWS),
        ]

        def take() -> None:
            handling = Handling(*(number.value() for number in numbers))
            if self.work.take_from_station(chosen.currentText(), handling):
                self.shell.show_workspace(YARD)

        form.ask("Make tasks", take, chosen)
