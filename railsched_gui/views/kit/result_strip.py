"""A result's figures, the badge that says how good it is, and the state of the search."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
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
from railsched_gui.views.kit.text import set_tone, tooltip, without_mnemonic
from railsched_gui.views.kit.theme import colours, theme
from railsched_gui.views.kit.widgets import named

_QUIET_MS = 250
_HEIGHT = 26
_GAP = 6
_BADGE_PADDING = 56
_LEAST_BADGE = 260
_URGENCY = {Tone.BAD: 0, Tone.WARNING: 1}
_SIGNS = {Tone.BAD: "undelivered", Tone.WARNING: "late", Tone.GOOD: "on-time"}


class Figure(NamedTuple):
    """A click calls `show`, which does what `shows` says. A `spare` one can be done without."""

    text: str
    tone: Tone = Tone.PLAIN
    show: Callable[[], object] | None = None
    shows: str = ""
    spare: bool = False


class ResultStrip(QWidget):
    """What needs attention comes first. Only the figures have colour: a proof is not good news.

    Where room is short, spare figures give way to the badge.
    """

    stop_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Result")
        self.setFixedHeight(36)
        self.figures: list[Figure] = []
        self.proof: Proof | None = None
        self._links: list[QToolButton] = []
        self._room = _Room()
        self._room.resized.connect(self._lay_out)
        self.badge = _button(self._room, "badge")
        self.badge.clicked.connect(self._explain)
        self._bar = named(QProgressBar(textVisible=False, maximum=0), "Search progress")
        self._bar.setFixedWidth(70)
        self.stop_button = QPushButton("Stop")
        self.stop_button.setToolTip("Stop searching and keep the best so far")
        self.stop_button.clicked.connect(self.stop_requested)
        # Most searches end within a blink; showing progress for those would only flicker.
        self._quiet = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._quiet.timeout.connect(self._show_search)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2, 0, 6, 0)
        layout.addWidget(self._room, 1)
        layout.addWidget(self._bar)
        layout.addWidget(self.stop_button)
        theme().changed.connect(self._lay_out)
        self.show_result((), None)
        self.set_busy(False)

    def text(self) -> str:
        words = [figure.text for figure in self.figures]
        return " | ".join([*words, self.proof.summary] if self.proof else words)

    def show_result(self, figures: Sequence[Figure], proof: Proof | None) -> None:
        worded = (figure for figure in figures if figure.text)
        self.figures = sorted(worded, key=lambda figure: _URGENCY.get(figure.tone, len(_URGENCY)))
        self.proof = proof
        for number in range(len(self._links), len(self.figures)):
            self._links.append(link := _button(self._room, "figure" if number else "headline"))
            link.clicked.connect(partial(self._follow_link, number))
            link.stackUnder(self.badge)
        self._lay_out()

    def set_busy(self, busy: bool, stale: bool = False, share_done: float | None = None) -> None:
        """A `stale` result is dimmed. `share_done` is the share of the time limit used."""
        self._room.setEnabled(not stale)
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

    def _lay_out(self) -> None:
        left, top = 0, (self._room.height() - _HEIGHT) // 2
        shown = self._fitting()
        for link in self._links:
            link.setVisible(link in shown)
        for link, width in shown.items():
            link.setGeometry(left, top, width, _HEIGHT)
            left += width + _GAP
        self.badge.setVisible(self.proof is not None)
        if self.proof:
            optimal, summary, _ = self.proof
            room = self._room.width() - left - _GAP
            metrics = self.badge.fontMetrics()
            fits = metrics.elidedText(summary, Qt.TextElideMode.ElideRight, room - _BADGE_PADDING)
            self.badge.setText(without_mnemonic(fits))
            _describe(self.badge, summary, "Click for the reasoning.")
            self.badge.setIcon(icon("best-possible" if optimal else "info"))
            width = min(self.badge.sizeHint().width(), room)
            self.badge.setGeometry(left + _GAP, top, width, _HEIGHT)

    def _fitting(self) -> dict[QToolButton, int]:
        """The figures to show, with their widths. Other plain ones go only to save the badge."""
        pairs = list(zip(self._links, self.figures, strict=False))
        for number, (link, figure) in enumerate(pairs):
            _dress(link, figure, leading=not number)
        widths = {link: link.sizeHint().width() for link, _ in pairs}
        summary = self.proof.summary if self.proof else ""
        whole = self.badge.fontMetrics().horizontalAdvance(summary) + _BADGE_PADDING + _GAP
        for spare, badge in ((True, whole), (False, min(whole, _LEAST_BADGE))):
            for link, figure in reversed(pairs[1:]):
                crowded = sum(widths.values()) + _GAP * len(widths) + badge > self._room.width()
                if crowded and figure.spare is spare and figure.tone not in _URGENCY:
                    del widths[link]
        return widths

    def _follow_link(self, number: int) -> None:
        if show := self.figures[number].show:
            show()

    def _explain(self) -> None:
        if self.proof:
            tell(self, self.proof.summary, "\n\n".join(self.proof.details))


def _button(parent: QWidget, role: str) -> QToolButton:
    button = QToolButton(parent)
    button.setProperty("role", role)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    return button


def _dress(link: QToolButton, figure: Figure, leading: bool) -> None:
    link.setText(without_mnemonic(figure.text))
    _describe(link, figure.text, figure.shows)
    set_tone(link, figure.tone)
    sign, style = _SIGNS.get(figure.tone) if leading else None, Qt.ToolButtonStyle
    link.setToolButtonStyle(style.ToolButtonTextBesideIcon if sign else style.ToolButtonTextOnly)
    if sign:
        link.setIcon(icon(sign, colours().tone(figure.tone)))
    link.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, figure.show is None)
    link.setFocusPolicy(Qt.FocusPolicy.TabFocus if figure.show else Qt.FocusPolicy.NoFocus)


def _describe(button: QToolButton, text: str, click: str) -> None:
    """Without a description, a screen reader would be given the tooltip's markup."""
    button.setAccessibleName(text)
    button.setAccessibleDescription(click)
    button.setToolTip(tooltip(f"{text}\n{click}") if click else "")


class _Room(QWidget):
    """The space for the figures and the badge, which never widen the window."""

    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()
