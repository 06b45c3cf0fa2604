"""Each kind of curve as a foreman reads it, types it and picks it ready-made."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from railsched_gui.model.base.typed_text import BadText, parse_decimal, parse_whole
from railsched_gui.model.work.allocation import PeriodLength
from railsched_gui.model.work.allocation.terms import Terms
from railsched_gui.model.work.curves import Point, Shift, number_text
from railsched_gui.model.work.schema import SITES, parse_pool

Steps = Sequence[tuple[int, float]]
Shape = Callable[[Steps], Steps]

_STEP = re.compile(r"(\S+)(?: +(?:from|after) +(.+))?", re.IGNORECASE)
_USUAL_RISK = (0, 10.0), (6, 1.0)
_USUAL_HIGHEST = {"traffic": 10, "penalty": 100, "max_crews": 2, "pool": 4}
_MOST_POINTS = 8


class CurveForm(NamedTuple):
    """`across` and `up` title the two columns and axes. A shape is fitted to the present curve."""

    field: str
    title: str
    about: str
    across: str
    up: str
    label: Callable[[int], str]
    parse_at: Callable[[str], int]
    shapes: Mapping[str, Shape]

    @property
    def counts_gangs(self) -> bool:
        return self.field in ("pool", "max_crews")

    def parse_value(self, text: str) -> float:
        return parse_whole(text) if self.counts_gangs else parse_decimal(text)

    def curve(self, steps: Steps) -> Any:
        """As the records that the document holds."""
        if self.counts_gangs:
            return tuple(Shift(at, round(value)) for at, value in steps)
        return tuple(Point(at, float(value)) for at, value in steps)

    def text(self, steps: Steps) -> str:
        """`3 → 5 from Wed 4 Mar`; `parse` reads it back, with commas for arrows too."""
        word = "after" if self.field == "risk" else "from"
        return " → ".join(
            number_text(value) + (f" {word} {self.label(at)}" * bool(at or self.field == "penalty"))
            for at, value in steps
        )

    def parse(self, text: str) -> Any:
        """What `text` gives, or the form in files: `0=3 2=5`."""
        if not re.search(r"\b(from|after)\b", text, re.IGNORECASE):
            return (
                parse_pool(text) if self.field == "pool" else SITES.column(self.field).parse(text)
            )
        steps = []
        for part in re.split(r",\s+|\s*(?:;|→|->)\s*", text.strip()):
            if not (found := _STEP.fullmatch(part)):
                example = self.text(next(iter(self.shapes.values()))(())[:2])
                raise BadText("This is not a list of steps.", f"Write it like {example}.")
            steps.append((self.parse_at(found[2]) if found[2] else 0, self.parse_value(found[1])))
        return self.curve(steps)


def curve_form(field: str, terms: Terms, network: bool = False) -> CurveForm:
    """`field` is `pool`, or a curve of a site or an arc."""
    if field == "risk":
        had = "Gangs on it" if network else f"{terms.work_unit.capitalize()}s done"
        about = "How the risk falls as work is done: gangs × time."
        if network:
            about = "How the risk falls with more gangs."
        falls = {"Steady gain": 1.0, "Quick first fix": 2.5, "Safe only when done": 0.0}
        shapes = {name: _falling(power) for name, power in falls.items()}
        return CurveForm(field, "Risk", about, had, "Risk", str, parse_whole, shapes)
    last, highest = max(terms.horizon - 1, 1), _USUAL_HIGHEST[field]

    def shape(share: Callable[[int], float], ats: Sequence[int]) -> Shape:
        def fitted(steps: Steps) -> Steps:
            top = max((value for _, value in steps), default=0) or highest
            digits = 0 if field in ("pool", "max_crews") else 2
            return _changes([(at, round(top * share(at), digits)) for at in ats])

        return fitted

    spread, half = _spread(last), (last + 1) // 2
    if field == "penalty":
        ends = [at + 1 for at in spread]
        shapes = {
            "Rising steadily": shape(lambda end: (end - 1) / last, ends),
            "Ever faster": shape(lambda end: ((end - 1) / last) ** 2, ends),
            "One deadline": shape(lambda _: 1, [half + 1]),
        }
        about = "What it costs if the site is cleared then or later. It replaces Due and Weight."
        return CurveForm(
            field, "Penalty", about, "Cleared", "Penalty", terms.end_label, terms.parse_end, shapes
        )
    shapes = {
        "Building up": shape(lambda at: (at + 1) / (last + 1), spread),
        "The same throughout": shape(lambda _: 1, [0]),
        "More from half-way": shape(lambda at: 1 if at else 0.6, [0, half]),
    }
    if terms.start.day and terms.length is PeriodLength.DAY:
        shapes["Weekdays only"] = shape(lambda at: not terms.is_weekend(at), range(last + 1))
    title, up, about = {
        "pool": ("Gangs on duty", "Gangs", "How many gangs there are to send."),
        "max_crews": ("Most gangs", "Gangs", "How many gangs can work there at once."),
        "traffic": ("Traffic", "Traffic", "The trains that pass, say. It multiplies the risk."),
    }[field]
    return CurveForm(field, title, about, "From", up, terms.label, terms.parse, shapes)


def _falling(power: float) -> Shape:
    """From the first value to the last; with a power of 0, all at the end."""

    def fitted(steps: Steps) -> Steps:
        (_, high), (work, low) = (steps[0], steps[-1]) if steps else _USUAL_RISK
        if not work or low >= high:
            work, low = work or _USUAL_RISK[1][0], high / 10
        between = [
            (at, low + (high - low) * (1 - at / work) ** power) for at in _spread(work)[1:-1]
        ]
        rounded = [(at, min(high, max(low, float(f"{risk:.3g}")))) for at, risk in between]
        return _changes([(0, high), *rounded, (work, low)])

    return fitted


def _spread(last: int) -> list[int]:
    steps = min(last, _MOST_POINTS - 1)
    return [round(last * step / steps) for step in range(steps + 1)]


def _changes(steps: Steps) -> Steps:
    return [next(run) for _, run in groupby(steps, key=itemgetter(1))]
