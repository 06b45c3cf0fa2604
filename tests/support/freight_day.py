"""A made-up day of cars that differ, small enough to work out by hand."""

from dataclasses import replace

from railsched_gui.model.scenario import Job
from tests.support.scenarios import line, train


def _limited(made, **limits):
    return made._replace(capacity=None, calls=(made.calls[0]._replace(**limits), *made.calls[1:]))


def freight_day():
    """Local takes Oil, Box and Far, which is 190 of its 200 t. Ore waits for Late, and is late.

    Far changes to Branch at C, whose siding it fills from 02:00 until 04:00.
    """
    oil = {"car_type": "tank", "hazardous": "UN 1202", "marks": ("TNK 1", "TNK 2")}
    jobs = [
        Job("Oil", "A", "C", 2, due=120, weight_t=60, length_m=12, customer="Depot", **oil),
        Job("Box", "A", "B", due=60, weight_t=40, length_m=24, car_type="box", marks=("BOX 7",)),
        Job("Far", "A", "D", due=300, weight_t=30, length_m=12, car_type="flat"),
        Job("Ore", "A", "C", due=120, weight_t=135, length_m=12, marks=("ORE 9",)),
    ]
    trains = [
        _limited(train("Local", 0, "ABC"), max_weight_t=200, max_length_m=100),
        train("Branch", 4, "CD", 240),
        train("Late", 4, "ABC", 300),
    ]
    day = line("ABCD", trains, jobs)
    stations = (s._replace(max_waiting=1) if s.name == "C" else s for s in day.stations)
    return replace(day, stations=tuple(stations))
