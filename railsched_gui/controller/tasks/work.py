"""From the yard, or the crews, to everything the window shows about them."""

from typing import NamedTuple

from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.faults import InputError
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.allocation import Aim, Allocation, Crews
from railsched_gui.model.work.scheduling.ranking import Rankings
from railsched_gui.model.work.validation import check_crews, check_yard, crews_faults, yard_faults
from railsched_gui.model.work.yard import Schedule, Yard


class Scheduled(NamedTuple):
    """`yard` is the sound part."""

    yard: Yard
    schedule: Schedule
    rankings: Rankings


class Shared(NamedTuple):
    """`crews` is the sound part. `layers` has a network's nodes in columns."""

    crews: Crews
    allocation: Allocation
    layers: tuple[tuple[str, ...], ...] = ()


class Worked(NamedTuple):
    """There is no result if nothing is sound, or if there is a `refusal`."""

    flaws: tuple[Flaw, ...]
    result: Scheduled | Shared | None = None
    refusal: str = ""


def schedule_yard(control: Control, yard: Yard) -> Worked:
    from railsched_gui.engines.yard.solve import solve_yard

    sound, flaws = check_yard(yard)

    def worked(schedule: Schedule) -> Worked:
        return Worked(flaws, Scheduled(sound, schedule, Rankings(sound, schedule)))

    try:
        if faults := yard_faults(sound):
            raise InputError(faults)
        if not sound.tasks:
            return Worked(flaws)
        return worked(solve_yard(sound, control.stop, lambda first: control.report(worked(first))))
    except InputError as error:
        return Worked(flaws, refusal=str(error))


def share_crews(control: Control, crews: Crews) -> Worked:
    from railsched_gui.engines.allocation.network import node_layers
    from railsched_gui.engines.allocation.solve import allocate

    if faults := crews_faults(crews):
        return Worked((), refusal=str(InputError(faults)))
    sound, flaws = check_crews(crews)
    network = crews.aim is Aim.NETWORK
    if not (sound.arcs if network else sound.sites):
        return Worked(flaws)
    try:
        allocation = allocate(sound, control.stop)
    except InputError as error:
        return Worked(flaws, refusal=str(error))
    return Worked(flaws, Shared(sound, allocation, node_layers(sound) if network else ()))
