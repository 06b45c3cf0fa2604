"""Finds the processes and timers that a test started and left running."""

import multiprocessing
import subprocess
import weakref

from PySide6.QtCore import QTimer
from shiboken6 import isValid

from railsched_gui.controller.workers import pool

_SECONDS_TO_DIE = 2


class Leftovers:
    """Watches from its making. The pool's idle processes are meant to outlive a test."""

    def __init__(self, monkeypatch, patience=_SECONDS_TO_DIE):
        self._patience = patience
        self._timers, self._commands = weakref.WeakSet(), []
        start_timer, start_command = QTimer.start, subprocess.Popen.__init__

        def note_timer(timer, *arguments):
            self._timers.add(timer)
            start_timer(timer, *arguments)

        def note_command(command, *arguments, **options):
            start_command(command, *arguments, **options)
            self._commands.append(command)

        monkeypatch.setattr(QTimer, "start", note_timer)
        monkeypatch.setattr(subprocess.Popen, "__init__", note_command)

    def end(self):
        """Ends them, so that no later test is blamed, and says what they were."""
        return [*self._end_timers(), *self._end_workers(), *self._end_commands()]

    def _end_timers(self):
        for timer in list(self._timers):
            if isValid(timer) and timer.isActive():
                timer.stop()
                yield f"timer of {timer.objectName() or type(timer.parent()).__name__}"

    def _end_workers(self):
        idle = {process.pid for process in pool.idle}
        for process in multiprocessing.active_children():
            if process.pid not in idle:
                process.join(self._patience)
                if process.is_alive():
                    process.kill()
                    process.join()
                    yield "worker process"

    def _end_commands(self):
        for command in self._commands:
            try:
                command.wait(self._patience)
            except subprocess.TimeoutExpired:
                command.kill()
                command.wait()
                yield f"process {command.args}"
