"""Pickles messages to and from workers so that a large one leaves the window room to run."""

import io
import pickle
import time
from typing import Any

from railsched_gui.files.base.bulk import in_bulk

_LARGE = 500_000
_PAUSE = 0.003
_REPAINT = 0.08
_FREED_AT_ONCE = 5000


class _WorkerPacker(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Named tuples then unpack without running any Python, several times faster."""
        if isinstance(value, tuple) and hasattr(value, "_fields"):
            return tuple.__new__, (type(value), tuple(value))
        return NotImplemented


class _WindowPacker(pickle.Pickler):
    """Keeps what it makes in `made`; its memo would otherwise free it all in one long stall."""

    def __init__(self, stream: io.BytesIO, made: list[object]) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._made = made

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, tuple) and hasattr(value, "_fields"):
            self._made.append(fields := tuple(value))
            return type(value), fields
        return NotImplemented


class _Unhurried(io.BytesIO):
    """Pickle reads and writes 64 kB at a time, and holds the interpreter in between."""

    _gave_way = False

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > io.DEFAULT_BUFFER_SIZE:
            time.sleep(_PAUSE)
        return super().read(size)

    def write(self, data: Any, /) -> int:
        """A large request follows an edit, and lets that be painted first."""
        if self.tell():
            time.sleep(_PAUSE if self._gave_way else _REPAINT)
            self._gave_way = True
        return super().write(data)


def pack_answer(message: object) -> bytes:
    stream = io.BytesIO()
    _WorkerPacker(stream, pickle.HIGHEST_PROTOCOL).dump(message)
    return stream.getvalue()


@in_bulk()
def pack_request(message: object) -> bytes:
    stream = _Unhurried()
    made: list[object] = []
    _WindowPacker(stream, made).dump(message)
    while made:
        del made[-_FREED_AT_ONCE:]
    return stream.getvalue()


def unpack(packed: bytes) -> Any:
    if len(packed) < _LARGE:
        return pickle.loads(packed)
    with in_bulk():
        return pickle.load(_Unhurried(packed))
