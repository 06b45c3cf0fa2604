"""Numbers whose unit decides what they are: a quantity in tonnes is no count of cars."""

import math
import re

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.headers.measures import (
    Measure,
    Quantity,
    measure_named,
    split_measure,
)
from railsched_gui.files.tables.headers.vocabulary import IN_OTHER_QUANTITY, quantity_of
from railsched_gui.files.tables.headers.words import entries_by_key, header_key
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.typed_text import BadText, parse_decimal
from railsched_gui.model.base.units import Unit, unit_in
from railsched_gui.model.faults import Fault

_WITH_UNIT = re.compile(r"([-+]?[\d.,' ]*\d) ?([^\W\d].*)")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,4}):([0-5]\d)(?::00)?")
_THOUSANDS = re.compile(r"\s*[1-9]\d?\d?[.,]\d{3}\s*")
_TRAIN_LIMITS = ("max_length_m", "max_weight_t")
_MINUTES_IN = {"h": 60, "min": 1, "s": 1 / 60}
_HEAVIEST_LOAD = 100
_HEAVIEST_CAR = 250
_SAMPLE = 1000
_ASK_FOR_CARS = (
    "Add a column headed cars with the number of cars, or one headed load per car with how much "
    "one car holds. Or give one load for all with --car-load N."
)


def _split(text: str) -> tuple[str, Measure | None]:
    found = _WITH_UNIT.fullmatch(clean(text))
    measure = measure_named(found[2]) if found else None
    return (found[1], measure) if found and measure else (clean(text), None)


def apply_units(cells: Cells) -> None:
    for column in cells.table.columns:
        if column.name in cells.texts and column.kind in (CellKind.WHOLE, CellKind.DECIMAL):
            quantity = quantity_of(column.name)
            if quantity is Quantity.CARS:
                _check_count(cells, column.name)
            elif quantity is Quantity.DURATION:
                _in_minutes(cells, column.name)
            elif quantity is not None:
                _without_thousands(cells, column.name)
            elif cells.grid.decimal.sure:
                _without_shown_unit(cells, column)


def _without_thousands(cells: Cells, column: str) -> None:
    """263,000 lb is no 263: nobody gives thousandths of a small unit, or of a train's limit."""
    unit = measure.symbol if (measure := cells.measures.get(column)) else ""
    mark = "," if cells.grid.decimal.mark == "." else "."
    long = column in _TRAIN_LIMITS or unit == "ft" or (column, unit) == ("km", "m")
    if cells.grid.decimal.sure or not (unit in ("lb", "kg") or (long and mark == ",")):
        return
    marked = {text for text in set(cells.texts[column]) if mark in text}
    if marked and all(map(_THOUSANDS.fullmatch, marked)):
        cells.note_once(column, cells.positions(column, marked), "Read as thousands.")
        cells.texts[column] = [text.replace(mark, "") for text in cells.texts[column]]


def _check_count(cells: Cells, column: str) -> None:
    """A capacity in tonnes is a limit on weight. In a single cell it is a fault."""
    stated = cells.measures.get(column)
    measures = {
        text: _split(text)[1] or stated for text in set(cells.texts[column]) if text.strip()
    }
    others = {text: m for text, m in measures.items() if m and m.quantity is not Quantity.CARS}
    if not others:
        return
    kinds = {measure.quantity for measure in others.values()}
    meant = IN_OTHER_QUANTITY.get((column, kinds.pop()))
    if meant and not kinds and len(others) == len(measures) and meant not in cells.texts:
        cells.rename(column, meant)
        cells.measures[meant] = next(iter(others.values()))
        return
    for position in cells.positions(column, set(others)):
        text = f"This is in {others[cells.texts[column][position]].symbol}, not a number of cars."
        cells.faults.append(cells.at(position, column, text, "Give how many cars that is."))
    cells.texts[column] = ["1" if text in others else text for text in cells.texts[column]]


def _in_minutes(cells: Cells, column: str) -> None:
    stated, minutes = cells.measures.get(column), {}
    for text in set(cells.texts[column]):
        number, measure = _split(text)
        unit = (measure or stated or Measure("", Quantity.DURATION)).symbol
        if unit != "min" and (clock := _HOURS_AND_MINUTES.fullmatch(number)):
            minutes[text] = str(int(clock[1]) * 60 + int(clock[2]))
        elif unit in ("h", "s") and re.fullmatch(r"\d{1,9}(?:[.,]\d{1,20})?", number):
            amount = float(number.replace(",", ".")) * _MINUTES_IN[unit]
            minutes[text] = str(round(amount) if unit == "h" else math.ceil(amount))
    if positions := cells.positions(column, set(minutes)):
        first = minutes[cells.texts[column][positions[0]]]
        cells.note_once(column, positions, f"Read as {first} minutes.")
        cells.texts[column] = [minutes.get(text, text) for text in cells.texts[column]]


