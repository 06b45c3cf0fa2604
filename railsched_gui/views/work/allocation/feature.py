"""The Crews workspace and its settings."""

from collections.abc import Sequence
from typing import Any

from railsched_gui.controller.work import CrewWork
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.typed_text import parse_whole
from railsched_gui.model.work.allocation import Aim
from railsched_gui.model.work.allocation.wording import AIM_LABELS
from railsched_gui.model.work.curves import steps_text
from railsched_gui.model.work.schema import ARCS, SITES, allocation_table, parse_pool, shares
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.work.allocation.page import CREWS, CrewsPage
from railsched_gui.views.work.page import Notice
from railsched_gui.views.work.settings_bar import POOL_HINT
from railsched_gui.views.work.workspace import WorkFeature


class CrewsWorkspace(WorkFeature):
    def __init__(self, shell: Shell) -> None:
        self.work = CrewWork(shell.controller)
        super().__init__(shell, CREWS, self.work, "Crews: storm repairs")
        bar = self.bar
        bar.add_choice("Aim", "aim", AIM_LABELS)
        bar.add_field("Crews", "pool", POOL_HINT, parse_pool, steps_text, 16)
        bar.add_field("Periods", "horizon", "How many, counted from 0.", parse_whole, letters=4)
        bar.add_field("Crews", "sent", "How many go from source to sink.", parse_whole, letters=4)
        for title, verb in (("Source", "enters"), ("Sink", "leaves")):
            hint = f"Leave it blank for the one node that no arc {verb}."
            bar.add_field(title, title.lower(), hint, letters=8).setPlaceholderText("automatic")
        self.show_settings()

    def build_page(self) -> CrewsPage:
        return CrewsPage(self.shell, self.work, Notice(self.offers))

    def show_settings(self) -> None:
        self.bar.show_settings(self.work.session.document.crews)
        fields = ("sent", "source", "sink") if self._network else ("pool", "horizon")
        self.bar.show_only("aim", *fields)

    def table_name(self) -> str:
        return ARCS.name if self._network else SITES.name

    def result_table(self) -> tuple[Table, Sequence[Any]]:
        assert self.work.shared
        crews, allocation, _ = self.work.shared
        return allocation_table(crews), list(shares(crews, allocation))

    @property
    def _network(self) -> bool:
        return self.work.session.document.crews.aim is Aim.NETWORK
