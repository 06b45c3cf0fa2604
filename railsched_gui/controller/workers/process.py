"""A spawned process, with threads that talk to it so that the window never waits on a pipe."""

import contextlib
import multiprocessing
import queue
import threading
from collections.abc import Callable
from ctypes import c_int64

from railsched_gui.controller.workers.loop import Answer, serve
from railsched_gui.controller.workers.packing import pack_request, unpack

Listener = Callable[["WorkerProcess", int, Answer, object], None]


class WorkerProcess:
    """`listener` is called on the receiving thread. A task stops when it is no longer `wanted`."""

    def __init__(self, listener: Listener | None = None) -> None:
        context = multiprocessing.get_context("spawn")
        self.wanted = context.RawValue(c_int64, 0)
        self.listener = listener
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
