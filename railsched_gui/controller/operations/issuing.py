"""The plan that the crews hold, and how the present one differs from it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.preferences import preferences
from railsched_gui.controller.exchange.exporter import Export, Exporter
from railsched_gui.controller.tasks.issuing import changed_papers
from railsched_gui.files.exports.changes import write_changes
from railsched_gui.files.tables.writer import SEPARATORS
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.document import Issued
from railsched_gui.model.edits.operations import mark_issued
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.plan.replay import Replay


class Issuing(QObject):
    """Only a finished plan of the present document is issued, exported or reprinted."""

    papers_compared = Signal(object, int)

    def __init__(self, controller: Controller, exporter: Exporter) -> None:
        super().__init__(controller)
        self._session, self._planner = controller.session, controller.planner
        self._exporter = exporter
        self._comparer = controller.new_worker(self, self._pass_on)
        self._session.changed.connect(self._comparer.cancel)

    def mark(self, replay: Replay | None = None) -> None:
        """The plan on show, or one that went out earlier."""
        replay = replay or self._finished()
        change = partial(mark_issued, planned=replay.scenario, plan=replay.plan)
        self._session.edit("Mark as issued", change)

    def is_issued(self, replay: Replay) -> bool:
        held = self._session.document.crews_hold.issued
        return held is not None and (held[0], held[1].parts) == (replay.scenario, replay.plan.parts)

    def export(self, path: Path) -> None:
        """A CSV file takes the separator last chosen in File > Export."""
        separator = SEPARATORS.get(str(preferences().value("export form", "")))
        work = partial(write_changes, self._issued().plan, self._finished().plan, path, separator)
        self._exporter.write(Export("changes", path, separator), work)

    def compare_papers(self) -> None:
        """`papers_compared` follows, with the trains and stations whose papers differ on a day."""
        replay = self._finished()
        newer, now = Issued(replay.scenario, replay.plan), self._session.document.operations.now
        self._comparer.submit(changed_papers, self._issued(), newer, now)

    def _pass_on(self, changed: tuple[list[Ref], int]) -> None:
        self.papers_compared.emit(*changed)

    def _issued(self) -> Issued:
        if (issued := self._session.document.issued) is None:
            raise EditRefused("No plan has been issued yet. Choose Day > Mark as Issued first.")
        return issued

    def _finished(self) -> Replay:
        if (replay := self._planner.finished) is None:
            raise EditRefused("The plan is still being made. Wait for it, or stop the search.")
        return replay
