"""Time the Jobs table on many jobs, against Python's own sort of their names.

python -m tests.benchmarks.tables [JOBS]
"""

import os
import random
import sys
import tempfile
from time import process_time

from tests.support.scenarios import line, train


def scenario(jobs):
    from railsched_gui.model.scenario import Job

    rng, stations = random.Random(1), [f"Station {n}" for n in range(30)]
    trains = [train(f"T{n}", jobs // 250, stations, 30 * n, 10) for n in range(100)]
    made = []
    for number in rng.sample(range(jobs), jobs):
        origin, destination = (stations[n] for n in sorted(rng.sample(range(30), 2)))
        ready = rng.randrange(2800)
        made.append(Job(f"J{number}", origin, destination, 1, ready, ready + rng.randrange(600)))
    return line(stations, trains, made)


def seconds(work):
    began = process_time()
    work()
    return process_time() - began


def main(jobs):
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication

    from railsched_gui.controller.controller import Controller
    from railsched_gui.model.document import Document
    from railsched_gui.model.refs import Kind
    from railsched_gui.model.settings import Method, Settings
    from railsched_gui.views.main_window import MainWindow
    from railsched_gui.views.tables.feature import Tables
    from railsched_gui.views.tables.record_actions import RecordActions

    application = QApplication([])
    window = MainWindow(Controller(), [Tables])
    window.show()
    document = Document(scenario(jobs), Settings(method=Method.CLOSEST_FIRST))
    window.controller.storage.adopt(document, "Benchmark")
    while window.controller.planner.busy:
        application.processEvents()
        application.thread().msleep(20)
    table = window.features[0].tables[Kind.JOB]
    table.bring_forward()
    unit = seconds(lambda: sorted(job.name for job in document.scenario.jobs))

    def forget_indexes():
        # An equal tuple that is not the document's own counts as an edit.
        table.rows.records = (*table.rows.records,)
        table.show_results()

    def report(title, work):
        taken = seconds(lambda: (work(), table.viewport().repaint()))
        print(f"{title:<34}{taken:7.3f} s {taken / unit:6.1f} × a plain sort")

    report("first filter, nothing indexed", lambda: table.filter_box.field.setText("on"))
    table.filter_box.clear()
    forget_indexes()
    for number, column in enumerate(table.rows.columns):
        report(
            f"first sort by {column.title}",
            lambda n=number: table.sortByColumn(n, Qt.AscendingOrder),
        )
    report("sort again", lambda: table.sortByColumn(0, Qt.DescendingOrder))
    table.sortByColumn(-1, Qt.AscendingOrder)
    table.filter_box.field.setText("lat")
    report("filter, a further letter", lambda: table.filter_box.field.setText("late"))
    report("replan shown while filtered", table.show_results)
    table.filter_box.clear()
    report("select all", table.selectAll)
    report("sort with all selected", lambda: table.sortByColumn(1, Qt.AscendingOrder))
    table.filter_box.field.setText("J1")
    table.selectAll()
    report(f"unfilter with {table.rows.blank_row:,} selected", table.filter_box.clear)
    report("delete them", window.shell.findChild(RecordActions).delete)
    report("undo", table.session.history.undo)
    window.close_unasked()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["RAILSCHED_HOME"] = home
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
