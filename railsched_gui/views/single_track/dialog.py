"""Resolve Conflicts: the waits that clear them, what those cost, and applying them."""

from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.single_track import Resolver
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import duration
from railsched_gui.model.single_track.records import Wait
from railsched_gui.model.single_track.wording import CAUTION, awaited, resolution_text
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.shell.banner import Banner
from railsched_gui.views.shell.watching import StopButton, Watcher


class ResolveConflicts(QDialog):
    def __init__(self, resolver: Resolver, banner: Banner, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Resolve Conflicts")
        self.resize(540, 300)
        self._resolver, self._banner = resolver, banner
        self.summary = plain_label(wrap=True)
        self.waits = Rows("Waits", ["Train", "Waits", "At", "Leaves", "For"], stretch=4)
        self.apply_button = QPushButton("Apply these waits")
        self.apply_button.setDefault(True)
        close = QPushButton("Close", autoDefault=False)
        foot = QHBoxLayout()
        foot.addWidget(StopButton(resolver))
        foot.addStretch()
        foot.addWidget(self.apply_button)
        foot.addWidget(close)
        layout = QVBoxLayout(self)
        layout.addWidget(self.summary)
        layout.addWidget(self.waits, 1)
        layout.addWidget(plain_label(CAUTION, "muted", wrap=True))
        layout.addLayout(foot)
        close.clicked.connect(self.reject)
        self.apply_button.clicked.connect(self._apply)
        self.waits.chosen.connect(self._reveal)
        Watcher(self, resolver).redraw.connect(self._show)

    def _show(self) -> None:
        resolver, found = self._resolver, self._resolver.answer
        self.apply_button.setEnabled(bool(found and found.waits))
        self.waits.clear()
        if found is None:
            doing = "Seeking waits…" if resolver.busy else "Waiting for the plan…"
            self.summary.setText(resolver.refusal or ("Stopped." if resolver.stopped else doing))
            return
        self.summary.setText(self._outcome() + " Seeking better…" * resolver.busy)
        for wait in found.waits:
            leaves = found.scenario.clock.show(wait.depart)
            cells = [wait.train, duration(wait.minutes), wait.station, leaves, awaited(wait)]
            self.waits.add(cells, wait)

    def _outcome(self) -> str:
        found, replay = self._resolver.answer, self._resolver.controller.planner.replay
        return resolution_text(found, replay.plan.figures) if found and replay else ""

    def _reveal(self, wait: Wait) -> None:
        place = Place(Ref(Kind.TRAIN, wait.train), time=wait.depart - wait.minutes)
        self._resolver.controller.reveal(place)

    def _apply(self) -> None:
        said = self._outcome()
        if self._resolver.apply():
            self.accept()
            self._banner.say(f"No conflict is left. {said}", Tone.PLAIN)
