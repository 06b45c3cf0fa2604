"""What changed since a plan was issued, as a table."""

from pathlib import Path
from typing import NamedTuple

from railsched_gui.files.base.atomic import write_file
from railsched_gui.files.tables.replacing import refuse_target
from railsched_gui.files.tables.writer import sheet_of, workbook_bytes, write_table
from railsched_gui.model.base.columns import CellKind, Column, Table
from railsched_gui.model.operations.changes import (
    Change,
    Comparison,
    changes_between,
    side_by_side,
    trains_of,
)
from railsched_gui.model.plan import Part, Plan


class _ChangeRow(NamedTuple):
    job: str
    cars: int
    change: str
    issued_trains: str
    issued_arrive: int | None
    issued_status: str
    trains: str
    arrive: int | None
    status: str
    reason: str


_KINDS = {"cars": CellKind.WHOLE, "issued_arrive": CellKind.TIME, "arrive": CellKind.TIME}
_CHANGES = Table(
    "changes",
    "change",
    _ChangeRow,
    tuple(Column(name, name, _KINDS.get(name, CellKind.TEXT)) for name in _ChangeRow._fields),
)
_FIGURES = Table(
    "figures",
    "figure",
    Comparison,
    (Column("figure", "label"), Column("issued", "before"), Column("now", "after")),
)


def write_changes(issued: Plan, plan: Plan, path: Path, separator: str | None = None) -> None:
    """A workbook also gets a sheet with both plans' figures."""
    rows = [_row(change) for change in changes_between(issued.parts, plan.parts)]
    if path.suffix.lower() == ".xlsx":
        refuse_target(path, _CHANGES, _FIGURES)
        sheets = [sheet_of(_CHANGES, rows), sheet_of(_FIGURES, side_by_side(issued, plan))]
        write_file(path, workbook_bytes(sheets, path))
    else:
        write_table(path, _CHANGES, rows, separator)


def _row(change: Change) -> _ChangeRow:
    kind, job, cars, before, after = change
    reason = after.reason.text if after and after.reason else ""
    return _ChangeRow(job, cars, kind.value, *_cells(before), *_cells(after), reason)


def _cells(part: Part | None) -> tuple[str, int | None, str]:
    if part is None:
        return "", None, ""
    return trains_of(part), part.rides[-1].arrive if part.delivered else None, part.status.value
