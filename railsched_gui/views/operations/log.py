"""The list of disruptions and overrides in force."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from railsched_gui.controller.core.controller import Controller, Place
from railsched_gui.controller.operations.editor import OperationsEditor
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document
from railsched_gui.model.edits.operations import remove_disruptions, remove_overrides
from railsched_gui.model.operations import TRAIN_DISRUPTIONS, DisruptionKind, Operations
from railsched_gui.model.operations.disruptions import lapsed
from railsched_gui.model.operations.wording import disruption_text, override_text
from railsched_gui.model.scenario import Track
from railsched_gui.views.kit.text import ElidedLabel, plain_label, tooltip
from railsched_gui.views.kit.widgets import icon_button, named


class Log(QWidget):
    """The disruptions come first, in their order, and then the overrides."""

    def __init__(self, controller: Controller, editor: OperationsEditor) -> None:
        super().__init__()
        self._controller, self._editor = controller, editor
        self._shown = Operations()
        self._texts: list[str] = []
        self.heading = ElidedLabel(role="heading")
        self.list = named(QListWidget(), "Disruptions and overrides")
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setWordWrap(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.installEventFilter(self)
        self.list.itemClicked.connect(self._reveal)
        self.list.itemActivated.connect(self._reveal)
        self.list.itemSelectionChanged.connect(self._enable)
        self._remove = icon_button("delete", "Remove the disruption or override", self._take_back)
        header = QHBoxLayout()
        header.setContentsMargins(8, 1, 2, 1)
        header.addWidget(self.heading, 1)
        header.addWidget(self._remove)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(header)
        layout.addWidget(self.list)
        self.last_move = plain_label(role="muted", wrap=True)
        self.last_move.setContentsMargins(8, 2, 4, 4)
        layout.addWidget(self.last_move)
        editor.reported.connect(self._keep_report)
        controller.session.changed.connect(self.last_move.hide)
        self._enable()

    def follow(self) -> None:
        document = self._controller.session.document
        self._shown, clock = document.operations, document.scenario.clock
        texts = [
            disruption_text(each, clock, document.scenario.units)
            for each in self._shown.disruptions
        ]
        for position, why in lapsed(document.scenario, self._shown.disruptions).items():
            texts[position] = f"No effect, as {why}: {texts[position]}"
        texts += map(override_text, self._shown.overrides)
        self.heading.setText(f"{'Disruptions and' if texts else 'No disruptions or'} overrides")
        if texts != self._texts:
            self._texts = texts
            self.list.clear()
            for text in texts:
                QListWidgetItem(text, self.list).setToolTip(tooltip(text))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Delete removes an entry here, not the train or job that a click on it selected."""
        if not isinstance(event, QKeyEvent) or event.key() != Qt.Key.Key_Delete:
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self._take_back()
        return True

    def _keep_report(self, text: str) -> None:
        self.last_move.setText(text)
        self.last_move.show()

    def _enable(self) -> None:
        self._remove.setEnabled(bool(self.list.selectedItems()))

    def _take_back(self) -> None:
        rows = {index.row() for index in self.list.selectedIndexes()}
        first = len(self._shown.disruptions)
        overrides = {self._shown.overrides[row - first] for row in rows if row >= first}

        def change(document: Document) -> Document:
            return remove_overrides(remove_disruptions(document, rows), overrides)

        if rows:
            one = f"“{self._texts[min(rows)]}”"
            what = one if len(rows) == 1 else count(len(rows), "entry", "entries")
            self._editor.take_back(f"Remove {what}", f"Removed {what}", change)

    def _reveal(self, item: QListWidgetItem) -> None:
        row, disruptions = self.list.row(item), self._shown.disruptions
        if row >= len(disruptions):
            place = Place(Ref(Kind.JOB, self._shown.overrides[row - len(disruptions)].job))
        elif (each := disruptions[row]).kind is DisruptionKind.CLOSE_TRACK:
            place = Place(
                Ref(Kind.TRACK, Track(each.station, each.onward, 0).name), time=each.start
            )
        else:
            place = Place(
                Ref(Kind.TRAIN if each.kind in TRAIN_DISRUPTIONS else Kind.JOB, each.subject)
            )
        self._controller.reveal(place)
