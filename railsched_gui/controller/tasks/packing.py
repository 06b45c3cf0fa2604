"""Pickles messages to and from workers so that a large one leaves the window room to run."""

import gc
import io
import pickle
import time
from typing import Any

from railsched_gui.files.bulk import in_bulk

_LARGE = 500_000
_PAUSE = 0.003


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Named tuples then unpack without running any Python, several times faster."""
        if isinstance(value, tuple) and hasattr(value, "_fields"):
            return tuple.__new__, (type(value), tuple(value))
        return NotImplemented


class _Unhurried(io.BytesIO):
    """Pickle reads and writes 64 kB at a time, and holds the interpreter in between."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > io.DEFAULT_BUFFER_SIZE:
            time.sleep(_PAUSE)
        return super().read(size)

    def write(self, data: Any, /) -> int:
        if self.tell():
            time.sleep(_PAUSE)
        return super().write(data)


def pack(message: object, unhurried: bool = False) -> bytes:
    stream = _Unhurried() if unhurried else io.BytesIO()
    _Packer(stream, pickle.HIGHEST_PROTOCOL).dump(message)
    return stream.getvalue()


def unpack(packed: bytes) -> Any:
    if len(packed) < _LARGE:
        return pickle.loads(packed)
    with in_bulk():
        message = pickle.load(_Unhurried(packed))
        # Ages the new records at once, where two collections would each walk through them all.
        gc.freeze()
        gc.unfreeze()
    return message
