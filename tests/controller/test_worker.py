from functools import partial
from multiprocessing import active_children

import pytest
from PySide6.QtCore import QObject

from railsched_gui.controller.workers import pool
from railsched_gui.controller.workers.worker import Worker
from tests.support import tasks
from tests.support.window import PATIENCE_MS


@pytest.fixture
def worker(qtbot):
    parent = QObject()
    made = Worker(parent)
    yield made
    made.close()


def heard(qtbot, signal, act):
    with qtbot.waitSignal(signal, timeout=PATIENCE_MS) as blocker:
        act()
    return blocker.args[0] if blocker.args else None


@pytest.mark.parametrize("first", [tasks.until_stopped, tasks.deaf])
def test_only_the_newest_request_is_answered(qtbot, worker, first):
    heard(qtbot, worker.progressed, lambda: worker.submit(first))
    worker.submit(tasks.echo, "older")
    assert heard(qtbot, worker.finished, lambda: worker.submit(tasks.echo, "newest")) == "newest"
    assert not worker.busy


def test_a_superseded_task_skips_its_ending_and_keeps_its_process(qtbot, worker):
    heard(qtbot, worker.progressed, lambda: worker.submit(tasks.slow_to_finish))
    before = worker.process.pid
    assert heard(qtbot, worker.finished, lambda: worker.submit(tasks.process_id)) == before


def test_a_stopped_task_gives_what_it_has(qtbot, worker):
    heard(qtbot, worker.progressed, lambda: worker.submit(tasks.until_stopped))
    assert heard(qtbot, worker.finished, worker.stop) == "stopped"


def test_a_task_that_ignores_stop_is_abandoned(qtbot, worker):
    heard(qtbot, worker.progressed, lambda: worker.submit(tasks.deaf))
    heard(qtbot, worker.abandoned, worker.stop)
    assert heard(qtbot, worker.finished, lambda: worker.submit(tasks.echo, 1)) == 1


def test_a_dead_process_is_replaced_and_the_request_repeated(qtbot, worker, tmp_path):
    answer = heard(qtbot, worker.finished, lambda: worker.submit(tasks.crash_once, tmp_path / "m"))
    assert answer == "recovered"


def test_a_request_that_kills_every_process_fails(qtbot, worker):
    assert "ended twice" in str(heard(qtbot, worker.failed, lambda: worker.submit(tasks.crash)))


def test_an_error_comes_back_with_its_traceback(qtbot, worker):
    error = heard(qtbot, worker.failed, lambda: worker.submit(tasks.divide, 0))
    assert "ZeroDivisionError" in str(error)
    assert "in divide" in error.__notes__[0]


def test_workers_that_take_turns_share_one_process(qtbot, worker):
    other = Worker(worker)
    first = heard(qtbot, worker.finished, lambda: worker.submit(tasks.process_id))
    assert heard(qtbot, other.finished, lambda: other.submit(tasks.process_id)) == first
    assert worker.process is other.process is None


def test_long_tasks_hold_up_no_other_and_leave_few_processes(qtbot, worker):
    planner = Worker(worker, dedicated=True)
    own = heard(qtbot, planner.finished, lambda: planner.submit(tasks.process_id))
    inquiries = [Worker(worker) for _ in range(pool.MOST_IDLE)]
    for inquiry in inquiries:
        heard(qtbot, inquiry.progressed, partial(inquiry.submit, tasks.until_stopped))
    assert heard(qtbot, planner.finished, lambda: planner.submit(tasks.process_id)) == own
    assert heard(qtbot, worker.finished, lambda: worker.submit(tasks.echo, "export")) == "export"
    for inquiry in inquiries:
        assert heard(qtbot, inquiry.finished, partial(inquiry.stop, PATIENCE_MS)) == "stopped"
    qtbot.waitUntil(lambda: len(active_children()) == pool.MOST_IDLE + 1)
    planner.close()
