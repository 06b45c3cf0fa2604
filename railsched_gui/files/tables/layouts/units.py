"""Units that stand apart from their numbers: in a column of their own, or in the title."""

import re

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.headers.measures import Quantity, measure_named
from railsched_gui.files.tables.headers.vocabulary import quantity_of
from railsched_gui.files.tables.layouts.layout import Layout
from railsched_gui.files.tables.layouts.rows import Body
from railsched_gui.model.faults import Fault

_UNIT_IN_TITLE = re.compile(r"(?:\b(?:in|en|w) |[(\[:] ?)([^\W\d]+)")
_COUNTS = ("quantity", "cars", "capacity")


def join_units(cells: Cells, layout: Layout, body: Body) -> None:
    for place, target in enumerate(layout.targets):
        if target == "unit":
            _join_column(cells, layout, place, [clean(row[place]) for row in body])
    if "km" in cells.texts and "km" not in cells.measures:
        _take_from_title(cells, layout)


def _join_column(cells: Cells, layout: Layout, place: int, units: list[str]) -> None:
    """The units are those of the nearest column that they could measure, on the left if any."""
    measures = {text: measure_named(text) for text in set(units)}
    kinds = {measure.quantity for measure in measures.values() if measure}
    nearest_first = [*reversed(layout.targets[:place]), *layout.targets[place:]]
    fitting = (
        name
        for name in nearest_first
        if name in cells.texts
        and (name in _COUNTS or quantity_of(name) in kinds - {Quantity.CARS})
        and (name == "km" or name not in cells.measures)
    )
    column = next(fitting, None) if kinds else None
    if column is None:
        if any(units):
            text = "Not read, since it gives no unit that the numbers need."
            cells.notes.append(Fault(text, "", cells.grid.name, column=cells.labels[place]))
            cells.unread.append(cells.labels[place])
        return
    cells.texts[column] = [
        f"{text} {found.symbol if (found := measures[unit]) else unit}".strip() if text else ""
        for text, unit in zip(cells.cleaned(column), units, strict=True)
    ]
    cells.note("The numbers are read in their row's unit.", column=column)


def _take_from_title(cells: Cells, layout: Layout) -> None:
    """As in `Distances in miles`."""
    title = " ".join(text for row in cells.grid.rows[: layout.header or 0] for text in row)
    named = {measure_named(word) for word in _UNIT_IN_TITLE.findall(title[:2000])}
    lengths = [measure for measure in named if measure and measure.quantity is Quantity.LENGTH]
    if len(lengths) == 1:
        cells.measures["km"] = lengths[0]
        cells.note(f"Read in {lengths[0].symbol}, as the title says.", column="km")
