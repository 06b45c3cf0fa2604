"""Measures the window at a whole railway's size. Run it on a display:

    python -m tests.benchmarks.window [FOLDER] [--only PART ...] [--soak MINUTES]

Each figure is shown beside its target and as a ratio to it; above 1.00 is a miss.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import cycle, pairwise
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest

from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.records import rename
from railsched_gui.model.settings import Objective, Settings
from railsched_gui.views.app.application import make_application, open_window
from railsched_gui.views.app.file_menu import open_path
from railsched_gui.views.network.pane import NetworkMap
from railsched_gui.views.tables.feature import Tables
from railsched_gui.views.timeline.pane import Timeline
from tests.benchmarks import generate
from tests.support.window import LEFT, NO_KEYS, feature, keys, move

PARTS = ("start", "samples", "railway", "table")
FRAME_MS = 1000 / 30
NOT_BLOCKED_MS = 100


def show(what, milliseconds, target):
    print(
        f"{what:<52}{milliseconds:8.0f} ms  of {target:5.0f}  {milliseconds / target:5.2f}",
        flush=True,
    )


def start_up(label, target, *path):
    command = [sys.executable, "-m", "tests.benchmarks.first_window", *path]
    runs = []
    for _ in range(5):
        begun = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
            runs.append([1000 * (time.perf_counter() - begun) for _ in child.stdout])
        (Path(os.environ["RAILSCHED_HOME"]) / "preferences.ini").unlink(missing_ok=True)
    show(f"{label}: first window", median(run[0] for run in runs), target)
    show(f"{label}: trains drawn", median(run[1] for run in runs), 2000)


class Bench:
    def __init__(self):
        self.application = make_application()
        self.window = open_window(None)
        self.controller = self.window.controller
        self.controller.complained.connect(print)
        self.plot = feature(self.window, Timeline).plot
        self.canvas = feature(self.window, NetworkMap).canvas
        self.jobs = next(
            t for kind, t in feature(self.window, Tables).tables.items() if kind == "job"
        )
        self.beats = []
        self.heart = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self.heart.timeout.connect(lambda: self.beats.append(time.perf_counter()))
        self.settle()

    def until(self, done):
        loop, timer = QEventLoop(), QTimer(interval=1)
        timer.timeout.connect(lambda: done() and loop.quit())
        timer.start()
        loop.exec()
        timer.stop()

    def pause(self, seconds):
        end = time.perf_counter() + seconds
        self.until(lambda: time.perf_counter() > end)

    def settle(self):
        self.until(lambda: not (self.controller.storage.activity or self.controller.planner.busy))

    def planned(self):
        planner = self.controller.planner
        self.until(
            lambda: planner.outcome and not planner.stale and not self.controller.storage.activity
        )

    def timed(self, act):
        """Milliseconds until the act's effects have been painted."""
        begun = time.perf_counter()
        act()
        self.application.processEvents()
        self.application.processEvents()
        return 1000 * (time.perf_counter() - begun)

    @contextmanager
    def longest_block(self, what):
        self.beats = [time.perf_counter()]
        self.heart.start()
        yield
        self.pause(0.05)
        self.heart.stop()
        show(
            f"longest block: {what}",
            1000 * max(b - a for a, b in pairwise(self.beats)),
            NOT_BLOCKED_MS,
        )

    def change_a_job(self, number):
        def change(document):
            jobs = list(document.scenario.jobs)
            job = jobs[number % len(jobs)]
            jobs[number % len(jobs)] = job._replace(cars=job.cars % 3 + 1)
            return replace(document, scenario=replace(document.scenario, jobs=tuple(jobs)))

        self.controller.session.edit("Edit a job", change)

    def samples(self):
        for sample in SAMPLE_LIST:
            self.controller.storage.open_sample(sample)
            self.settle()
            times = []
            for number in range(9):
                times.append(self.timed(lambda n=number: (self.change_a_job(n), self.planned())))
                self.settle()
                self.controller.session.history.undo()
                self.settle()
            show(f"edit to new plan: {sample.title}", median(times), 100)

    def railway(self, folder, scratch):
        controller, playback = self.controller, self.controller.playback
        controller.session.history.setClean()
        self.pause(0.3)
        with self.longest_block("opening, to the first plan"):
            open_path(self.window.shell, folder)
            self.planned()
        document = controller.session.document
        controller.change_settings("Search longer", document.settings._replace(time_limit=600.0))
        self.planned()
        with self.longest_block("moving about while the optimiser runs"):
            playback.seek((playback.start + playback.end) / 3)
            frames = []
            playback.time_changed.connect(frames.append)
            playback.set_speed("5 min a second")
            playback.play()
            self.pause(10)
            playback.pause()
            playback.time_changed.disconnect(frames.append)
            show("frame: playback", 10_000 / len(frames), FRAME_MS)
            self._move_about()
            assert controller.planner.busy, "the optimiser finished too soon for this measurement"
        steps = [self.timed(playback.forward) for _ in range(40)]
        show("step", median(steps), 50)
        with self.longest_block("selecting jobs"):
            for job in document.scenario.jobs[:20]:
                controller.selection.select([Ref(Kind.JOB, job.name)])
                self.pause(0.1)
        with self.longest_block("editing a job, to the new plan"):
            waited = self.timed(lambda: (self.change_a_job(0), self.planned()))
        show("edit to new plan: the railway", waited, 500)
        with self.longest_block("saving"):
            controller.storage.save(scratch / "saved.railsched")
            self.until(lambda: not controller.storage.activity)
        with self.longest_block("setting now and renaming a station"):
            self._under_way()
        controller.selection.select(
            Ref(Kind.JOB, job.name) for job in document.scenario.jobs[-5000:]
        )
        self.jobs.setFocus()
        self.pause(0.3)
        before = controller.session.history.count()
        show("deleting 5,000 jobs", self.timed(lambda: keys(self.window, "Delete")), NOT_BLOCKED_MS)
        assert controller.session.history.index() <= before + 1
        assert len(controller.session.scenario.jobs) == max(len(document.scenario.jobs) - 5000, 0)

    def _under_way(self):
        controller, history = self.controller, self.controller.session.history
        before = history.index()
        controller.now_requested.emit(int(controller.playback.time))
        self.planned()
        station = Ref(Kind.STATION, controller.session.scenario.stations[0].name)
        controller.session.edit("Rename", lambda document: rename(document, station, "Renamed"))
        self.planned()
        assert history.index() == before + 2
        history.undo()
        self.pause(0.1)
        history.undo()
        self.planned()

    def _move_about(self):
        for name, widget in (("timeline", self.plot.viewport()), ("map", self.canvas)):
            corner = QPoint(widget.width() - 6, 6)
            QTest.mousePress(widget, LEFT, NO_KEYS, corner)
            points = (corner - QPoint(12 + 2 * n, 0) for n in range(40))
            times = [self.timed(partial(move, widget, point)) for point in points]
            QTest.mouseRelease(widget, LEFT, NO_KEYS, corner + QPoint(-90, 0))
            show(f"frame: panning the {name}", sum(times) / len(times), FRAME_MS)
            centre, times = widget.rect().center(), []
            for notch in [120] * 10 + [-120] * 10:
                spin = QPoint(), QPoint(0, notch), Qt.MouseButton.NoButton, NO_KEYS
                wheel = QWheelEvent(centre, centre, *spin, Qt.ScrollPhase.NoScrollPhase, False)
                times.append(self.timed(lambda w=widget, e=wheel: self.application.sendEvent(w, e)))
            show(f"frame: zooming the {name}", sum(times) / len(times), FRAME_MS)

    def table(self):
        self.controller.storage.adopt(
            Document(generate.line(100, 200, 100_000), Settings(Objective.TRANSIT)), "Line"
        )
        self.settle()
        self.pause(1)
        sorts = [
            self.timed(lambda c=column: self.jobs.sortByColumn(c, Qt.SortOrder.DescendingOrder))
            for column in range(self.jobs.model().columnCount())
        ]
        show("sorting 100,000 jobs, slowest column", max(sorts), 300)
        field = self.jobs.filter_box.field
        filters = [self.timed(lambda t=text: field.setText(t)) for text in ("S", "S01", "late", "")]
        show("filtering 100,000 jobs, slowest", max(filters), 300)

    def soak(self, folder, minutes):
        """Plays and edits; the last third's memory is compared with the middle third's."""
        controller, history = self.controller, self.controller.session.history
        controller.storage.open(folder)
        self.planned()
        end, sizes = time.perf_counter() + 60 * minutes, []
        for number in cycle(range(1000)):
            controller.playback.play()
            self.change_a_job(number)
            self.planned()
            self.pause(2)
            if number % 3 == 2:
                history.undo()
                self.planned()
            sizes.append((_resident(os.getpid()), _resident(controller.planner.worker.process.pid)))
            if time.perf_counter() > end:
                break
        third = len(sizes) // 3
        for column, name in enumerate(("window", "worker")):
            first, middle, last = (
                median(s[column] for s in sizes[n * third : (n + 1) * third]) for n in range(3)
            )
            sizes_text = f"{first:.0f}, {middle:.0f}, {last:.0f} MB"
            print(f"{name}, by thirds of {len(sizes)} edits: {sizes_text}  {last / middle:5.2f}")


def _resident(pid):
    return (
        int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
    )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", nargs="?", type=Path, help="in place of the generated railway")
    parser.add_argument("--only", nargs="*", choices=PARTS, default=PARTS)
    parser.add_argument("--soak", type=float, metavar="MINUTES", help="watch memory (Linux)")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch, folder = Path(name), arguments.folder
        os.environ["RAILSCHED_HOME"] = str(scratch / "home")
        if folder is None:
            generate.write(generate.network(100, 1000, 10_000), folder := scratch / "railway")
        if "start" in arguments.only:
            start_up("sample", 1500)
            start_up("railway", 2000, folder)
        bench = Bench()
        if "samples" in arguments.only:
            bench.samples()
        if "railway" in arguments.only:
            bench.railway(folder, scratch)
        if "table" in arguments.only:
            bench.table()
        if arguments.soak:
            bench.soak(folder, arguments.soak)
        bench.window.close_unasked()


if __name__ == "__main__":
    main()
