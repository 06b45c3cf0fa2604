"""The worker process's side of the conversation."""

import contextlib
import gc
import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable
from ctypes import c_int64
from enum import Enum, auto
from multiprocessing.connection import Connection
from typing import NamedTuple

from railsched_gui.controller.workers.packing import pack_answer
from railsched_gui.engines.common.budget import Unwanted
from railsched_gui.model.faults import EditRefused, InputError

FINISH, DROP = -1, -2
"""In place of the wanted task's number: end with what there is, or with nothing."""


class Control(NamedTuple):
    """A task's first argument: whether to stop now, and how to send news."""

    stop: Callable[[], bool]
    report: Callable[[object], None]


class Answer(Enum):
    """What a message from a worker process is about."""

    PROGRESS = auto()
    DONE = auto()
    FAILED = auto()
    DIED = auto()


class TaskError(Exception):
    """An unexpected error in a worker; its note holds the traceback."""


def serve(connection: Connection, wanted: c_int64) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    # Plans are many small records without cycles; frequent collections only slow their making.
    gc.set_threshold(200_000, 2, 2)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, OSError):
        while True:
            _run(connection, wanted, *connection.recv())


def _run(
    connection: Connection,
    wanted: c_int64,
    number: int,
    task: Callable[..., object],
    arguments: tuple[object, ...],
) -> None:
    def stop() -> bool:
        if wanted.value == DROP:
            raise Unwanted
        return wanted.value != number

    def answer(kind: Answer, payload: object) -> None:
        connection.send_bytes(pack_answer((number, kind, payload)))

    def report(news: object) -> None:
        stop()
        answer(Answer.PROGRESS, news)

    try:
        stop()
        result = task(Control(stop, report), *arguments)
        stop()
        answer(Answer.DONE, result)
    except Unwanted:
        answer(Answer.DONE, None)
    except (InputError, EditRefused) as refusal:
        answer(Answer.FAILED, refusal)
    except Exception as error:
        failure = TaskError(f"{type(error).__name__}: {error}")
        failure.add_note(traceback.format_exc())
        answer(Answer.FAILED, failure)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
