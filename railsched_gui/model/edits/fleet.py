"""Putting the trains that a fleet calculation found into the timetable."""

from dataclasses import replace

from railsched_gui.model.document import Document
from railsched_gui.model.fleet.records import OnDemand
from railsched_gui.model.operations import Operations
from railsched_gui.model.plan.criteria import ON_TIME, criteria_of
from railsched_gui.model.settings import Objective, Transfers


def with_new_trains(document: Document, made: OnDemand, replacing: bool) -> Document:
    """Settings that would keep cars off the new trains go, as does all that names a removed one."""
    trains = tuple(new.train for new in made.trains)
    settings = document.settings._replace(first=None)
    if made.car_transfers:
        settings = settings._replace(transfers=Transfers.ANY)
    if replacing:
        document = replace(document, operations=Operations(), issued=None)
    else:
        trains = (*document.scenario.trains, *trains)
        if made.needs_other_aim and ON_TIME in criteria_of(settings.objective):
            settings = settings._replace(objective=Objective.DELIVERED)
    return replace(document, scenario=replace(document.scenario, trains=trains), settings=settings)
