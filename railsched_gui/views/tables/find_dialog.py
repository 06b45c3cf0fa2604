"""Edit > Find: any station, train, job or car, wherever the keyboard is."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QHeaderView, QLineEdit, QVBoxLayout

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import Clock
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.scenario.name_index import CAR, Findable, NameIndex
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import announce, plain_label
from railsched_gui.views.kit.widgets import named
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.shell.subset import Subset

_MOST_LISTED = 50
_Key = Qt.Key
_FOR_THE_LIST = (
    *(_Key.Key_Up, _Key.Key_Down, _Key.Key_PageUp, _Key.Key_PageDown),
    *(_Key.Key_Return, _Key.Key_Enter),
)
_HINT = "Up and Down choose, Enter goes there, Esc closes."


class FindDialog(QDialog):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell.window)
        self.setWindowTitle("Find")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._shell, self._controller = shell, shell.controller
        self._scenario = self._controller.session.scenario
        self._index = NameIndex(self._scenario)
        self.field = named(QLineEdit(maxLength=200), "Find")
        self.field.setPlaceholderText("A station, train, job, car mark or customer")
        self.matches = Rows("Matches", ["Name", "Kind", "About"], stretch=2)
        self.matches.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
        self.matches.setColumnWidth(0, 190)
        self.note = plain_label(_HINT, "muted")
        layout = QVBoxLayout(self)
        for widget in (self.field, self.matches, self.note):
            layout.addWidget(widget)
        self.field.textChanged.connect(self._list)
        self.field.installEventFilter(self)
        self.matches.chosen.connect(self._go_to)
        self.resize(680, 320)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() in _FOR_THE_LIST:
            QApplication.sendEvent(self.matches, event)
            return True
        return False

    def _list(self, text: str) -> None:
        found, total = self._index.find(text, _MOST_LISTED)
        self.matches.clear()
        for each in found:
            item = self.matches.add([each.text, each.noun.capitalize(), self._about(each)], each)
            if each is found[0]:
                self.matches.setCurrentItem(item)
        if text.strip() and not total:
            self.note.setText("No station, train, job, car or customer has that in its name.")
            announce(self.note, self.note.text())
        else:
            more = f"The first {len(found)} of {total:,}. " if total > len(found) else ""
            self.note.setText(more + _HINT)

    def _about(self, found: Findable) -> str:
        scenario, (kind, name) = self._scenario, found.ref
        if kind is Kind.STATION:
            return ""
        if kind is Kind.TRAIN:
            train = scenario.train_named[name]
            calls, clock = train.calls, Clock() if train.days else scenario.clock
            if not calls or calls[0].depart is None:
                return ""
            leaves = f"{train.days} {clock.show(calls[0].depart)}".strip()
            return f"{leaves} {calls[0].station} – {calls[-1].station}"
        job = scenario.job_named[name]
        whose = "" if found.noun == kind else f"{name}: "
        cars = self._fate(found) if found.noun == CAR else count(job.cars, "car")
        return f"{whose}{job.origin} – {job.destination}, {cars}".removesuffix(", ")

    def _fate(self, car: Findable) -> str:
        planner = self._controller.planner
        replay = None if planner.stale else planner.replay
        job = self._controller.session.in_hand(car.ref).name
        if replay is None or job not in replay.scenario.job_named:
            return ""
        parts = replay.parts_of(job)
        for part, marks in zip(parts, marks_of(replay.scenario, parts), strict=True):
            if car.text in marks:
                trains = " › ".join(ride.train for ride in part.rides)
                return f"rides {trains}, {part.status}" if part.delivered else part.status
        return ""

    def _go_to(self, found: Findable) -> None:
        self.accept()
        self._shell.subset_requested.emit(Subset(found.ref.kind))
        self._controller.reveal(Place(found.ref))