def _without_shown_unit(cells: Cells, column: Column) -> None:
    """One unit shown throughout a column that has no use for units, such as x, changes nothing."""
    parts = {text: _split(text) for text in set(cells.texts[column.name]) if text.strip()}
    measures = {measure for _, measure in parts.values()}
    if len(measures) == 1 and None not in measures:
        try:
            column.parse(next(iter(parts)))
        except BadText:
            cells.texts[column.name] = [_split(text)[0] for text in cells.texts[column.name]]


def count_cars(cells: Cells) -> None:
    """Work out a job's cars from its quantity, or ask for them."""
    counted = not cells.texts.keys().isdisjoint(("cars", "car_number", "marks"))
    if "weight_t" in cells.texts:
        _question_weights(cells, counted)
    if "quantity" not in cells.texts:
        return
    if counted:
        remedy = "For the gross weight of one car, head it weight_t or weight_tons."
        cells.leave_out("quantity", "the number of cars is known without it", remedy)
        return
    amounts = [_amount(cells, "quantity", position) for position in range(len(cells.rows))]
    if "car_load" not in cells.texts and cells.car_load:
        # Written without a decimal mark, the number reads the same in any file.
        cells.texts["car_load"] = [f"{round(cells.car_load * 1000)}e-3"] * len(cells.rows)
        cells.headers["car_load"] = ""
    if "car_load" not in cells.texts:
        _ask_for_cars(cells, amounts)
        return
    cars = []
    for position, amount in enumerate(amounts):
        load = _amount(cells, "car_load", position)
        if not amount or not load:
            column = "car_load" if amount else "quantity"
            text, remedy = "This is not an amount above 0.", "Write a number such as 60."
            cells.faults.append(cells.at(position, column, text, remedy))
        cars.append(str(math.ceil(round(amount / load, 9))) if amount and load else "")
    cells.rename("quantity", "cars")
    cells.texts["cars"] = cars
    del cells.texts["car_load"]
    cells.note("Divided by the load of one car, and rounded up to whole cars.", column="cars")


def _question_weights(cells: Cells, counted: bool) -> None:
    """A weight that no car has is probably the whole job's."""
    if "weight_t" not in cells.measures or cells.headers["weight_t"].startswith("weight_"):
        return
    sample = range(min(len(cells.rows), _SAMPLE))
    heavy = [n for n in sample if (_amount(cells, "weight_t", n) or 0) > _HEAVIEST_CAR]
    if heavy and not counted and "quantity" not in cells.texts:
        cells.rename("weight_t", "quantity")
    else:
        text = "Read as the weight of each car, though few cars weigh so much."
        cells.note_once("weight_t", heavy[:1], text, "If it is of all the job's cars, divide it.")


def _amount(cells: Cells, column: str, position: int) -> float | None:
    """In tonnes if it is a weight. A load that names no unit is in that of its quantity."""
    unit = None
    for name in (column, "quantity") if column == "car_load" else (column,):
        measure = _split(cells.texts[name][position])[1] or cells.measures.get(name)
        unit = unit or unit_in(measure.symbol if measure else cells.headers[name], Unit.TONNE)
    try:
        number = parse_decimal(_split(cells.texts[column][position])[0], cells.grid.decimal)
    except BadText:
        return None
    return (unit.convert(number, Unit.TONNE) if unit else number) if number > 0 else None


def _ask_for_cars(cells: Cells, amounts: list[float | None]) -> None:
    """Under a header such as Tons or Net tons, what one car can hold may well be one car's."""
    header = cells.headers["quantity"]
    name, measure = split_measure(header)
    of_one_car = measure and header_key(name) in ("", *entries_by_key("amounts"))
    if of_one_car and all(0 < (amount or 0) <= _HEAVIEST_LOAD for amount in amounts):
        cells.leave_out("quantity", "it gives no number of cars; each job has one", _ASK_FOR_CARS)
    elif any(cells.cleaned("quantity")):
        text = "This is a quantity of freight, which does not say how many cars it fills."
        cells.faults.append(Fault(text, _ASK_FOR_CARS, cells.grid.name, None, header))
    cells.texts.pop("quantity", None)
