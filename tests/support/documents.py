"""A made-up document that uses every part of the file format."""

from datetime import date

from railsched_gui.model.document import Document, Issued
from railsched_gui.model.operations import (
    Disruption,
    DisruptionKind,
    Operations,
    Override,
    OverrideKind,
)
from railsched_gui.model.plan import (
    Bounds,
    Part,
    Plan,
    Proof,
    Reason,
    ReasonKind,
    Ride,
    Status,
    figures_of,
)
from railsched_gui.model.scenario import Call, Job, Scenario, Station, StationKind, Track, Train
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from railsched_gui.model.work.allocation import Aim, Arc, Crews, Site
from railsched_gui.model.work.curves import Point, Shift
from railsched_gui.model.work.yard import Task, Yard, YardObjective


def full_document():
    calls = (
        Call("Alder", None, 1380),
        Call("Érable", 1430, 1460, pick_up=False, max_cars=2),
        Call("=Cedar", 1500),
    )
    scenario = Scenario(
        (
            Station("Alder", StationKind.YARD, 0.0, -1.5, 30),
            Station("Érable", x=40.25, y=0.0),
            Station("=Cedar"),
        ),
        (Track("Alder", "Érable", 40.125, max_cars=4), Track("Érable", "=Cedar", 12.0, True)),
        (Train("007", 3, calls, 1),),
        (
            Job("Citrus", "Alder", "=Cedar", 2, 600, 1560, True, "fruit, chilled"),
            Job("Sand", "Alder", "=Cedar"),
        ),
        date(2016, 4, 6),
    )
    full = Ride("007", "Érable", 1460, "=Cedar", 1500)
    parts = (
        Part("Citrus", 2, (Ride("007", "Alder", 1380, "=Cedar", 1500),), Status.ON_TIME),
        Part(
            "Sand", 1, (), Status.UNDELIVERED, Reason(ReasonKind.TRAIN_FULL, "007 is full.", full)
        ),
    )
    proof = Proof(True, "Proven best", ("The bound is met.",))
    plan = Plan(parts, figures_of(scenario, parts), Method.OPTIMISER, proof, Bounds(2, 2))
    falling = Point(0, 9.0), Point(2, 0.5)
    return Document(
        scenario,
        Settings(Objective.LATENESS, Transfers.YARDS, Method.OPTIMISER, 5, 2.5),
        Operations(
            1400,
            parts,
            (Disruption(DisruptionKind.CUT_CAPACITY, "007", "Érable", amount=2),),
            (Override(OverrideKind.PIN, "Citrus", "007"),),
        ),
        plan,
        Issued(scenario, plan),
        Yard(
            (Task("Hump", 3, 1, 6, 2, 1.5), Task("Inspect", cost=(Point(0, 0.0), Point(4, 7.0)))),
            (Shift(0, 3), Shift(8, 1)),
            YardObjective.MAX_COST,
        ),
        Crews(
            Aim.NETWORK,
            (Site("Bridge", risk=falling, work=4, due=3),),
            arcs=(Arc("North", "Depot", "Bridge", falling, 5),),
        ),
    )
