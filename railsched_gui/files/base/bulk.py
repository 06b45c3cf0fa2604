"""Speeds up work that builds hundreds of thousands of records."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

_RARELY = 5_000_000
_MANY = 10_000
_lock = Lock()


@contextmanager
def in_bulk() -> Iterator[None]:
    """Make the cycle collector rare: it would scan the new records again and again for nothing."""
    with _lock:
        usual = gc.get_threshold()
        gc.set_threshold(_RARELY)
    try:
        yield
    finally:
        # Only the outermost use restores it, in whichever order threads finish.
        if usual[0] != _RARELY:
            with _lock:
                if gc.get_count()[0] > _MANY:
                    # Age the new records, or two collections would each walk through them all.
                    gc.freeze()
                    gc.unfreeze()
                gc.set_threshold(*usual)
