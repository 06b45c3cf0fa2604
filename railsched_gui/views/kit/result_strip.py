"""A result's figures, the badge that says how good it is, and the state of the search."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.plan import Proof
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.questions import tell
from railsched_gui.views.kit.text import plain_label, set_tone, tooltip, without_mnemonic
from railsched_gui.views.kit.theme import colours, theme
from railsched_gui.views.kit.widgets import named

_QUIET_MS = 250
_BADGE_PADDING = 56


class ResultStrip(QWidget):
    stop_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Result")
        self.setFixedHeight(36)
        self._labels: list[QLabel] = []
        self.proof: Proof | None = None
        self._figures = QHBoxLayout()
        self._figures.setSpacing(18)
        self.badge = named(QToolButton(), "How good this result is")
        self.badge.setProperty("role", "badge")
        self.badge.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.badge.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.badge.clicked.connect(self._explain)
        self._badge_room = _Room()
        self._badge_room.resized.connect(self._fit_badge)
        self.badge.setParent(self._badge_room)
        self._bar = named(QProgressBar(textVisible=False, maximum=0), "Search progress")
        self._bar.setFixedWidth(70)
        self.stop_button = QPushButton("Stop")
        self.stop_button.setToolTip("Stop searching and keep the best so far")
        self.stop_button.clicked.connect(self.stop_requested)
        # Most searches end within a blink; showing progress for those would only flicker.
        self._quiet = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._quiet.timeout.connect(self._show_search)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 0, 6, 0)
        layout.addLayout(self._figures)
        layout.addSpacing(10)
        layout.addWidget(self._badge_room, 1)
        layout.addWidget(self._bar)
        layout.addWidget(self.stop_button)
        theme().changed.connect(self._fit_badge)
        self.show_result((), None)
        self.set_busy(False)

    def text(self) -> str:
        words = [label.text() for label in self._labels if label.text()]
        return " | ".join([*words, self.proof.summary] if self.proof else words)

    def show_result(self, figures: Sequence[tuple[str, Tone]], proof: Proof | None) -> None:
        while len(self._labels) < len(figures):
            self._labels.append(plain_label(role="" if self._labels else "heading"))
            self._figures.addWidget(self._labels[-1])
        for number, label in enumerate(self._labels):
            text, tone = figures[number] if number < len(figures) else ("", Tone.PLAIN)
            label.setText(text)
            label.setVisible(bool(text))
            set_tone(label, tone)
        self.proof = proof
        self._fit_badge()

    def set_busy(self, busy: bool, stale: bool = False, share_done: float | None = None) -> None:
        """A `stale` result is dimmed. `share_done` is the share of the time limit used."""
        for widget in (*self._labels, self.badge):
            widget.setEnabled(not stale)
        self._bar.setMaximum(0 if share_done is None else 100)
        self._bar.setValue(round(100 * min(share_done or 0, 1)))
        if not busy:
            self._quiet.stop()
            self._bar.hide()
            self.stop_button.hide()
        elif self._bar.isHidden() and not self._quiet.isActive():
            self._quiet.start()

    def _show_search(self) -> None:
        self._bar.show()
        self.stop_button.show()

    def _fit_badge(self) -> None:
        self.badge.setVisible(self.proof is not None)
        if self.proof is None:
            return
        optimal, summary, _ = self.proof
        room = self._badge_room.width() - _BADGE_PADDING
        shown = self.badge.fontMetrics().elidedText(summary, Qt.TextElideMode.ElideRight, room)
        self.badge.setText(without_mnemonic(shown))
        self.badge.setToolTip(tooltip(f"{summary}\nClick for the reasoning."))
        self.badge.setIcon(icon("proven", colours().good) if optimal else icon("info"))
        set_tone(self.badge, Tone.GOOD if optimal else Tone.PLAIN)
        width = min(self.badge.sizeHint().width(), self._badge_room.width())
        self.badge.setGeometry(0, (self._badge_room.height() - 26) // 2, width, 26)

    def _explain(self) -> None:
        if self.proof:
            tell(self, self.proof.summary, "\n\n".join(self.proof.details))


class _Room(QWidget):
    """The space that the figures leave over."""

    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()
