"""The Repair gangs page: heat map or network, who goes where and why, and the sites or arcs."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtWidgets import QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import CrewWork
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.cells import RecordEdits
from railsched_gui.model.plan import Proof
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.allocation import Aim, Arc, Crews, Round, Site
from railsched_gui.model.work.allocation.columns import shown_columns
from railsched_gui.model.work.allocation.terms import Terms, terms_of
from railsched_gui.model.work.allocation.wording import obstacle_text, proof_of, worst_text
from railsched_gui.model.work.curves import number_text
from railsched_gui.model.work.schema import ARCS, SITES
from railsched_gui.model.work.validation import arc_flaws, site_flaws
from railsched_gui.views.kit.result_strip import Figure
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.transport import TransportBar
from railsched_gui.views.kit.widgets import Pane
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.tables.records.spec import Derived
from railsched_gui.views.work.allocation.curve_cells import CurveEditing
from railsched_gui.views.work.allocation.flow_picture import FlowPicture
from railsched_gui.views.work.allocation.heat_map import HeatMap
from railsched_gui.views.work.allocation.roster_pane import RosterPane
from railsched_gui.views.work.page import Figures, Notice, WorkPage

REPAIR_GANGS = "Repair gangs"
_OPENINGS = {
    Aim.RISK: "Where should the gangs go each {unit}, to keep the riskiest site safest?",
    Aim.PENALTY: "Where should the gangs go each {unit}, so that the dearest delay costs least?",
    Aim.NETWORK: "Which way should the gangs go, to keep the riskiest line safest?",
}
_HINTS = {
    Aim.RISK: "Risk falls with work done; traffic multiplies it. Double-click a curve to edit it.",
    Aim.PENALTY: "Work is gangs × time. Weight is the cost of each day, shift or hour late.",
    Aim.NETWORK: "Risk falls with the gangs on the arc. Double-click a curve to edit it.",
}
_KEYS = {
    Aim.RISK: "gangs in bold, over the risk; ▲ the worst",
    Aim.PENALTY: "gangs in bold, over the penalty if cleared then; ▲ the worst",
    Aim.NETWORK: "gangs and risk on each arc; ▲ the worst",
}


class _RowEdits(RecordEdits):
    """Complains in the window's own terms."""

    def flaws_of(self, document: Document, records: tuple[Any, ...]) -> Iterable[Flaw]:
        flaws = arc_flaws if self.kind is Kind.ARC else site_flaws
        return flaws(records, terms_of(document.crews))


