"""Adding jobs."""

from dataclasses import replace

from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import name_after
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Job, Scenario

FIRST_JOB = "J1"


def next_job_name(scenario: Scenario) -> str:
    return name_after([job.name for job in scenario.jobs], FIRST_JOB)


def new_job(document: Document, name: str, origin: str = "", destination: str = "") -> Job:
    """One car without a due time, ready from the start or, on a day in progress, from now."""
    return Job(name, origin, destination, ready=document.operations.now or 0)


def add_job(document: Document, origin: str, destination: str) -> tuple[Document, str]:
    scenario = document.scenario
    for station in (origin, destination):
        if station not in scenario.station_named:
            raise EditRefused(f"There is no station {station}. Choose one on the map.")
    if origin == destination:
        raise EditRefused("A job needs two different stations. Choose another destination.")
    job = new_job(document, next_job_name(scenario), origin, destination)
    return replace(document, scenario=replace(scenario, jobs=(*scenario.jobs, job))), job.name
