"""The Repair gangs workspace and its settings."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from PySide6.QtWidgets import QLineEdit

from railsched_gui.controller.work import CrewWork
from railsched_gui.files.work import CREWS_STORY, NETWORK_STORY
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.typed_text import parse_whole
from railsched_gui.model.edits.work import set_crews
from railsched_gui.model.work.allocation import Aim
from railsched_gui.model.work.allocation.curve_forms import CurveForm, curve_form
from railsched_gui.model.work.allocation.roster import ROSTER
from railsched_gui.model.work.allocation.terms import (
    LENGTH_LABELS,
    parse_start,
    start_text,
    terms_of,
)
from railsched_gui.model.work.allocation.wording import AIM_LABELS
from railsched_gui.model.work.schema import ARCS, SITES, allocation_table, shares
from railsched_gui.views.kit.icons import set_icon
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.work.allocation.curve_dialog import CurveDialog, ask_curve
from railsched_gui.views.work.allocation.page import REPAIR_GANGS, CrewsPage
from railsched_gui.views.work.page import Notice
from railsched_gui.views.work.workspace import WorkFeature

_POOL_HINT = "A number, or one that changes: 3, 5 from Wed. The button edits it as a table."
_START_HINT = (
    "The first date, such as 2026-03-02. For shifts or hours add the time: 2026-03-02 06:00."
)


class CrewsWorkspace(WorkFeature):
    def __init__(self, shell: Shell) -> None:
        self.work = CrewWork(shell.controller)
        super().__init__(shell, REPAIR_GANGS, self.work, "Repair gangs: the week after a storm")
        bar = self.bar
        bar.add_choice("Aim", "aim", AIM_LABELS)
        pool = bar.add_field(
            "Gangs",
            "pool",
            _POOL_HINT,
            lambda text: self._pool_form.parse(text),
            lambda pool: self._pool_form.text(pool),
            20,
        )
        self._by_day = self.add_action("Plan/settings", "Gangs on &Duty…", self._edit_pool)
        set_icon(self._by_day, "map-grid")
        pool.addAction(self._by_day, QLineEdit.ActionPosition.TrailingPosition)
        start = bar.add_field("Start", "start", _START_HINT, parse_start, start_text, 11)
        start.setPlaceholderText("yyyy-mm-dd")
        bar.add_field("For", "horizon", "How many days, shifts or hours.", parse_whole, letters=3)
        bar.add_choice("Unit", "period", LENGTH_LABELS, labelled=False)
        bar.add_field("Gangs", "sent", "How many go from source to sink.", parse_whole, letters=4)
        for title, verb in (("Source", "enters"), ("Sink", "leaves")):
            hint = f"Leave it blank for the one node that no arc {verb}."
            bar.add_field(title, title.lower(), hint, letters=8).setPlaceholderText("automatic")
        self.show_settings()

    def build_page(self) -> CrewsPage:
        return CrewsPage(self.shell, self.work, Notice(self.offers))

    def show_settings(self) -> None:
        self.bar.show_settings(self.work.session.document.crews)
        among_sites = "pool", "start", "horizon", "period"
        self.bar.show_only("aim", *(("sent", "source", "sink") if self._network else among_sites))
        self._by_day.setEnabled(not self._network)

    def table_name(self) -> str:
        return ARCS.name if self._network else SITES.name

    def sample_story(self) -> str:
        return NETWORK_STORY if self._network else CREWS_STORY

    def result_table(self) -> tuple[Table, Sequence[Any]]:
        shared = self.work.shared
        assert shared
        return allocation_table(shared.crews), list(shares(shared.crews, shared.allocation))

    def further_results(self) -> list[tuple[Table, Sequence[Any]]]:
        shared = self.work.shared
        return [(ROSTER, list(chain(*shared.roster)))] if shared and shared.roster else []

    @property
    def _network(self) -> bool:
        return self.work.session.document.crews.aim is Aim.NETWORK

    @property
    def _pool_form(self) -> CurveForm:
        return curve_form("pool", terms_of(self.work.session.document.crews))

    def _edit_pool(self) -> None:
        document, form = self.work.session.document, self._pool_form
        crews = document.crews

        def check(pool: Any) -> None:
            set_crews(document, pool=pool)

        dialog = CurveDialog(self.shell.window, form.title, form, crews.pool, crews.horizon, check)
        if (pool := ask_curve(dialog)) is not None:
            self.work.set("gangs", "pool", pool)
