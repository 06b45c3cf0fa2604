"""Putting the trains that a fleet calculation found into the timetable."""

from dataclasses import replace

from railsched_gui.model.document import Document
from railsched_gui.model.fleet.records import OnDemand
from railsched_gui.model.operations import Operations
from railsched_gui.model.plan.criteria import ON_TIME, criteria_of
from railsched_gui.model.settings import Method, Objective, Transfers


def with_new_trains(document: Document, made: OnDemand, replacing: bool) -> Document:
    """Settings that would keep cars off the new trains go, as does all that names a removed one.

    Their plan comes along if it is one for the document as it then stands.
    """
    trains = tuple(new.train for new in made.trains)
    settings = document.settings._replace(first=None)
    if made.car_transfers:
        settings = settings._replace(transfers=Transfers.ANY)
    if ON_TIME in criteria_of(settings.objective):
        beside = Objective.DELIVERED if made.needs_other_aim else settings.objective
        settings = settings._replace(objective=made.aim if replacing else beside)
    kept = () if replacing else document.scenario.trains
    scenario = replace(document.scenario, trains=(*kept, *trains))
    new = replace(document, scenario=scenario, settings=settings)
    if not replacing:
        return new
    new = replace(new, operations=Operations(), issued=None)
    as_planned = settings[:3] == (made.aim, Transfers.ANY, Method.AUTO)
    if as_planned and made.plan and made.plan.figures.cars == sum(x.cars for x in new.planned.jobs):
        return replace(new, plan=made.plan)
    return new
