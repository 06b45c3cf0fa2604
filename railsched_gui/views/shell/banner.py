"""A message at the foot of the window, which takes neither the keyboard nor a table's rows."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.core.session import Session
from railsched_gui.model.base.wording import nouns_once
from railsched_gui.views.kit.questions import tell
from railsched_gui.views.kit.text import announce, plain_label, set_tone
from railsched_gui.views.kit.widgets import icon_button

Offer = tuple[str, Callable[[], object]]
_LONGEST = 400
_MARGIN = 6
_SHOWN_MS = 7000
_MS_A_LETTER = 70


class Banner(QFrame):
    """Plain news goes by itself; a complaint or an offer stays until it is dismissed.

    None outlives its document: the next edit takes a message away, and an offer goes when the
    document is replaced or an edit made before it is undone.
    """

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self.setProperty("role", "banner")
        self.setAccessibleName("Message")
        self.label = plain_label(wrap=True)
        self.button = QPushButton()
        self.button.clicked.connect(self._accept_offer)
        self.setFocusProxy(self.button)
        self._offer: Offer | None = None
        self._history, self._step, self._lasting = session.history, 0, False
        self._kept_clear: list[QWidget] = []
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 2, 6, 2)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.button)
        layout.addWidget(icon_button("close", "Dismiss message", self.hide))
        self.hide()
        window.installEventFilter(self)
        session.changed.connect(self._follow_edit)
        session.replaced.connect(self._outdate)
        session.history.indexChanged.connect(self._follow_undo)

    def keep_clear(self, pane: QWidget) -> None:
        """A pane at the foot of the window gives up its last rows, so that no other moves."""
        self._kept_clear.append(pane)
        self._make_room()

    def say(
        self, text: str, tone: Tone = Tone.PLAIN, offer: Offer | None = None, lasting: bool = False
    ) -> None:
        """A `lasting` offer is not about the document."""
        text = nouns_once(text)
        shown = "\n".join(text[:_LONGEST].splitlines()[:4])
        if shown != text:
            shown += "…"
            offer = offer or ("Show all", lambda: tell(self.window(), "The whole message", text))
        self.label.setText(shown)
        self._offer, self._step, self._lasting = offer, self._history.index(), lasting
        self.button.setVisible(offer is not None)
        self.button.setText(offer[0] if offer else "")
        set_tone(self, tone)
        if offer or tone is Tone.BAD:
            self._timer.stop()
        else:
            self._timer.start(max(_SHOWN_MS, _MS_A_LETTER * len(shown)))
        self._place()
        self.show()
        self.raise_()
        announce(self, text)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            self._make_room()
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _follow_edit(self) -> None:
        if self._offer is None:
            self.hide()

    def _follow_undo(self, step: int) -> None:
        if step < self._step:
            self._outdate()

    def _outdate(self) -> None:
        if not self._lasting:
            self.hide()

    def _place(self) -> None:
        window = self.window()
        width = window.width() - 2 * _MARGIN
        height = max(self.heightForWidth(width), 34)
        self.setGeometry(_MARGIN, window.height() - height - _MARGIN, width, height)
        self._make_room()

    def _make_room(self) -> None:
        for pane in self._kept_clear:
            pane.setContentsMargins(0, 0, 0, 0 if self.isHidden() else self.height() + 2)

    def _accept_offer(self) -> None:
        self.hide()
        if self._offer:
            self._offer[1]()
