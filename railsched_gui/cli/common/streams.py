"""Standard output and error, made to behave alike on every system."""

import errno
import io
import os
import sys
from pathlib import Path


def prepare_streams() -> None:
    """Let any name be printed anywhere, even by a program that was started without a console."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            # Windows redirects in its code page, which cannot hold every name.
            settled = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if settled else "utf-8", errors="backslashreplace")


def is_closed_pipe(error: Exception) -> bool:
    """Whether the reader of the output has gone, which Windows reports as an invalid argument."""
    if isinstance(error, OSError) and error.errno == errno.EINVAL:
        return sys.platform == "win32" and error.filename is None
    return isinstance(error, BrokenPipeError)


def discard_output() -> None:
    """Python flushes again on exit, which would fail on a closed pipe."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, sys.stdout.fileno())
    os.close(nowhere)
