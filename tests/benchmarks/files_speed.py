"""CPU time of reading and writing large files, against the standard library's bare parsers.

Run as `python -m tests.benchmarks.files_speed`.
"""

import csv
import json
import random
import tempfile
import time
from pathlib import Path

from railsched_gui.files.assignments import write_assignments
from railsched_gui.files.documents import document_format, load_document, save_document
from railsched_gui.model.document import Document
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.scenario import Job
from tests.support.scenarios import line, train


def made_up(jobs, trains):
    rng, names = random.Random(1), [f"Station {n}" for n in range(100)]
    return line(
        names,
        [train(f"T{n}", 40, names, 3 * n, 7, 2) for n in range(trains)],
        [
            Job(f"J{n}", *rng.sample(names, 2), 1 + n % 5, n % 1440, 1440 + n % 2880)
            for n in range(jobs)
        ],
    )


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def report(label, work, bare):
    ours, floor = seconds(work), seconds(bare)
    print(f"{label:<48}{ours:6.2f} s  {ours / floor:5.1f} times the bare library")


def csv_rows(paths):
    rows = []
    for path in paths:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows += csv.reader(file)
    return rows


def write_rows(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def main(folder):
    save_document(Document(made_up(100_000, 1000)), folder)
    tables = list(folder.glob("*.csv"))
    report(
        "Read 100,000 jobs and 100,000 calls",
        lambda: load_document(folder),
        lambda: csv_rows(tables),
    )
    rides = [tuple(Ride(f"T{n}", "A", n + k, "B", n + 9) for k in range(5)) for n in range(500)]
    parts = [Part(f"J{n}", 1, rides[n % 500], Status.ON_TIME) for n in range(100_000)]
    rows = [(part.job, 1, 1, *ride, "on time", "") for part in parts for ride in part.rides]
    out = folder / "assignments.csv"
    report(
        "Write 500,000 rides", lambda: write_assignments(parts, out), lambda: write_rows(out, rows)
    )
    document = Document(made_up(10_000, 200))
    data = document_format.encode(document)
    content = json.loads(data)
    report(
        "Encode 10,000 jobs and 20,000 calls",
        lambda: document_format.encode(document),
        lambda: json.dumps(content),
    )
    report("Decode them", lambda: document_format.decode(data, ""), lambda: json.loads(data))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
