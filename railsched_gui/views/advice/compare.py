"""Every method's figures on this scenario, and the cars each has delivered over time."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QIcon, QKeySequence, QPainter, QPen, QPixmap, QResizeEvent, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QPushButton,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.advice import Comparer
from railsched_gui.model.advice.findings import COMPARED, Trial
from railsched_gui.model.base.times import duration
from railsched_gui.model.plan.criteria import TARDINESS, criteria_of
from railsched_gui.model.settings import METHOD_LABELS, OBJECTIVE_LABELS, Method, Objective
from railsched_gui.views.kit.plots import ClockAxis, Plot
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import plain_label, tooltip
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.shell.watching import StopButton, Watcher

_TITLES = [
    "Method",
    "On time",
    "Delivered",
    "Mean transit",
    "Worst lateness",
    "Late in all",
    "By importance",
    "Transfers",
    "Took",
    "Result",
]
_SWATCH = QSize(32, 16)
_DASHES: tuple[list[int], ...] = ([6, 2], [1, 2], [6, 2, 1, 2], [3, 3], [10, 3], [])


class Compare(QDialog):
    def __init__(self, comparer: Comparer, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare Methods")
        self.resize(860, 520)
        self._comparer = comparer
        self.status = plain_label(role="muted", wrap=True)
        self.rows = Rows("Methods", _TITLES, stretch=len(_TITLES) - 1)
        self.rows.currentItemChanged.connect(self._look)
        self.use = QPushButton("Use this method", autoDefault=False)
        self.use.clicked.connect(self._use)
        self._looked_at: Method | None = None
        self.rows.setIconSize(_SWATCH)
        _align_figures(self.rows.headerItem())
        self._axis = ClockAxis()
        self.plot = Plot("Cars delivered over time", bottom=self._axis)
        self.plot.setLabel("left", "Cars delivered")
        self.plot.getAxis("left").enableAutoSIPrefix(False)
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.showGrid(x=False, y=True, alpha=0.3)
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        foot = QHBoxLayout()
        foot.addWidget(self.status, 1)
        foot.addWidget(StopButton(comparer))
        foot.addWidget(self.use)
        foot.addWidget(close)
        layout = QVBoxLayout(self)
        layout.addWidget(self.rows)
        layout.addWidget(self.plot, 1)
        layout.addLayout(foot)
        history = comparer.controller.session.history
        QShortcut(QKeySequence.StandardKey.Undo, self).activated.connect(history.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self).activated.connect(history.redo)
        watcher = Watcher(self, comparer)
        watcher.redraw.connect(self._show)
        comparer.controller.planner.planned.connect(watcher.follow)

    def _show(self) -> None:
        comparer, document = self._comparer, self._comparer.controller.session.document
        objective, shown = document.settings.objective, self._looked_at or document.settings.method
        trials = {trial.method: trial for trial in comparer.answer or ()}
        best = max((t.plan.figures.score(objective) for t in trials.values()), default=())
        proven = any(trial.plan.proof.optimal for trial in trials.values())
        verdict = "Proven best" if proven else "Best of these"
        weighted = any(trial.plan.figures.weighted for trial in trials.values())
        self.rows.setColumnHidden(_TITLES.index("By importance"), not weighted)
        self.rows.setColumnHidden(
            _TITLES.index("Late in all"), TARDINESS not in criteria_of(objective)
        )
        self.rows.blockSignals(True)
        self.rows.clear()
        for method in COMPARED:
            trial = trials.get(method)
            cells = [*[""] * (len(_TITLES) - 2), "Waiting" if comparer.busy else "Not run"]
            if trial:
                cells = _cells(
                    trial, objective, verdict if trial.plan.figures.score(objective) == best else ""
                )
            row = self.rows.add([METHOD_LABELS[method], *cells], trial)
            row.setIcon(0, _swatch(_pen(method, 2)))
            _align_figures(row)
            if trial:
                row.setToolTip(len(cells), tooltip(trial.plan.proof.summary))
            if method is shown:
                self.rows.setCurrentItem(row)
        self.rows.blockSignals(False)
        header = self.rows.header().sizeHint().height()
        self.rows.setFixedHeight(header + self.rows.sizeHintForRow(0) * len(COMPARED) + 6)
        columns = [n for n in range(len(_TITLES)) if not self.rows.isColumnHidden(n)]
        titled = map(self.rows.header().sectionSizeHint, columns)
        widths = map(max, titled, map(self.rows.sizeHintForColumn, columns))
        self.rows.setMinimumWidth(max(self.rows.minimumWidth(), sum(widths) + 6))
        self._axis.clock = document.scenario.clock
        self._look()
        aim, in_use = OBJECTIVE_LABELS[objective], METHOD_LABELS[document.settings.method]
        said = f"Aim: {aim.lower()}. Method in use: {in_use.lower()}."
        if comparer.busy and len(trials) < len(COMPARED):
            said += f" Now running: {METHOD_LABELS[COMPARED[len(trials)]].lower()}…"
        self.status.setText(comparer.refusal or said)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Further columns widen it, and must not push its buttons off the screen."""
        super().resizeEvent(event)
        room, frame = self.screen().availableGeometry(), self.frameGeometry()
        if (over := min(frame.right() - room.right(), frame.left() - room.left())) > 0:
            self.move(self.x() - over, self.y())

    def _look(self) -> None:
        """Choosing a row only brings its curve forward."""
        trial: Trial | None = self.rows.value_of(self.rows.currentItem())
        self._looked_at = trial.method if trial else self._looked_at
        in_use = self._comparer.controller.session.document.settings.method
        self.use.setEnabled(trial is not None and trial.method is not in_use)
        self._draw(list(self._comparer.answer or ()), self._looked_at)

    def _look_at(self, method: Method) -> None:
        self.rows.setCurrentIndex(self.rows.model().index(COMPARED.index(method), 0))

    def _use(self) -> None:
        self._comparer.adopt(self.rows.value_of(self.rows.currentItem()))

    def _draw(self, trials: list[Trial], shown: Method | None) -> None:
        self.plot.clear()
        trials = [trial for trial in trials if trial.times]
        for trial in trials:
            times = [
                min(t.times[0] for t in trials),
                *trial.times,
                max(t.times[-1] for t in trials),
            ]
            curve = pg.PlotCurveItem(
                times,
                [0, *trial.delivered],
                stepMode="center",
                pen=_pen(
                    trial.method, (3 if trial.method is shown else 1.5) * self.devicePixelRatio()
                ),
            )
            curve.setClickable(True, width=6)
            curve.sigClicked.connect(lambda *_, trial=trial: self._look_at(trial.method))
            self.plot.addItem(curve)


