"""How much of each of its limits a train uses on each leg, and the words for that."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from railsched_gui.model.base.units import LENGTH_GRID, WEIGHT_GRID, Unit, Units
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan.replay import Ints, Replay
from railsched_gui.model.scenario.loads import MEASURES, NO_LIMIT, Limit

LOAD_BANDS = ("empty", "up to half", "over half", "full")
_HELD = {Limit.LENGTH: (Unit.METRE, LENGTH_GRID), Limit.WEIGHT: (Unit.TONNE, WEIGHT_GRID)}


def amount_text(measure: Limit, amount: int, units: Units) -> str:
    """An exact amount with its unit: `3 cars`, `412.5 t`."""
    if measure is Limit.CARS:
        return count(amount, "car")
    unit, grid = _HELD[measure]
    return units.show(amount / grid, unit)


class Gauge(NamedTuple):
    """One limit on one leg. It is `full` when not even the plan's smallest car would fit."""

    measure: Limit
    used: int
    limit: int
    full: bool

    @property
    def share(self) -> float:
        return self.used / self.limit if self.limit else 1.0

    def text(self, units: Units, between: str = " of ") -> str:
        """`412 of 450 t`."""
        used = amount_text(self.measure, self.used, units).split()[0]
        if self.limit == NO_LIMIT:
            return amount_text(self.measure, self.used, units)
        return f"{used}{between}{amount_text(self.measure, self.limit, units)}"

    def brief(self, units: Units) -> str:
        """For a tag on a picture, where a bare number means cars."""
        cars = self.measure is Limit.CARS and self.limit < NO_LIMIT
        return f"{self.used:,}/{self.limit:,}" if cars else self.text(units, "/")


class Gauges:
    """`measures` are those that limit any leg. `bands` gives each leg's place in `LOAD_BANDS`,
    by its tightest limit.
    """

    def __init__(self, replay: Replay) -> None:
        self._units, legs = replay.scenario.units, replay.timetable.legs
        self._loads, self._limits = {Limit.CARS: replay.load}, {Limit.CARS: replay.capacity}
        smallest = dict.fromkeys(MEASURES, 1)
        if any(leg.max_length < NO_LIMIT or leg.max_weight < NO_LIMIT for leg in legs):
            self._loads, self._limits = replay.loads, replay.limits
            for measure in _HELD:
                sizes = (car.takes_up(measure) for car in replay.cars)
                smallest[measure] = max(1, min(sizes, default=1))
        self.measures = tuple(m for m, limit in self._limits.items() if (limit < NO_LIMIT).any())
        self._full = {m: self._limits[m] - self._loads[m] < smallest[m] for m in self.measures}
        over_half = full = np.zeros(len(legs), bool)
        for measure in self.measures:
            over_half = over_half | (2 * self._loads[measure] > self._limits[measure])
            full = full | self._full[measure]
        self.bands: Ints = np.select([replay.load == 0, full, over_half], [0, 3, 2], 1)

    @property
    def cars_only(self) -> bool:
        return set(self.measures) <= {Limit.CARS}

    def on(self, leg: int) -> list[Gauge]:
        return [
            Gauge(measure, int(self._loads[measure][leg]), limit, bool(self._full[measure][leg]))
            for measure in self.measures
            if (limit := int(self._limits[measure][leg])) < NO_LIMIT
        ]

    def tightest(self, leg: int) -> Gauge:
        cars = Gauge(Limit.CARS, int(self._loads[Limit.CARS][leg]), NO_LIMIT, False)
        return max(self.on(leg), key=lambda gauge: (gauge.full, gauge.share), default=cars)

    def describe(self, leg: int) -> str:
        """Every limit, and which is the tightest if there are several."""
        gauges, cars = self.on(leg), int(self._loads[Limit.CARS][leg])
        words = [gauge.text(self._units) for gauge in gauges]
        if not any(gauge.measure is Limit.CARS for gauge in gauges):
            words.insert(0, count(cars, "car"))
        tightest = self.tightest(leg)
        if not cars or len(words) == 1:
            return ", ".join(words)
        verdict = "Full by" if tightest.full else "Tightest limit:"
        return f"{', '.join(words)}\n{verdict} {tightest.measure}"


_known: WeakKeyDictionary[Replay, Gauges] = WeakKeyDictionary()


def gauges_of(replay: Replay) -> Gauges:
    """Made once for each plan, however many panes ask."""
    if replay not in _known:
        _known[replay] = Gauges(replay)
    return _known[replay]
