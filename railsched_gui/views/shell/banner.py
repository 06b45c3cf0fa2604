"""A message that floats over the window without taking the keyboard or moving any pane."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.views.kit.questions import tell
from railsched_gui.views.kit.text import plain_label, set_tone
from railsched_gui.views.kit.widgets import icon_button

Offer = tuple[str, Callable[[], object]]
_LONGEST = 400
_WIDEST = 760
_SHOWN_MS = 7000


class Banner(QFrame):
    """Plain news goes by itself; a complaint or an offer stays until it is dismissed."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setProperty("role", "banner")
        self.setAccessibleName("Message")
        self.label = plain_label(wrap=True)
        self.button = QPushButton()
        self.button.clicked.connect(self._accept_offer)
        self.setFocusProxy(self.button)
        self._offer: Offer | None = None
        self._timer = QTimer(self, singleShot=True, interval=_SHOWN_MS)
        self._timer.timeout.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 6, 6, 6)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.button)
        layout.addWidget(icon_button("close", "Dismiss message", self.hide))
        self.hide()
        window.installEventFilter(self)

    def say(self, text: str, tone: Tone = Tone.PLAIN, offer: Offer | None = None) -> None:
        shown = "\n".join(text[:_LONGEST].splitlines()[:4])
        if shown != text:
            shown += "…"
            offer = offer or ("Show all", lambda: tell(self.window(), "The whole message", text))
        self.label.setText(shown)
        self._offer = offer
        self.button.setVisible(offer is not None)
        self.button.setText(offer[0] if offer else "")
        set_tone(self, tone)
        if offer or tone is Tone.BAD:
            self._timer.stop()
        else:
            self._timer.start()
        self._place()
        self.show()
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        window = self.window()
        wanted = self.label.fontMetrics().size(0, self.label.text()).width() + 70
        if self._offer:
            wanted += self.button.sizeHint().width() + 8
        width = min(wanted, _WIDEST, window.width() - 40)
        height = max(self.heightForWidth(width), 40)
        left, top = (window.width() - width) // 2, window.height() - height - 16
        self.setGeometry(left, top, width, height)

    def _accept_offer(self) -> None:
        self.hide()
        if self._offer:
            self._offer[1]()
