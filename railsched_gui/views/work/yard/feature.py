"""The Yard work workspace, its settings, and tasks from a station's plan."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import YardWork
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.wording import count
from railsched_gui.model.work.curves import steps_text
from railsched_gui.model.work.limits import MAX_TIME_LIMIT, MAX_YARD_CREWS
from railsched_gui.model.work.scheduling.station_tasks import Handling
from railsched_gui.model.work.schema import SCHEDULE, TASKS, parse_pool
from railsched_gui.model.work.yard import YARD_METHOD_LABELS, YARD_OBJECTIVE_LABELS, methods_for
from railsched_gui.views.kit.form import Form
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.work.page import Notice
from railsched_gui.views.work.settings_bar import POOL_HINT
from railsched_gui.views.work.workspace import WorkFeature
from railsched_gui.views.work.yard.page import YARD, YardPage


class YardWorkspace(WorkFeature):
    def __init__(self, shell: Shell) -> None:
        self.work = YardWork(shell.controller)
        super().__init__(shell, YARD, self.work, "Yard work: a day's tasks")
        self.bar.add_choice("Aim", "objective", YARD_OBJECTIVE_LABELS)
        self.bar.add_field("Crews", "pool", POOL_HINT, parse_pool, steps_text, 14)
        self.bar.add_choice("Method", "method", YARD_METHOD_LABELS)
        add = self.add_action
        self._tidy = add("Plan/settings", "Avoid Needless &Interruptions", self._set_tidy)
        self._tidy.setCheckable(True)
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
        self.bar.offer("method", methods_for(yard.objective))
        self._tidy.setChecked(yard.tidy)

    def table_name(self) -> str:
        return TASKS.name

    def result_table(self) -> tuple[Table, Sequence[Any]]:
        return SCHEDULE, self.work.scheduled.schedule.spells if self.work.scheduled else ()

    def _ask_time_limit(self) -> None:
        about = "How long to search for the fewest late tasks or the least total cost."
        form = Form(self.shell.window, "Time Limit", about)
        limit = round(self.work.session.document.yard.time_limit)
        box = form.add_number("&Seconds", limit, 1, MAX_TIME_LIMIT)
        form.ask("Set", lambda: self.work.set("time limit", "time_limit", float(box.value())), box)

    def _ask_period(self) -> None:
        about = "The clock then shows each period's time of day. 0 turns that off."
        form = Form(self.shell.window, "Minutes in a Period", about)
        box = form.add_number("&Minutes", self.work.session.document.yard.period_min or 0, 0, DAY)
        enter = partial(self.work.set, "minutes in a period", "period_min")
        form.ask("Set", lambda: enter(box.value() or None), box)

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
        if replaced := len(self.work.session.document.yard.tasks):
            about += f" This replaces the present {count(replaced, 'task')}."
        form, usual = Form(self.shell.window, "Tasks from a Station’s Plan", about), Handling()
        chosen = form.add_list("&Station", stations, station)
        numbers = [
            form.add_number("Minutes in a &period", usual.period_min, 1, DAY),
            form.add_number("Minutes of work for a &car", usual.minutes_per_car, 1, DAY),
            form.add_number("&Most crews on one task", usual.max_crews, 1, MAX_YARD_CREWS),
        ]

        def take() -> None:
            handling = Handling(*(number.value() for number in numbers))
            if self.work.take_from_station(chosen.currentText(), handling):
                self.shell.show_workspace(YARD)

        form.ask("Make tasks", take, chosen)
