"""Adding jobs."""

from dataclasses import replace

from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import unused_name
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Job, Scenario


def next_job_name(scenario: Scenario) -> str:
    """It counts on from the last job's name, where that ends in a number."""
    last = scenario.jobs[-1].name if scenario.jobs else ""
    return unused_name(scenario.job_named, last if last[-1:].isdecimal() else "J1")


def new_job(document: Document, origin: str = "", destination: str = "") -> Job:
    """One car without a due time, ready from the start or, on a day in progress, from now."""
    ready = document.operations.now or 0
    return Job(next_job_name(document.scenario), origin, destination, ready=ready)


def add_job(document: Document, origin: str, destination: str) -> tuple[Document, str]:
    scenario = document.scenario
    for station in (origin, destination):
        if station not in scenario.station_named:
            raise EditRefused(f"There is no station {station}. Choose one on the map.")
    if origin == destination:
        raise EditRefused("A job needs two different stations. Choose another destination.")
    job = new_job(document, origin, destination)
    return replace(document, scenario=replace(scenario, jobs=(*scenario.jobs, job))), job.name
