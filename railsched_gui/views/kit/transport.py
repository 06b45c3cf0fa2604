"""Play, pause, step and scrub."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSlider, QStyle, QWidget

from railsched_gui.controller.core.playback import Playback
from railsched_gui.views.kit.icons import set_icon
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import Choice, icon_button

_HANDLE = 14


class _Scrubber(QSlider):
    """Jumps to where it is clicked."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            along, length = round(event.position().x()) - _HANDLE // 2, self.width() - _HANDLE
            value = QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), along, length)
            self.setValue(value)
        super().mousePressEvent(event)


class TransportBar(QWidget):
    """`describe` words a time. With `notable`, a tick box of that name narrows the stepping."""

    def __init__(
        self, playback: Playback, describe: Callable[[int], str], notable: str = ""
    ) -> None:
        super().__init__()
        self._playback, self._describe = playback, describe
        self.first = icon_button("first", "First step", playback.first)
        self.back = icon_button("back", "Step back", playback.back)
        self.play = icon_button("play", "Play or pause", playback.toggle)
        self.forward = icon_button("forward", "Step forward", playback.forward)
        self.last = icon_button("last", "Last step", playback.last)
        self.clock = plain_label(role="heading")
        self.slider = _Scrubber(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Time")
        self.slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.slider.valueChanged.connect(playback.seek)
        self.speed = Choice("Speed", {s: s for s in playback.speeds}, playback.set_speed)
        self.speed.setToolTip("How fast time passes while playing")
        self.notable = QCheckBox(notable)
        self.notable.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.notable.clicked.connect(playback.set_notable_only)
        self.counter = plain_label(role="muted")
        self.counter.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2, 2, 6, 0)
        layout.setSpacing(1)
        for button in (self.first, self.back, self.play, self.forward, self.last):
            layout.addWidget(button)
        for widget in (self.clock, self.slider, self.speed, self.notable, self.counter):
            layout.addSpacing(10)
            layout.addWidget(widget, int(widget is self.slider))
        if not notable:
            self.notable.hide()
        playback.state_changed.connect(self._show_state)
        playback.time_changed.connect(self._show_time)
        playback.step_changed.connect(self._show_step)
        self._show_state()

    def _show_state(self) -> None:
        playback = self._playback
        self.setEnabled(playback.count > 0)
        set_icon(self.play, "pause" if playback.playing else "play")
        self.speed.show_value(playback.speed)
        self.notable.setChecked(playback.notable_only)
        with QSignalBlocker(self.slider):
            self.slider.setRange(int(playback.start), int(playback.end))
        # Fixed widths keep the slider still, and spare the window a new layout on every frame.
        width = self.fontMetrics().horizontalAdvance
        self.clock.setFixedWidth(round(width(self._describe(int(playback.end))) * 1.25))
        self.counter.setFixedWidth(width(f"step {playback.count:,} of {playback.count:,}") + 6)
        self._show_time()
        self._show_step()

    def _show_time(self) -> None:
        time = int(self._playback.time)
        self.clock.setText(self._describe(time) if self._playback.count else "")
        with QSignalBlocker(self.slider):
            self.slider.setValue(time)

    def _show_step(self) -> None:
        step, stops = self._playback.step, self._playback.stops()
        reached = 0 if step is None else int(np.searchsorted(stops, step, "right"))
        self.counter.setText(f"step {reached:,} of {len(stops):,}")
