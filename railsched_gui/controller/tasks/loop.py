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
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection
from typing import NamedTuple

from railsched_gui.controller.tasks.packing import pack
from railsched_gui.model.faults import EditRefused, InputError


class Control(NamedTuple):
    """A task's first argument: whether to stop now, and how to send news."""

    stop: Callable[[], bool]
    report: Callable[[object], None]


class Answer(Enum):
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


def load_engines(_: Control) -> None:
    import_module("railsched_gui.controller.tasks.planning")
    import_module("railsched_gui.engines.replan.day")


def _run(
    connection: Connection,
    wanted: c_int64,
    number: int,
    task: Callable[..., object],
    arguments: tuple[object, ...],
) -> None:
    def answer(kind: Answer, payload: object) -> None:
        connection.send_bytes(pack((number, kind, payload)))

    try:
        control = Control(lambda: wanted.value != number, partial(answer, Answer.PROGRESS))
        answer(Answer.DONE, task(control, *arguments))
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
