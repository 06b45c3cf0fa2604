"""Random edits of every kind, all undone and all redone, give the same saved bytes."""

import random

from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QObject

from railsched_gui.controller.core.selection import Selection
from railsched_gui.controller.core.session import Session
from railsched_gui.files.documents.document_format import decode, encode
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits import operations as day
from railsched_gui.model.edits import records
from railsched_gui.model.edits.cells import Cell
from railsched_gui.model.edits.scenario import jobs, network, trains
from railsched_gui.model.edits.scenario.cells import JobEdits, ScenarioEdits, TrackEdits, TrainEdits
from railsched_gui.model.scenario import Station, Track
from tests.support.scenarios import random_network, train

TABLES = JobEdits(), TrainEdits(), ScenarioEdits("stations", "Station 1"), TrackEdits()
TYPED = "", "0", "3", "-1", "850", "Day 2 08:50", "yes", "yard", "S0", "s1", "Zoë", "=1+1", "1,5"


def random_edit(rng, document):
    scenario = document.scenario

    def one(records):
        return rng.choice([record.name for record in records] or ["missing"])

    table, fresh = rng.choice(TABLES), f"N{rng.randrange(9)}"
    held = table.source.records(document)
    refs = [Ref(table.kind, one(held)) for _ in range(rng.randint(1, 2))]
    cell = Cell(rng.randint(0, len(held)), rng.choice(table.columns), rng.choice(TYPED))
    a, b, service, track = map(one, (scenario.stations,) * 2 + (scenario.trains, scenario.tracks))
    return rng.choice(
        [
            *[lambda d: table.set_cells(d, [cell])] * 4,
            lambda d: records.rename(d, refs[0], fresh),
            lambda d: records.delete(d, refs),
            lambda d: records.duplicate(d, refs)[0],
            lambda d: jobs.add_job(d, a, b)[0],
            lambda d: network.add_station(d, Station(fresh, x=1.5, y=2.0)),
            lambda d: network.move_stations(d, {a: (rng.random(), rng.random())}),
            lambda d: network.add_track(d, Track(a, b, 7.5)),
            lambda d: network.split_track(d, track, Station(fresh), rng.random()),
            lambda d: trains.add_train(d, train(fresh, 4, [a, b])),
            lambda d: trains.shift_train(d, service, rng.randint(-60, 600)),
            lambda d: trains.repeat_train(d, service, 120, 2),
            lambda d: trains.stop_trains_at(d, a),
            lambda d: day.delay_train(d, service, 0, 20),
        ]
    )


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_undoing_and_redoing_everything_restores_the_saved_bytes(qapp, seed):
    rng, owner = random.Random(seed), QObject()
    session = Session(Selection(owner), owner)
    session.replace(Document(random_network(seed)))
    saved = [encode(session.document)]
    while session.history.count() < 15:
        session.edit("Edit", random_edit(rng, session.document))
        if session.history.count() == len(saved):
            saved.append(encode(session.document))
        assert encode(session.document) == saved[-1]
    assert encode(decode(saved[-1], "saved")) == saved[-1] != saved[0]
    for earlier in reversed(saved[:-1]):
        session.history.undo()
        assert encode(session.document) == earlier
    assert not session.history.canUndo()
    for later in saved[1:]:
        session.history.redo()
        assert encode(session.document) == later
