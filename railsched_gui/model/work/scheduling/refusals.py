"""Why a yard gets no schedule, and its wording."""

from typing import NamedTuple

from railsched_gui.model.base.wording import listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.work.scheduling.guarantees import Unmet
from railsched_gui.model.work.scheduling.proofs import Ground, shortfall
from railsched_gui.model.work.yard import Yard, YardMethod


class Misfit(NamedTuple):
    """Tasks for which there is no room, or none was found, as `ground` tells.

    After a flow test, they need `work` within the spans, where the crews have `supply`.
    """

    ground: Ground
    tasks: tuple[str, ...]
    spans: tuple[tuple[int, int], ...] = ()
    work: int = 0
    supply: int = 0


def refused(method: YardMethod, why: Unmet) -> InputError:
    text = f"The {method} method cannot be used here: {why.text}."
    return InputError([Fault(text, "Choose the auto method.")])


def unscheduled(yard: Yard, misfit: Misfit) -> InputError:
    fixed, names = any(task.is_fixed for task in yard.tasks), listing(misfit.tasks)
    limits = "the shifts and the fixed tasks" if fixed else "the shifts"
    remedy = f"{'Free a fixed task, lengthen' if fixed else 'Lengthen'} a shift, or add a crew."
    if misfit.spans:
        needed = shortfall(yard, misfit.spans, misfit.work, misfit.supply)
        text = f"The work does not fit {limits}: {names} would need {needed}."
    elif misfit.ground is Ground.WINDOWS:
        text = f"The work does not fit {limits}: {names} cannot end in time even with a crew free."
    elif misfit.ground is Ground.IMPOSSIBLE:
        text = (
            f"The work does not fit {limits}, as an exact search shows. "
            f"The nearest attempt has no room for {names}."
        )
    else:
        text = (
            f"No schedule was found that fits {limits}, though there may be one. "
            f"The nearest attempt has no room for {names}."
        )
        remedy += " A longer time limit may help." * (misfit.ground is Ground.TIME_RAN_OUT)
    return InputError([Fault(text, remedy)])
