"""The evidence that the yard's methods give for a bound, and its wording."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.curves import number_text
from railsched_gui.model.work.scheduling.guarantees import Guarantee, Unmet
from railsched_gui.model.work.yard import (
    FIGURE_NAMES,
    YARD_METHOD_LABELS,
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
    TIME_RAN_OUT = "The search ended before it could settle the rest; a longer time limit may."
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


def refused(method: YardMethod, why: Unmet) -> InputError:
    text = f"The {method} method cannot be used here: {why.condition.value.format(why.witness)}."
    return InputError([Fault(text, "Choose the auto method.")])


def proof_of(
    aim: YardObjective, method: YardMethod, evidence: Sequence[Evidence], bound: float, met: bool
) -> Proof:
    """`met` tells whether the schedule's value is the bound."""
    label, details = YARD_METHOD_LABELS[method], tuple(_sentence(aim, each) for each in evidence)
    if not met:
        return Proof(False, f"{label}: no schedule beats {_figure(aim, bound)}", details)
    by_luck = any(isinstance(each, Unmet) for each in evidence)
    return Proof(True, f"Proven best: {'it meets a bound' if by_luck else label.lower()}", details)


def _sentence(aim: YardObjective, evidence: Evidence) -> str:
    if isinstance(evidence, Guarantee):
        return f"{evidence.theorem} Source: Martin-Vega, 1975."
    if isinstance(evidence, Unmet):
        why = evidence.condition.value.format(evidence.witness)
        return f"This rule has no guarantee here: {why}."
    if isinstance(evidence, Argument):
        figures = (_figure(aim, value) for value in evidence.values)
        tasks = count(int(sum(evidence.values)), "task")
        return str(evidence.ground.value).format(*figures, tasks=tasks)
    opening = f"To do better than {_figure(aim, evidence.bound)}, {listing(evidence.tasks)}"
    if not evidence.spans:
        return f"{opening} would have to end sooner than is possible even without waiting."
    periods = listing([f"{start:,} to {end:,}" for start, end in evidence.spans])
    return (
        f"{opening} would need {count(evidence.work, 'crew-period')} from {periods}, and the crews "
        f"have only {evidence.supply:,} (the flow test: Martin-Vega, 1975, sections 2.9.2 and 3.6)."
    )


def _figure(aim: YardObjective, value: float) -> str:
    if aim is YardObjective.TARDY:
        return count(int(value), "late task")
    return f"a {FIGURE_NAMES[aim]} of {number_text(value)}"
