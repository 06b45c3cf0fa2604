"""The size and speed of a new train, in the document's units."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QSpinBox, QWidget

from railsched_gui.controller.fleet import FleetSizer
from railsched_gui.model.base import limits
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.units import Unit, Units
from railsched_gui.model.fleet.records import DEFAULT_SPEED, TOP_SPEED, FleetQuestion
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import named


class Assumptions(QWidget):
    """Length and weight appear only once some car has one."""

    def __init__(self, sizer: FleetSizer) -> None:
        super().__init__()
        self._sizer, self._session = sizer, sizer.controller.session
        self._shown: tuple[Units, bool, bool] | None = None
        self.capacity = named(QSpinBox(maximum=limits.MAX_CARS), "Cars per train")
        self.speed = named(QSpinBox(minimum=1, maximum=TOP_SPEED), "Speed")
        self.turnaround = named(QSpinBox(maximum=DAY, suffix=" min"), "Locomotive turnaround")
        self.length = named(QDoubleSpinBox(maximum=limits.MAX_LENGTH_M), "Max length")
        self.weight = named(QDoubleSpinBox(maximum=limits.MAX_WEIGHT_T), "Max weight")
        self._labels: dict[QWidget, QWidget] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        rows: list[list[QSpinBox | QDoubleSpinBox]]
        rows = [[self.capacity, self.speed, self.turnaround], [self.length, self.weight]]
        for row, spins in enumerate(rows):
            for place, spin in enumerate(spins):
                self._labels[spin] = plain_label(spin.accessibleName(), "muted")
                grid.addWidget(self._labels[spin], row, 2 * place)
                grid.addWidget(spin, row, 2 * place + 1)
                spin.valueChanged.connect(self._assume)
        grid.setColumnStretch(2 * len(rows[0]), 1)
        self.length.setSpecialValueText("No limit")
        self.weight.setSpecialValueText("No limit")
        self._session.replaced.connect(self._suggest)
        self._session.changed.connect(self._follow)
        self._suggest()

    def _in_use(self) -> tuple[Units, bool, bool]:
        scenario = self._session.scenario
        jobs = scenario.jobs
        return scenario.units, any(job.length_m for job in jobs), any(job.weight_t for job in jobs)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if self.isVisible() and self._in_use() != self._shown:
            self._suggest()

    def _suggest(self) -> None:
        self._shown = units, lengths, weights = self._in_use()
        usual = self._sizer.usual(lengths, weights)
        for spin, held, value, used in (
            (self.length, Unit.METRE, usual.length_m, lengths),
            (self.weight, Unit.TONNE, usual.weight_t, weights),
        ):
            spin.setSuffix(f" {units.unit_for(held)}")
            spin.setValue(held.convert(value or 0, units.unit_for(held)))
            spin.setVisible(used)
            self._labels[spin].setVisible(used)
        self.capacity.setSpecialValueText("No limit" * (lengths or weights))
        self.capacity.setMinimum(0 if lengths or weights else 1)
        self.capacity.setValue(usual.capacity or 0)
        self.speed.setSuffix(f" {units.speed_unit}")
        self.speed.setValue(round(Unit.KM.convert(DEFAULT_SPEED, units.unit_for(Unit.KM))))
        self._assume()

    def _assume(self) -> None:
        scenario = self._session.scenario

        def held(spin: QSpinBox | QDoubleSpinBox, unit: Unit) -> float:
            return scenario.units.unit_for(unit).convert(spin.value(), unit)

        self._sizer.assume(
            FleetQuestion(
                scenario,
                self.capacity.value() or None,
                held(self.speed, Unit.KM),
                self.turnaround.value(),
                length_m=held(self.length, Unit.METRE) or None,
                weight_t=held(self.weight, Unit.TONNE) or None,
            )
        )
