"""Adding jobs."""

from dataclasses import replace

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import name_after
from railsched_gui.model.edits.week import singled_out
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.scenario.validation import validate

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


def change_job(document: Document, job: Job) -> Document:
    """Put `job` in the place of the one with its name, which may be a single occurrence."""
    if job == document.planned.job_named.get(job.name):
        return document
    scenario = singled_out(document.scenario, [Ref(Kind.JOB, job.name)])
    for flaw in validate(Scenario(scenario.stations, jobs=(job,))).flaws:
        if flaw.ref.kind is Kind.JOB:
            raise EditRefused(f"{flaw.text} {flaw.remedy}")
    jobs = tuple(job if each.name == job.name else each for each in scenario.jobs)
    return replace(document, scenario=replace(scenario, jobs=jobs))
