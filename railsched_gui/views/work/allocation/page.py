"""The Crews page: heat map or network, the ceilings tried, and the sites or arcs."""

from collections.abc import Callable

from PySide6.QtWidgets import QStackedWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.work import CrewWork
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.cells import RecordEdits
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.allocation import Aim, Arc, Crews, Round, Site
from railsched_gui.model.work.allocation.wording import obstacle_text, proof_of, worst_text
from railsched_gui.model.work.curves import number_text
from railsched_gui.model.work.schema import ARCS, SITES
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.transport import TransportBar
from railsched_gui.views.kit.widgets import Pane
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.tables.records.spec import Derived
from railsched_gui.views.work.allocation.flow_picture import FlowPicture
from railsched_gui.views.work.allocation.heat_map import HeatMap
from railsched_gui.views.work.page import Figures, Notice, WorkPage

CREWS = "Crews"
_COLUMNS = {
    Aim.RISK: ("site", "max_crews", "opens", "risk", "traffic"),
    Aim.PENALTY: ("site", "max_crews", "opens", "work", "due", "weight", "penalty"),
}
_HINTS = {
    Aim.RISK: "Risk falls with crew-periods had: 0=0.9 4=0.2. Traffic multiplies it, by period.",
    Aim.PENALTY: "The penalty is weight × periods past due, or a table by end such as 5=10 8=40.",
    Aim.NETWORK: "Risk falls with the crews on the arc: 0=9 3=5 6=1.",
}
_KEYS = {
    Aim.RISK: "crews in bold, over the risk; periods across; ▲ the worst",
    Aim.PENALTY: "crews in bold, over the penalty if cleared in that period; ▲ the worst",
    Aim.NETWORK: "crews and risk on each arc; ▲ the worst",
}


class CrewsPage(WorkPage):
    def __init__(self, shell: Shell, work: CrewWork, notice: Notice) -> None:
        self.work = work
        transport = TransportBar(work.playback, lambda step: f"Round {step + 1}")
        super().__init__(shell, work, CREWS, transport, notice)
        self._row_of: dict[str, int] = {}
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
        explanation = Pane("Ceilings", self.ceilings)
        explanation.header.addStretch()
        explanation.body.addWidget(self.why)
        self.add_panes(picture, explanation)
        for aim in Aim:
            self._add_table_for(aim)
        work.arrived.connect(self._list_rounds)
        work.session.changed.connect(self._follow_aim)
        work.playback.step_changed.connect(self._show_round)
        self.selection.changed.connect(self._show_round)

    def invitation(self) -> tuple[str, str]:
        if self.work.session.document.crews.aim is Aim.NETWORK:
            return "No arcs yet", (
                "Crews go from a source to a sink along arcs, and each arc is safer the more it "
                "has. Type a first arc into the table below, or start from one of these."
            )
        return "No sites yet", (
            "A pool of crews is shared among sites, such as repair gangs among damaged sections. "
            "Type a first site into the table below, or start from one of these."
        )

    def result(self) -> tuple[Figures, Proof | None]:
        if not (shared := self.work.shared):
            return [], None
        worst, where = worst_text(shared.crews, shared.allocation.best)
        return [(worst, Tone.PLAIN), (where[:80], Tone.PLAIN)], proof_of(shared.allocation)

    def show_state(self) -> None:
        self.tables.setCurrentIndex(self._table_number())
        self.across.setEnabled(not self.work.stale)
        super().show_state()

    def _table_number(self) -> int:
        return list(Aim).index(self.work.session.document.crews.aim)

    def _follow_aim(self) -> None:
        if self.tables.currentIndex() != self._table_number():
            self.show_state()

    def _add_table_for(self, aim: Aim) -> None:
        network = aim is Aim.NETWORK
        table, first = (ARCS, "Arc 1") if network else (SITES, "Site 1")
        edits = RecordEdits(DOCUMENT_TABLES[table.name], first)
        columns = ARCS.columns if network else [SITES.column(name) for name in _COLUMNS[aim]]
        results = [
            Derived(
                "Crews sent" if network else "Crew-periods",
                self._of_row(aim, self._sent),
                numeric=True,
            ),
            Derived(
                f"Worst {aim.figure}", self._of_row(aim, self._worst), number_text, numeric=True
            ),
        ]
        self.add_table(edits, [*columns, *results], _HINTS[aim])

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
        view = self.network if aim is Aim.NETWORK else self.heat_map
        view.show_round(shared, attempt, self.selection.names(self._kind()))
        self._pictures.setCurrentWidget(view)
        self._key.setText(_KEYS[aim] + ("; dotted, what is in the way" if attempt.obstacle else ""))
        if item := self.ceilings.topLevelItem(step):
            self.ceilings.setCurrentItem(item)
        self.why.setText(_explanation(shared.allocation.crews, attempt))

    def _kind(self) -> Kind:
        return Kind.ARC if self.work.session.document.crews.aim is Aim.NETWORK else Kind.SITE

    def _select(self, name: str) -> None:
        self.selection.select([Ref(self._kind(), name)] if name else [])


def _explanation(crews: Crews, attempt: Round) -> str:
    worst = " ".join(worst_text(crews, attempt.sharing))
    if attempt.below is None:
        return f"A first sharing, with no ceiling. {worst}."
    ceiling = f"every {crews.aim.figure} below {number_text(attempt.below)}"
    if attempt.obstacle:
        why = obstacle_text(crews, attempt.obstacle)
        return f"No sharing keeps {ceiling}, so this one is best. {why}"
    return f"This sharing keeps {ceiling}. {worst}."
