"""What a first run shows beside the sample: that it is one, and three ways to start."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QVBoxLayout, QWidget

from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.views.kit.icons import set_icon
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.shell.saving import after_saving
from railsched_gui.views.shell.shell import Shell

_PURPOSE = "Railsched decides which car rides which train, and plans again after every edit."


class Welcome(QWidget):
    dismissed = Signal()

    def __init__(self, shell: Shell, open_manual: Callable[[], object]) -> None:
        super().__init__()
        self.setAccessibleName("Welcome")
        self._shell, self._storage = shell, shell.controller.storage
        self.heading, self.text = plain_label(role="heading", wrap=True), plain_label(wrap=True)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(14, 12, 14, 10)
        self._column.addWidget(self.heading)
        self._column.addWidget(self.text)
        self._column.addSpacing(6)
        self._look = self._button("Look around this sample", "play", self.dismissed.emit)
        samples = self._button("Open a sample", "open", None)
        samples.setMenu(self._sample_menu())
        self._button("Draw a railway", "tool-track", self._on_a_new_document(lambda: None))
        importing = partial(shell.import_requested.emit, "")
        self._button("Import a spreadsheet…", "import", self._on_a_new_document(importing))
        self._button("Read the manual", "info", open_manual)
        self._column.addStretch(1)
        self.setFocusProxy(samples)
        self._storage.changed.connect(self._describe)
        self._describe()

    def _button(self, text: str, icon: str, act: Callable[[], object] | None) -> QPushButton:
        button = named(QPushButton(f" {text}"), text)
        button.setProperty("role", "choice")
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        set_icon(button, icon)
        if act:
            button.clicked.connect(lambda: act())
        self._column.addWidget(button)
        return button

    def _sample_menu(self) -> QMenu:
        menu = QMenu(self, toolTipsVisible=True)
        for sample in SAMPLE_LIST:
            show = partial(after_saving, self._shell, partial(self._storage.open_sample, sample))
            menu.addAction(sample.title, show).setToolTip(sample.description)
        menu.triggered.connect(self.dismissed)
        return menu

    def _on_a_new_document(self, then: Callable[[], object]) -> Callable[[], None]:
        """Nothing of the user's is ever imported into a sample."""

        def start() -> None:
            self.dismissed.emit()
            self._storage.new()
            then()

        return partial(after_saving, self._shell, start)

    def _describe(self) -> None:
        sample = self._storage.sample
        self.heading.setText("This is a sample, with made-up data" if sample else "Welcome")
        self.text.setText(f"{sample.description} {_PURPOSE}" if sample else _PURPOSE)
        self._look.setVisible(sample is not None)
