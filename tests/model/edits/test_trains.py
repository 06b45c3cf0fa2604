import pytest

from railsched_gui.model.base import limits
from railsched_gui.model.document import Document
from railsched_gui.model.edits.scenario import trains
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Operations, Override, OverrideKind
from railsched_gui.model.scenario import Call
from tests.support.scenarios import line, train

DAY = Document(line("ABC", [train("T1", 5, "ABC", depart=60), train("X", 5, "ACA")]))


def test_shifting_keeps_the_running_times():
    shifted = trains.shift_train(DAY, "T1", -60).scenario.trains
    assert shifted == (train("T1", 5, "ABC"), DAY.scenario.trains[1])


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda: trains.shift_train(DAY, "T1", -61), "before day 1"),
        (lambda: trains.shift_train(DAY, "T1", limits.MAX_MINUTES), "past day"),
        (lambda: trains.shift_train(DAY, "Z", 1), "no train Z"),
        (lambda: trains.add_train(DAY, train("X", 1, "AB")), "already a train X"),
        (lambda: trains.repeat_train(DAY, "T1", 0, 2), "at least a minute"),
        (lambda: trains.repeat_train(DAY, "T1", 60, 10**9), "between 1 and"),
    ],
)
def test_refusals(edit, words):
    with pytest.raises(EditRefused, match=words):
        edit()


def test_repeats_count_on():
    assert trains.repeat_train(DAY, "T1", 90, 2).scenario.trains[2:] == (
        train("T2", 5, "ABC", depart=150),
        train("T3", 5, "ABC", depart=240),
    )


def test_a_renamed_train_keeps_its_pins():
    pinned = Operations(overrides=(Override(OverrideKind.PIN, "J", "T1"),))
    after = trains.change_train(
        Document(DAY.scenario, operations=pinned), "T1", train("N", 2, "BC")
    )
    assert after.scenario.trains[0] == train("N", 2, "BC")
    assert after.operations.overrides[0].train == "N"


def test_passing_trains_are_made_to_call_each_time():
    assert trains.trains_passing(DAY.scenario, "B") == ["X"]
    calls = trains.stop_trains_at(DAY, "B").scenario.trains[1].calls
    assert calls[1::2] == (Call("B", 30, 30), Call("B", 90, 90))
