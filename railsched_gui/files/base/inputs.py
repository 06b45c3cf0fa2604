"""Keeps results off the files that they were made from.

Whatever is read inside `recording_inputs` becomes an input, and `atomic` refuses to write over it.
Every command runs inside it, so a new one needs no check of its own.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from railsched_gui.model.faults import Fault, InputError

_inputs: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def recording_inputs() -> Iterator[set[Path]]:
    inputs: set[Path] = set()
    token = _inputs.set(inputs)
    try:
        yield inputs
    finally:
        _inputs.reset(token)


def note_inputs(paths: Iterable[Path]) -> None:
    """A path need not exist: a new file of that name might be read in place of an input."""
    if (inputs := _inputs.get()) is not None:
        inputs.update(path.absolute() for path in paths)


def refuse_input(target: Path, inputs: Iterable[Path] | None = None) -> None:
    """Raise `InputError` if the target is an input, by any name or link."""
    for path in sorted(_inputs.get() or () if inputs is None else inputs):
        if _same_file(target, path):
            text = f"Not written: it would replace the input {path.name}."
            if not path.exists():
                text = f"Not written: it would be read as part of the input {path.parent.name}."
            raise InputError([Fault(text, "Choose another name.", str(target))])


def _same_file(one: Path, other: Path) -> bool:
    with suppress(OSError, ValueError):
        if one.exists():
            return one.is_file() and one.samefile(other)
        first, second = (Path(os.path.realpath(path)) for path in (one, other))
        # A folder's tables are found whatever their letter case.
        return first.parent == second.parent and first.name.lower() == second.name.lower()
    return False
