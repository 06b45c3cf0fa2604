"""A long search on a terminal: its progress and Ctrl+C."""

import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from railsched_gui.cli.common.plan_report import figures_text
from railsched_gui.engines.common.budget import Stop
from railsched_gui.model.plan import Progress
from railsched_gui.model.plan.gap import gap_text
from railsched_gui.model.settings import Settings


@contextmanager
def stop_on_interrupt() -> Iterator[Stop]:
    """The first Ctrl+C asks the search to stop; the second interrupts as usual."""
    asked = False

    def ask(*_: object) -> None:
        nonlocal asked
        asked = True
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, ask)
    try:
        yield lambda: asked
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def status_line() -> Iterator[Callable[[str], None] | None]:
    """One line that rewrites itself on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    width = shutil.get_terminal_size().columns - 1

    def write(text: str) -> None:
        print(f"\r{text[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield write
    finally:
        write("")


@contextmanager
def progress_line(settings: Settings) -> Iterator[Callable[[Progress], None] | None]:
    def said(progress: Progress) -> str:
        best = figures_text(progress.figures, settings.objective)
        gap = gap_text(settings.objective, progress.figures, progress.bounds)
        return f"{progress.seconds:.1f} s  {best}.  {gap}"

    with status_line() as write:
        yield (lambda progress: write(said(progress))) if write else None
