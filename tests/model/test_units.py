import pytest
from hypothesis import given
from hypothesis import strategies as st

from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.base.units import AMERICAN, METRIC, Unit, exact_length, exact_weight
from railsched_gui.model.scenario.schema import JOBS

hundredths = st.integers(0, 3_000_000)
MEASURES = [("length_m", exact_length), ("weight_t", exact_weight)]


def typed(number):
    return f"{number // 100}.{number % 100:02}"


@pytest.mark.parametrize("units", [METRIC, AMERICAN])
@pytest.mark.parametrize(("name", "exact"), MEASURES)
@given(cars=st.lists(hundredths, max_size=20))
def test_cars_that_add_up_to_the_limit_do_so_exactly(units, name, exact, cars):
    parse = JOBS.in_units(units).column(name).parse
    total = sum(exact(parse(typed(car))) for car in cars)
    assert total == exact(parse(typed(sum(cars)))) < exact(parse(typed(sum(cars) + 1)))


@pytest.mark.parametrize("name", ["length_m", "weight_t"])
@given(number=hundredths)
def test_a_measure_is_written_as_typed_and_loses_nothing_in_the_other_system(name, number):
    columns = [JOBS.in_units(units).column(name) for units in (METRIC, AMERICAN)]
    for own, other in (columns, columns[::-1]):
        value = own.parse(typed(number))
        assert float(own.file_text(value)) == float(own.show(value)) == number / 100
        assert other.parse(other.file_text(value)) == value


def test_a_unit_after_the_number_overrules_the_column():
    weight = JOBS.in_units(AMERICAN).column("weight_t")
    shown = [weight.show(weight.parse(text)) for text in ("263,000.0 lb", "100t", "50 Tons")]
    assert shown == ["131.5", "110.23", "50"]
    with pytest.raises(BadText):
        weight.parse("50 ft")


def test_amounts_in_sentences():
    assert AMERICAN.show_length(100) == "328.08 ft"
    assert AMERICAN.show_weight(Unit.TON.convert(1200, Unit.TONNE)) == "1,200 tons"
    assert (AMERICAN.show_distance(1.609344), METRIC.show_distance(40)) == ("1 mile", "40 km")
