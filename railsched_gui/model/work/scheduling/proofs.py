"""The evidence that the yard's methods give for a bound, and its wording."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.scheduling.guarantees import Guarantee, Unmet
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import (
    FIGURE_NAMES,
    YARD_METHOD_LABELS,
    Yard,
    YardMethod,
    YardObjective,
)

NOTHING_TO_DO = Proof(True, "Nothing to do")
NOTHING_DUE = Proof(
    True, "Proven best: nothing is due", ("No task has a due time, so no schedule is late.",)
)


class Ground(Enum):
    """Each value is its sentence, with a place for each figure."""

    RULE = "The least-slack rule gave {0}."
    TIGHTENED = RULE + " Testing tighter deadlines by a maximum flow improved that to {1}."
    ALL_ALIKE = "No task has a due time or a cost, so every schedule is as good as any other."
    NO_COST = "No cost can be less than 0."
    ZERO = "No schedule can do better than 0."
    SHARED = "Even if all crews could share any task, {tasks} would be late."
    NO_WAITING = "Even if no task waited for a crew, there would be {0}."
    PRICES = "Prices on the crews' time show that nothing beats {0}."
    PROGRAM = "An integer program shows that nothing beats {0}."
    WINDOWS = (
        "Even if tasks could be interrupted at will, a maximum flow shows that the crews' time "
        "allows nothing better than {0}."
    )
    RELAXED = "Even if no task had to wait for another, be fixed or fit a shift, nothing beats {0}."
    EVEN_SHARE = "However the tasks are shared among the crews, the busiest makes for {0}."
    SEARCHED = "An exact search went through every schedule that might beat {0}, and none does."
    PARTLY_SEARCHED = "A search with prices on the crews' time shows that nothing beats {0}."
    NO_GAIN = (
        "All tasks are released together and the number of crews never changes, so no "
        "interruption can help here."
    )
    IMPOSSIBLE = "An exact search shows that there is no such schedule."
    RULE_MISFIT = "The chosen method's schedule did not keep to the shifts and fixed starts."
    STOPPED = "The search was stopped before it could settle the rest."
    TIME_RAN_OUT = "The time ran out before the rest was settled; a longer time limit may help."
    TOO_LARGE = "There are too many tasks and periods for an exact search."
    UNASSIGNED = "The assignment of tasks to periods was too large to finish."


class Argument(NamedTuple):
    """A ground, and the values of the objective that it speaks of."""

    ground: Ground
    values: tuple[float, ...] = ()


class Crowding(NamedTuple):
    """To beat `bound`, these tasks need `work` within the spans, where the crews have `supply`."""

    bound: float
    spans: tuple[tuple[int, int], ...]
    tasks: tuple[str, ...]
    work: int
    supply: int


Evidence = Guarantee | Unmet | Argument | Crowding


def proof_of(
    yard: Yard, method: YardMethod, evidence: Sequence[Evidence], bound: float, met: bool
) -> Proof:
    """`met` tells whether the schedule's value is the bound."""
    label, details = YARD_METHOD_LABELS[method], tuple(_sentence(yard, each) for each in evidence)
    if not met:
        return Proof(False, f"{label}: no schedule beats {_figure(yard, bound)}", details)
    by_luck = any(isinstance(each, Unmet) for each in evidence)
    return Proof(True, f"Proven best: {'it meets a bound' if by_luck else label.lower()}", details)


def _sentence(yard: Yard, evidence: Evidence) -> str:
    if isinstance(evidence, Guarantee):
        return f"{evidence.theorem} Source: Martin-Vega, 1975."
    if isinstance(evidence, Unmet):
        return f"This rule has no guarantee here: {evidence.text}."
    if isinstance(evidence, Argument):
        figures = (_figure(yard, value) for value in evidence.values)
        tasks = count(int(sum(evidence.values)), "task")
        return str(evidence.ground.value).format(*figures, tasks=tasks)
    opening = f"To do better than {_figure(yard, evidence.bound)}, {listing(evidence.tasks)}"
    if not evidence.spans:
        return f"{opening} would have to end sooner than is possible even without waiting."
    needed = shortfall(yard, evidence.spans, evidence.work, evidence.supply)
    return (
        f"{opening} would need {needed} (the flow test: Martin-Vega, 1975, sections 2.9.2 and 3.6)."
    )


def shortfall(yard: Yard, spans: Sequence[tuple[int, int]], work: int, supply: int) -> str:
    scale = Timescale.of(yard)
    when = listing([scale.span(*span) for span in spans])
    return f"{scale.work(work)} from {when}, and the crews have only {scale.length(supply)}"


def _figure(yard: Yard, value: float) -> str:
    if yard.objective is YardObjective.TARDY:
        return count(int(value), "late task")
    return f"a {FIGURE_NAMES[yard.objective]} of {Timescale.of(yard).figure(yard.objective, value)}"
