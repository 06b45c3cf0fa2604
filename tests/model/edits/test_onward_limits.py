"""A limit that holds from a call on stays where it held, whatever befalls the calls."""

from railsched_gui.model.edits.bypass import train_without
from railsched_gui.model.edits.merging import Merge, merge
from railsched_gui.model.scenario import Call, Train
from railsched_gui.model.scenario import calls as timing
from tests.support.scenarios import line

ROUTES = timing.drawn_routes(line("ZABCD"))
CALLS = (
    Call("A", None, 100, max_length_m=300, max_weight_t=900),
    Call("B", 150, 160, max_weight_t=500),
    Call("C", 210, 220, max_weight_t=700),
    Call("D", 270),
)


def legs(calls):
    spelt = timing.limits_spelt_out(calls)[:-1]
    return [(call.station, call.max_length_m, call.max_weight_t) for call in spelt]


def test_without_a_call():
    for number, left in enumerate(
        [
            [("B", 300, 500), ("C", 300, 700)],
            [("A", 300, 500), ("C", 300, 700)],
            [("A", 300, 900), ("B", 300, 500)],
        ]
    ):
        assert legs(timing.without_call(CALLS, number)) == left
        assert legs(train_without(Train("T", None, CALLS), {"ABC"[number]}).calls) == left


def test_with_a_new_first_call():
    calls = timing.with_call(ROUTES, CALLS, 0, "Z")
    assert legs(calls) == [("Z", 300, 900), *legs(CALLS)]
    assert calls[1].max_length_m is None


def test_on_the_way_back():
    back = timing.returning(ROUTES, CALLS, 400)
    assert legs(back) == [("D", 300, 700), ("C", 300, 500), ("B", 300, 900)]


def test_when_a_table_without_the_limits_replaces_the_calls():
    def replaced(stations):
        new = Train("T", None, tuple(map(Call, stations)))
        limits = {"max_length_m", "max_weight_t"}
        merged = merge([Train("T", None, CALLS)], [new], Merge.REPLACE_BY_NAME, limits)
        return legs(merged.records[0].calls)

    assert replaced("BCD") == legs(CALLS)[1:]
    assert replaced("ZABCD") == [("Z", 300, 900), *legs(CALLS)]