def _align_figures(row: QTreeWidgetItem) -> None:
    for column in range(1, len(_TITLES)):
        row.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


def _cells(trial: Trial, objective: Objective, verdict: str) -> list[str]:
    figures = trial.plan.figures
    worst, delivered = figures.max_lateness_min, figures.delivered
    lateness = "" if worst is None else f"{duration(worst)} {'late' if worst > 0 else 'to spare'}"
    aimed_at = (
        f"{f'{value:,}' if each.counts_cars else duration(value)} {each.words}"
        for each in criteria_of(objective)
        if not each.worst and (value := figures.of(each)) is not None
    )
    return [
        f"{figures.on_time:,}",
        f"{delivered:,}",
        duration(round(figures.transit_min / delivered)) if delivered else "",
        lateness,
        duration(figures.late_min),
        ", ".join(aimed_at),
        f"{figures.car_transfers:,}",
        f"{trial.seconds:.1f} s",
        verdict,
    ]


def _pen(method: Method, width: float) -> QPen:
    chosen, number = colours(), COMPARED.index(method)
    hues = chosen.warning, chosen.good, chosen.selection, chosen.bad, chosen.muted, chosen.accent
    dashes = _DASHES[number % len(_DASHES)]
    pen: QPen = pg.mkPen(hues[number % len(hues)], width=width, dash=dashes or None)
    return pen


def _swatch(pen: QPen) -> QIcon:
    picture = QPixmap(_SWATCH)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setPen(pen)
        painter.drawLine(QPointF(0, 8), QPointF(_SWATCH.width(), 8))
    return QIcon(picture)
