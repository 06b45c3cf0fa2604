"""How many trains: the answers, the demand behind them, and the trains to create."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QTabWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone, TrackMark
from railsched_gui.controller.fleet import FleetSizer
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.fleet.records import Fleet, NewTrain, OnDemand
from railsched_gui.model.fleet.wording import answers, notes, proof, remarks, route_of
from railsched_gui.model.settings import OBJECTIVE_LABELS
from railsched_gui.views.fleet.assumptions import Assumptions
from railsched_gui.views.fleet.demand_chart import DemandChart
from railsched_gui.views.fleet.punctuality_plot import PunctualityPlot
from railsched_gui.views.kit.focus import type_over
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.shell.banner import Banner
from railsched_gui.views.shell.watching import StopButton, Watcher

_LEGEND = "Bars are cars to carry, frames the timetable's room, and hatching the shortfall."
_PLOT_LEGEND = (
    "Click a point to create that timetable. Triangles leave cars behind. Each is the best found,"
    " for the new trains alone."
)


class HowManyTrains(QDialog):
    def __init__(self, sizer: FleetSizer, banner: Banner, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("How Many Trains")
        self.resize(780, 640)
        self._sizer, self._banner = sizer, banner
        self.assumptions = Assumptions(sizer)
        self.status = plain_label(role="muted", wrap=True)
        self._form = QFormLayout(verticalSpacing=3)
        self.answers: dict[str, QLabel] = {}
        self._detailed: OnDemand | None = None
        self.chart, self.plot = DemandChart(), PunctualityPlot()
        self.tracks = Rows("Tracks", ["Direction", "Cars", "Room", "Short by"])
        self.trains = Rows("New trains", ["Train", "Leaves", "Route", "Cars in all"], stretch=2)
        self.trains.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.trains.setRootIsDecorated(True)
        self.duties = Rows("Locomotives", ["Locomotive", "Trains", "Light running"], stretch=1)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Assumptions")
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Fleet details")
        self.replacing = QCheckBox("Remove the present trains")
        self.create_button = QPushButton("Create the fewest", autoDefault=False)
        self._lay_out()
        self.chart.track_clicked.connect(self._reveal_track)
        self.tracks.chosen.connect(self._reveal_track)
        self.trains.itemExpanded.connect(self._list_cars)
        self.trains.currentItemChanged.connect(self._mark)
        self.tabs.currentChanged.connect(self._mark)
        self.replacing.toggled.connect(sizer.set_replacing)
        self.create_button.clicked.connect(self._create_fewest)
        self.plot.chosen.connect(self._create)
        Watcher(self, sizer).redraw.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        type_over(self.assumptions.capacity)

    def _lay_out(self) -> None:
        for title, chart, legend in (
            ("On time", self.plot, _PLOT_LEGEND),
            ("Demand", self.chart, _LEGEND),
        ):
            column = QVBoxLayout(tab := QWidget())
            column.addWidget(chart, 1)
            column.addWidget(plain_label(legend, "muted", wrap=True))
            self.tabs.addTab(tab, title)
        for page in (self.tracks, self.trains, self.duties, self.notes):
            self.tabs.addTab(page, page.accessibleName())
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        foot = QHBoxLayout()
        foot.addWidget(StopButton(self._sizer))
        foot.addStretch()
        for control in (self.replacing, self.create_button, close):
            foot.addWidget(control)
        layout = QVBoxLayout(self)
        layout.addWidget(self.assumptions)
        layout.addLayout(self._form)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.status)
        layout.addLayout(foot)

    def _show(self) -> None:
        sizer, fleet = self._sizer, self._sizer.answer
        self.create_button.setEnabled(bool(fleet and fleet.on_demand.trains and fleet.is_timed))
        self.replacing.setEnabled(not sizer.day_has_begun)
        self.replacing.setChecked(self.replacing.isChecked() and not sizer.day_has_begun)
        # The last answer stays, greyed, so that the dialog does not jump while a number is typed.
        for widget in (self.tabs, *self.answers.values()):
            widget.setEnabled(fleet is not None)
        if fleet is None:
            idle = (
                "Stopped."
                if sizer.stopped
                else "Give a new train a limit in cars, length or weight."
            )
            self.status.setText(sizer.refusal or ("Counting…" if sizer.busy else idle))
        else:
            self._show_answers(fleet)
            self.plot.show_fleet(fleet)
            if fleet.on_demand is not self._detailed:
                self._detailed = fleet.on_demand
                self._show_details(fleet)
        self._mark()

    def _show_answers(self, fleet: Fleet) -> None:
        for question, answer in answers(fleet):
            if question not in self.answers:
                self.answers[question] = plain_label(wrap=True)
                self._form.addRow(plain_label(question, "heading"), self.answers[question])
            self.answers[question].setText(answer)
        made, said = fleet.on_demand, remarks(fleet, fleet.on_demand)
        self.notes.setPlainText("\n\n".join([*proof(made).details, *said]))
        status = said[:1] if made.trains else []
        if made.left_out:
            status.append(f"{count(len(made.left_out), 'job is', 'jobs are')} left out.")
        if made.left_out or notes(made):
            status.append("See Assumptions.")
        if self._sizer.busy:
            status.append("Trying other numbers…" if fleet.is_timed else "Timing them…")
        self.status.setText(" ".join(status))

    def _show_details(self, fleet: Fleet) -> None:
        self.chart.show_loads(fleet.loads)
        for rows in (self.tracks, self.trains, self.duties):
            rows.clear()
        for load in fleet.loads:
            cars = [f"{n:,}" for n in (load.demand, load.capacity, load.shortfall)]
            self.tracks.add(
                [f"{load.start} to {load.end}", *cars[: 2 + bool(load.shortfall)]], load.track
            )
        clock, units = fleet.question.scenario.clock, fleet.question.scenario.units
        for new in fleet.on_demand.trains:
            leaves = clock.show(new.train.calls[0].depart or 0)
            row = self.trains.add([new.train.name, leaves, route_of(new), f"{new.cars:,}"], new)
            row.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        for number, duty in enumerate(fleet.duties, 1):
            self.duties.add(
                [str(number), ", ".join(duty.trains), units.show_distance(duty.light_km, 0)]
            )

    def _list_cars(self, row: QTreeWidgetItem) -> None:
        new: NewTrain = self.trains.value_of(row)
        if not row.childCount():
            for job, cars, start, end in new.consists:
                self.trains.add([job, "", f"{start} to {end}", f"{cars:,}"], new, row)

    def _mark(self) -> None:
        """The chosen new train's route on the map, or else the demand on every track."""
        fleet, marks = self._sizer.answer, []
        new = self.trains.value_of(self.trains.currentItem()) if self.trains.isVisible() else None
        if fleet and new:
            stations = [call.station for call in new.train.calls]
            marks = [TrackMark(start, end, Tone.GOOD) for start, end in pairwise(stations)]
        elif fleet and self._sizer.watched:
            marks = [
                TrackMark(
                    x.start,
                    x.end,
                    Tone.BAD if x.shortfall else Tone.GOOD,
                    f"{x.demand}/{x.capacity}",
                )
                for x in fleet.loads
                if x.demand
            ]
        self._sizer.mark(marks)

    def _reveal_track(self, track: str) -> None:
        self._sizer.controller.reveal(Place(Ref(Kind.TRACK, track)))

    def _create_fewest(self) -> None:
        if fleet := self._sizer.answer:
            self._create(fleet.on_demand)

    def _create(self, made: OnDemand) -> None:
        fleet, session = self._sizer.answer, self._sizer.controller.session
        before = session.document.settings
        if fleet and fleet.is_timed and self._sizer.create_trains(made):
            self.accept()
            said = f"Created {count(len(made.trains), 'train')}."
            if session.document.settings.transfers is not before.transfers:
                said += " Transfers are now allowed anywhere, since cars must change between them."
            if (aim := session.document.settings.objective) is not before.objective:
                said += f" The aim is now {OBJECTIVE_LABELS[aim]}: Most on time would leave cars."
            self._banner.say(said, Tone.PLAIN)
