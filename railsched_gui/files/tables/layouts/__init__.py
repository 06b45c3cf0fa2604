"""The one place where a table, however it is laid out, becomes clean rows of text.

`find_layout` recognises the header and what each column holds. `pick_cells` then takes the rows
through the steps below, each of which does nothing unless the table needs it, and notes what it
did. Cells are parsed only afterwards, so the reader knows a single layout: the schema's.
"""

from collections.abc import Collection

from railsched_gui.files.tables.cells import Cells
from railsched_gui.files.tables.grid import Grid
from railsched_gui.files.tables.layouts import amounts, car_lists, dates, places
from railsched_gui.files.tables.layouts.columns import account_for_columns, take_columns
from railsched_gui.files.tables.layouts.finding import (
    best_sheet,
    find_layout,
    holds,
    likeliest_table,
    sheet_for,
)
from railsched_gui.files.tables.layouts.layout import STOP, Layout, headers_of, labels_of
from railsched_gui.files.tables.layouts.rows import record_rows
from railsched_gui.files.tables.layouts.trains import calls, listing, stop_lists, timetables
from railsched_gui.files.tables.layouts.translating import translate
from railsched_gui.files.tables.layouts.units import join_units
from railsched_gui.model.base.columns import Table
from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.faults import Fault

__all__ = [
    "Layout",
    "best_sheet",
    "find_layout",
    "headers_of",
    "holds",
    "likeliest_table",
    "pick_cells",
    "sheet_for",
]

_STEPS = {
    "stations": (amounts.apply_units, places.project),
    "trains": (amounts.apply_units, calls.split_rows, dates.join_dates, calls.one_row_a_call),
    "jobs": (
        dates.join_dates,
        car_lists.find_marks,
        amounts.apply_units,
        amounts.count_cars,
        car_lists.gather_cars,
    ),
}
_USUAL_STEPS = dates.join_dates, amounts.apply_units


def pick_cells(
    grid: Grid,
    table: Table,
    layout: Layout | None = None,
    stations: Collection[str] = (),
    optional: Collection[str] = (),
    car_load: float | None = None,
) -> Cells:
    """`stations` are names known from other tables; `optional` columns need not be there."""
    layout = layout or find_layout(grid, table, stations)
    cells = Cells(grid, table, notes=list(grid.notes), labels=labels_of(grid, layout))
    cells.car_load = car_load
    if layout.header is None and not layout.confirmed:
        wanted = ", ".join(column.name for column in table.columns if column.required)
        filled = any("".join(row).strip() for row in grid.rows)
        text = "No row names the columns." if filled else "The table is empty."
        cells.faults.append(Fault(text, f"Start with a header row: {wanted}.", grid.name, 1))
        cells.complete = False
        return cells
    body = record_rows(cells, layout, stations)
    if cells.complete:
        take_columns(cells, layout, body)
        join_units(cells, layout, body)
        if layout.is_timetable:
            timetables.unfold(cells, layout, body, stations)
        elif STOP in layout.targets:
            stop_lists.unfold(cells, layout, body)
        elif table.name == "trains":
            listing.tidy_list(cells, Names(stations))
        translate(cells)
        for step in _STEPS.get(table.name, _USUAL_STEPS):
            step(cells)
        account_for_columns(cells, layout, body, optional)
    return cells