class CrewsPage(WorkPage):
    def __init__(self, shell: Shell, work: CrewWork, notice: Notice) -> None:
        self.work = work
        transport = TransportBar(work.playback, lambda step: f"Round {step + 1}")
        super().__init__(shell, work, REPAIR_GANGS, transport, notice)
        self.opening = ElidedLabel(role="muted")
        self.opening.setContentsMargins(10, 4, 10, 0)
        self.column.insertWidget(0, self.opening)
        self._row_of: dict[str, int] = {}
        self._best: Round
        self.heat_map, self.network = HeatMap(), FlowPicture()
        self._pictures = QStackedWidget()
        picture = Pane("Allocation", self._pictures)
        self._key = ElidedLabel(role="muted")
        picture.header.addWidget(self._key, 1)
        for view in (self.heat_map, self.network):
            self._pictures.addWidget(view)
            view.chosen.connect(self._select)
        self.ceilings = Rows("Ceilings tried", ["Round", "Ceiling", "Result"], stretch=2)
        self.ceilings.chosen.connect(work.playback.go_to)
        self.why = plain_label(wrap=True)
        self.why.setContentsMargins(8, 6, 8, 8)
        self.roster = RosterPane()
        self.roster.chosen.connect(self._select)
        self.heat_map.period_chosen.connect(self.roster.show_period)
        self._proof = QWidget()
        column = QVBoxLayout(self._proof)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.ceilings, 1)
        column.addWidget(self.why)
        self.answers = QTabWidget(documentMode=True)
        self.answers.setAccessibleName("Answers")
        self.answers.addTab(self.roster, "Who goes where")
        self.answers.addTab(self._proof, "Why it is best")
        self.answers.currentChanged.connect(self._follow_tab)
        self.add_panes(picture, self.answers)
        self.across.setSizes([6300, 3700])
        for aim in Aim:
            self._add_table_for(aim)
        work.arrived.connect(self._list_rounds)
        work.session.changed.connect(self._follow_settings)
        work.playback.step_changed.connect(self._show_round)
        self.selection.changed.connect(self._show_round)

    def invitation(self) -> tuple[str, str]:
        if self.work.session.document.crews.aim is Aim.NETWORK:
            return "No arcs yet", (
                "Gangs go from a source to a sink along arcs, and each arc is safer the more it "
                "has. Type a first arc into the table below, or start from one of these."
            )
        return "No sites yet", (
            "Type a damaged site into the table below, then double-click its Risk to pick a shape. "
            "Or start from one of these."
            if self.work.session.document.crews.aim is Aim.RISK
            else "Type a damaged site into the table below, with its work and the day it is due. "
            "Or start from one of these."
        )

    def result(self) -> tuple[Figures, Proof | None]:
        if not (shared := self.work.shared):
            return [], None
        terms = terms_of(shared.crews)
        worst, where = worst_text(shared.crews, shared.allocation.best, terms)
        figures = [Figure(worst)]
        if shared.allocation.best.value:
            tone = Tone.WARNING if shared.crews.aim is Aim.PENALTY else Tone.PLAIN
            texts = worst, where[:100]
            figures = [self.figure(text, tone, "the worst", self._is_worst) for text in texts]
        return figures, proof_of(shared.allocation, terms)

    def _is_worst(self, record: Site | Arc) -> bool:
        shared = self.work.shared
        own = self._of_row(shared.crews.aim, self._worst)(record) if shared else None
        return bool(shared and own is not None and math.isclose(own, shared.allocation.best.value))

    def show_state(self) -> None:
        self.tables.setCurrentIndex(self._table_number())
        self._follow_settings()
        self.across.setEnabled(not self.work.stale)
        super().show_state()

    def _table_number(self) -> int:
        return list(Aim).index(self.work.session.document.crews.aim)

    def _terms(self) -> Terms:
        return terms_of(self.work.session.document.crews)

    def _follow_settings(self) -> None:
        aim = self.work.session.document.crews.aim
        self.opening.setText(_OPENINGS[aim].format(unit=self._terms().unit))
        if self.tables.currentIndex() != self._table_number():
            self.show_state()

    def _follow_tab(self) -> None:
        """The roster is of the best sharing, so the picture beside it must be too."""
        if self.answers.currentWidget() is self.roster:
            self.work.playback.pause()
            self.work.playback.last()
        self._show_round()

    def _add_table_for(self, aim: Aim) -> None:
        network = aim is Aim.NETWORK
        table, first = (ARCS, "Arc 1") if network else (SITES, "Site 1")
        edits = _RowEdits(DOCUMENT_TABLES[table.name], first)
        columns = shown_columns(aim, self._terms)
        results = [
            Derived(
                "Gangs sent" if network else "Work given",
                self._of_row(aim, self._sent),
                numeric=True,
            ),
            Derived(
                f"Worst {aim.figure}", self._of_row(aim, self._worst), number_text, numeric=True
            ),
        ]
        self.add_table(edits, [*columns, *results], _HINTS[aim])
        pane = self.tables.widget(self.tables.count() - 1)
        assert isinstance(pane, Pane)
        CurveEditing(self._tables[-1][0], pane.header, aim.figure)

    def _of_row(
        self, aim: Aim, figure: Callable[[int], float]
    ) -> Callable[[Site | Arc], float | None]:
        def value(record: Site | Arc) -> float | None:
            current = self.work.shared and self.work.shared.crews.aim is aim
            return (
                figure(self._row_of[record.name])
                if current and record.name in self._row_of
                else None
            )

        return value

    def _sent(self, row: int) -> float:
        assert self.work.shared
        return sum(self.work.shared.allocation.best.crews[row])

    def _worst(self, row: int) -> float:
        assert self.work.shared
        return max(level or 0.0 for level in self.work.shared.allocation.best.levels[row])

    def _list_rounds(self) -> None:
        self.ceilings.clear()
        if not (shared := self.work.shared):
            return
        self.roster.show_shared(shared)
        self._best = Round(None, shared.allocation.best)
        self._row_of = {name: row for row, name in enumerate(shared.allocation.rows)}
        for step, tried in enumerate(shared.allocation.rounds):
            ceiling = "none" if tried.below is None else f"below {number_text(tried.below)}"
            value = number_text(tried.sharing.value)
            result = "cannot be met" if tried.obstacle else f"worst {value}"
            self.ceilings.add([str(step + 1), ceiling, result], step)

    def _show_round(self) -> None:
        shared, step = self.work.shared, self.work.playback.step
        if not shared or step is None:
            return
        attempt, aim = shared.allocation.rounds[step], shared.crews.aim
        if step < len(shared.allocation.rounds) - 1 and not self.work.loading:
            self.answers.setCurrentWidget(self._proof)
        self.why.setText(_explanation(shared.allocation.crews, attempt))
        if self.answers.currentWidget() is self.roster:
            attempt = self._best
        view = self.network if aim is Aim.NETWORK else self.heat_map
        view.show_round(shared, attempt, self.selection.names(self._kind()))
        self._pictures.setCurrentWidget(view)
        self._key.setText(_KEYS[aim] + ("; dotted, what is in the way" if attempt.obstacle else ""))
        if item := self.ceilings.topLevelItem(step):
            self.ceilings.setCurrentItem(item)

    def _kind(self) -> Kind:
        return Kind.ARC if self.work.session.document.crews.aim is Aim.NETWORK else Kind.SITE

    def _select(self, name: str) -> None:
        self.selection.select([Ref(self._kind(), name)] if name else [])


def _explanation(crews: Crews, attempt: Round) -> str:
    worst = " ".join(worst_text(crews, attempt.sharing, terms_of(crews)))
    if attempt.below is None:
        return f"A first sharing, with no ceiling. {worst}."
    ceiling = f"every {crews.aim.figure} below {number_text(attempt.below)}"
    if attempt.obstacle:
        why = obstacle_text(crews, attempt.obstacle, terms_of(crews))
        return f"No sharing keeps {ceiling}, so this one is best. {why}"
    return f"This sharing keeps {ceiling}. {worst}."
