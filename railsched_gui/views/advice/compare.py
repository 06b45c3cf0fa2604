"""Every method's figures on this scenario, and the cars each has delivered over time."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QIcon, QKeySequence, QPainter, QPen, QPixmap, QShortcut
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
from railsched_gui.model.settings import METHOD_LABELS, OBJECTIVE_LABELS, Method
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
        self.rows.chosen.connect(comparer.adopt)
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
        objective, shown = document.settings.objective, document.settings.method
        trials = {trial.method: trial for trial in comparer.answer or ()}
        best = max((t.plan.figures.score(objective) for t in trials.values()), default=())
        proven = any(trial.plan.proof.optimal for trial in trials.values())
        verdict = "Proven best" if proven else "Best of these"
        self.rows.clear()
        for method in COMPARED:
            trial = trials.get(method)
            cells = [*[""] * 6, "Waiting" if comparer.busy else "Not run"]
            if trial:
                cells = _cells(
                    trial, verdict if trial.plan.figures.score(objective) == best else ""
                )
            row = self.rows.add([METHOD_LABELS[method], *cells], trial)
            row.setIcon(0, _swatch(_pen(method, 2)))
            _align_figures(row)
            if trial:
                row.setToolTip(len(cells), tooltip(trial.plan.proof.summary))
            if method is shown:
                self.rows.setCurrentItem(row)
        header = self.rows.header().sizeHint().height()
        self.rows.setFixedHeight(header + self.rows.sizeHintForRow(0) * len(COMPARED) + 6)
        columns = range(len(_TITLES))
        titled = map(self.rows.header().sectionSizeHint, columns)
        widths = map(max, titled, map(self.rows.sizeHintForColumn, columns))
        self.rows.setMinimumWidth(max(self.rows.minimumWidth(), sum(widths) + 6))
        self._axis.clock = document.scenario.clock
        self._draw(list(trials.values()), shown)
        said = f"Aim: {OBJECTIVE_LABELS[objective].lower()}. Click a method to show its plan."
        if comparer.busy and len(trials) < len(COMPARED):
            said += f" Now running: {METHOD_LABELS[COMPARED[len(trials)]].lower()}…"
        self.status.setText(comparer.refusal or said)

    def _draw(self, trials: list[Trial], shown: Method) -> None:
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
            curve.sigClicked.connect(lambda *_, trial=trial: self._comparer.adopt(trial))
            self.plot.addItem(curve)


def _align_figures(row: QTreeWidgetItem) -> None:
    for column in range(1, len(_TITLES)):
        row.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


def _cells(trial: Trial, verdict: str) -> list[str]:
    figures = trial.plan.figures
    worst, delivered = figures.max_lateness_min, figures.delivered
    lateness = "" if worst is None else f"{duration(worst)} {'late' if worst > 0 else 'to spare'}"
    return [
        f"{figures.on_time:,}",
        f"{delivered:,}",
        duration(round(figures.transit_min / delivered)) if delivered else "",
        lateness,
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
