"""A spawned process, with threads that talk to it so that the window never waits on a pipe."""

import contextlib
import multiprocessing
import queue
import threading
from collections.abc import Callable
from ctypes import c_int64

from railsched_gui.controller.workers.loop import Answer, load_engines, serve
from railsched_gui.controller.workers.packing import pack_request, unpack

Listener = Callable[["WorkerProcess", int, Answer, object], None]
_MOST_SPARES = 3


class WorkerProcess:
    """`listener` is called on the receiving thread. A task stops when it is no longer `wanted`."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.wanted = context.RawValue(c_int64, 0)
        self.listener: Listener | None = None
        self._connection, theirs = context.Pipe()
        self._outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._process = context.Process(target=serve, args=(theirs, self.wanted), daemon=True)
        self._process.start()
        theirs.close()
        self.pid = self._process.pid
        self.alive = True
        self._sender = threading.Thread(target=self._send_all, daemon=True)
        self._sender.start()
        threading.Thread(target=self._receive_all, daemon=True).start()

    def start(
        self, number: int, task: Callable[..., object], arguments: tuple[object, ...]
    ) -> None:
        self.wanted.value = number
        self._outbox.put((number, task, arguments))

    def kill(self) -> None:
        self.listener = None
        self._process.kill()

    def _send_all(self) -> None:
        with contextlib.suppress(OSError):
            while (message := self._outbox.get()) is not None:
                self._connection.send_bytes(pack_request(message))

    def _receive_all(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                self._tell(*unpack(self._connection.recv_bytes()))
        self.alive = False
        self._outbox.put(None)
        self._sender.join()
        self._connection.close()
        self._tell(0, Answer.DIED, None)

    def _tell(self, number: int, kind: Answer, payload: object) -> None:
        if listener := self.listener:
            listener(self, number, kind, payload)


_spares: list[WorkerProcess] = []


def take_process() -> WorkerProcess:
    """An idle process that has already loaded its libraries, or else a new one."""
    while _spares:
        if (process := _spares.pop()).alive:
            return process
    return WorkerProcess()


def return_process(process: WorkerProcess) -> None:
    process.listener = None
    if len(_spares) < _MOST_SPARES:
        _spares.append(process)
    else:
        process.kill()


def warm_up() -> None:
    """Have a process load the engines while the window is being built."""
    process = WorkerProcess()
    process.start(0, load_engines, ())
    return_process(process)
