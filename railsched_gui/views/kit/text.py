"""Labels and tooltips in which users' text stays text, whatever markup it resembles."""

import html

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from railsched_gui.controller.core.marks import Tone

_UNWRAPPED = 70


def plain_label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """`role` is "heading", "muted" or empty."""
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    label.setProperty("role", role)
    return label


def tooltip(text: str) -> str:
    """Markup only to wrap or to escape, since a screen reader reads a tooltip as it stands."""
    if all(len(line) <= _UNWRAPPED for line in text.split("\n")) and not {"<", "&"} & set(text):
        return text
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>"


def set_tooltip(widget: QWidget, text: str) -> None:
    widget.setToolTip(tooltip(text))
    widget.setAccessibleDescription(text)


def without_mnemonic(text: str) -> str:
    """For menu entries, tabs and buttons, where & would mark a shortcut."""
    return text.replace("&", "&&")


def announce(widget: QWidget, text: str) -> None:
    """Have a screen reader speak something that appears away from the keyboard."""
    if text and QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, text))


def set_tone(widget: QWidget, tone: Tone) -> None:
    if widget.property("tone") != tone.name:
        widget.setProperty("tone", tone.name)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class ElidedLabel(QLabel):
    """One line that gives way to its neighbours, with the whole text as its tooltip."""

    def __init__(self, text: str = "", role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.whole_text = ""
        self.setText(text)

    def setText(self, text: str) -> None:
        if text != self.whole_text:
            self.whole_text = text
            self.updateGeometry()
            self._elide()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        size = QSize(metrics.horizontalAdvance(self.whole_text) + 4, metrics.height())
        return size.grownBy(self.contentsMargins())

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._elide()

    def _elide(self) -> None:
        shown = self.fontMetrics().elidedText(
            self.whole_text, Qt.TextElideMode.ElideRight, self.contentsRect().width()
        )
        super().setText(shown)
        self.setAccessibleName(self.whole_text)
        set_tooltip(self, "" if shown == self.whole_text else self.whole_text)
