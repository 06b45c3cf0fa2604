"""From the yard, or the crews, to everything the window shows about them."""

from typing import NamedTuple

from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.faults import InputError
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.allocation import Aim, Allocation, Crews
from railsched_gui.model.work.allocation.roster import Posting, roster
from railsched_gui.model.work.allocation.terms import terms_of
from railsched_gui.model.work.allocation.wording import NoAllocation, one_more_text
from railsched_gui.model.work.scheduling.guarantees import Conditions
from railsched_gui.model.work.scheduling.ranking import Rankings
from railsched_gui.model.work.validation import check_crews, check_yard, crews_faults, yard_faults
from railsched_gui.model.work.yard import Schedule, Yard, YardMethod

_CELLS_WORTH_SHOWING_FIRST = 1000


class Scheduled(NamedTuple):
    """`yard` is the sound part, and `offered` the methods that can run on it.

    `passed_over` says why the chosen method could not, in which case auto stood in.
    """

    yard: Yard
    schedule: Schedule
    rankings: Rankings
    offered: tuple[YardMethod, ...]
    passed_over: str


class Shared(NamedTuple):
    """`crews` is the sound part. `layers` has a network's nodes in columns.

    `one_more` says what another gang would change, once that has been solved too.
    """

    crews: Crews
    allocation: Allocation
    layers: tuple[tuple[str, ...], ...] = ()
    roster: tuple[tuple[Posting, ...], ...] = ()
    one_more: str = ""


class Worked(NamedTuple):
    """There is no result if nothing is sound, or if there is a `refusal`."""

    flaws: tuple[Flaw, ...]
    result: Scheduled | Shared | None = None
    refusal: str = ""


def schedule_yard(control: Control, yard: Yard) -> Worked:
    from railsched_gui.engines.yard.solve import solve_yard

    sound, flaws = check_yard(yard)

    conditions = Conditions(sound)
    unmet = conditions.refusal(sound.method)
    asked = sound._replace(method=YardMethod.AUTO) if unmet else sound

    def worked(schedule: Schedule) -> Worked:
        rankings, why = Rankings(sound, schedule), unmet.text if unmet else ""
        return Worked(flaws, Scheduled(sound, schedule, rankings, conditions.offered(), why))

    try:
        if faults := yard_faults(sound):
            raise InputError(faults)
        if not sound.tasks:
            return Worked(flaws)
        return worked(solve_yard(asked, control.stop, lambda first: control.report(worked(first))))
    except InputError as error:
        return Worked(flaws, refusal=str(error))


def share_crews(control: Control, crews: Crews) -> Worked:
    from railsched_gui.engines.allocation.network import node_layers
    from railsched_gui.engines.allocation.solve import allocate, allocate_one_more

    if faults := crews_faults(crews):
        return Worked((), refusal=str(InputError(faults)))
    terms = terms_of(crews)
    sound, flaws = check_crews(crews, terms)
    network = crews.aim is Aim.NETWORK
    if not (sound.arcs if network else sound.sites):
        return Worked(flaws)
    try:
        allocation = allocate(sound, control.stop)
    except NoAllocation as error:
        enough = not network and allocate_one_more(sound, lambda: True)
        return Worked(
            flaws, refusal=f"{error.fault(terms)}{' One more gang is enough.' if enough else ''}"
        )
    except InputError as error:
        return Worked(flaws, refusal=str(error))
    layers, postings = (node_layers(sound), ()) if network else ((), roster(allocation))
    shared = Shared(sound, allocation, layers, postings)
    if sum(map(len, allocation.best.crews)) > _CELLS_WORTH_SHOWING_FIRST:
        control.report(Worked(flaws, shared))
    more = allocate_one_more(sound, control.stop)
    if allocation.rounds[-1].obstacle and (more is None or more.rounds[-1].obstacle):
        shared = shared._replace(one_more=one_more_text(allocation, more))
    return Worked(flaws, shared)
