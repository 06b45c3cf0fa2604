"""Speeds up work that builds hundreds of thousands of records."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_RARELY = 5_000_000


@contextmanager
def in_bulk() -> Iterator[None]:
    """Make the cycle collector rare: it would scan the new records again and again for nothing."""
    usual = gc.get_threshold()
    gc.set_threshold(_RARELY)
    try:
        yield
    finally:
        # Only the outermost use restores it, in whichever order threads finish.
        if usual[0] != _RARELY:
            gc.set_threshold(*usual)
