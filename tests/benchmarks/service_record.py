"""Opening, saving and editing a day of 1,000 cars, with and without a year's service record.

python -m tests.benchmarks.service_record
"""

import time
from dataclasses import replace
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from railsched_gui.controller.core.session import plans_alike
from railsched_gui.files.documents import load_document, save_document
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.records import rename
from railsched_gui.model.operations.service_record import Delivery, service_day
from tests.benchmarks.generate import line


def year(scenario):
    random = Random(1)
    for day in range(1, 366):
        deliveries = [
            Delivery(
                job.name,
                f"Customer {random.randrange(40)}",
                1,
                [f"ABCX {random.randrange(10**6)}"],
                job.origin,
                job.destination,
                [random.choice(scenario.trains).name],
                job.due,
                random.randrange(1440),
            )
            for job in scenario.jobs
        ]
        yield service_day(day, None, deliveries)


def least_seconds(work):
    times = []
    for _ in range(5):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def main():
    plain = Document(line(30, 20, 1000))
    job, times = Ref(Kind.JOB, plain.scenario.jobs[0].name), []
    with TemporaryDirectory() as scratch:
        for document in (plain, replace(plain, record=tuple(year(plain.scenario)))):
            path = Path(scratch, "day.railsched")
            steps = {
                "save": lambda d=document, p=path: save_document(d, p),
                "open": lambda p=path: load_document(p),
                "edit": lambda d=document: plans_alike(d, rename(d, job, "Renamed")),
            }
            times.append({name: least_seconds(work) for name, work in steps.items()})
        print(f"With the year, the file has {path.stat().st_size / 2**20:.1f} MB.")
    for name, without in times[0].items():
        with_year = times[1][name]
        print(f"{name}: {1000 * with_year:.1f} ms, {with_year / without:.1f} times as long")


if __name__ == "__main__":
    main()
