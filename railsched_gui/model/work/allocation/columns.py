"""The columns of sites and arcs in the window, which show and read dates and gangs."""

from collections.abc import Callable
from typing import Any

from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.work.allocation import Aim
from railsched_gui.model.work.allocation.curve_forms import CurveForm, curve_form
from railsched_gui.model.work.allocation.terms import Terms
from railsched_gui.model.work.schema import ARCS, SITES

_NAMES = {
    Aim.RISK: ("site", "max_crews", "opens", "risk", "traffic"),
    Aim.PENALTY: ("site", "max_crews", "opens", "work", "due", "weight", "penalty"),
}
_LABELS = {"max_crews": "Most gangs", "opens": "Work can start", "penalty": "Or a penalty curve"}


class _InTerms(Column):
    """`terms` is asked each time, so that cells follow a change of the start date."""

    terms: Callable[[], Terms]


class CurveCells(_InTerms):
    network = False

    @property
    def form(self) -> CurveForm:
        return curve_form(self.field, self.terms(), self.network)

    def file_text(self, value: Any) -> str:
        return self.form.text(value or ())

    def parse(self, text: str, *_: Any, **__: Any) -> Any:
        return self.form.parse(text)


class _PeriodCells(_InTerms):
    def file_text(self, value: Any) -> str:
        terms = self.terms()
        return terms.end_label(value) if self.field == "due" else terms.label(value)

    def parse(self, text: str, *_: Any, **__: Any) -> Any:
        if not text.strip():
            return self.default
        return self.terms().parse_end(text) if self.field == "due" else self.terms().parse(text)


def shown_columns(aim: Aim, terms: Callable[[], Terms]) -> list[Column]:
    network, shown = aim is Aim.NETWORK, []
    for plain in ARCS.columns if network else map(SITES.column, _NAMES[aim]):
        column = plain._replace(label=_LABELS.get(plain.name, plain.label))
        if column.kind is CellKind.STEPS:
            column = CurveCells._make(column)
            column.terms, column.network = terms, network
        elif column.field in ("opens", "due"):
            # Dates line up on the left, as curves do.
            column = _PeriodCells._make(column._replace(kind=CellKind.STEPS))
            column.terms = terms
        shown.append(column)
    return shown
