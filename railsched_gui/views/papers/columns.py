"""Which columns a sheet has, and how wide each is."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.model.papers.sheets import Sheet, WorkLine
from railsched_gui.views.papers.typesetting import UNITS_PER_POINT, Type

PADDING = 3 * UNITS_PER_POINT
HAZARD = "Hazard"
_CELLS: dict[str, Callable[[WorkLine], str]] = {
    "Done": lambda line: "",
    "Work": lambda line: line.action,
    "Car": lambda line: line.mark,
    "Type": lambda line: line.facts.car_type,
    "Weight": lambda line: line.facts.weight,
    "Length": lambda line: line.facts.length,
    HAZARD: lambda line: line.facts.hazard,
    "Job": lambda line: line.job,
    "Cars": lambda line: str(line.cars),
    "Commodity": lambda line: line.commodity,
    "Instruction": lambda line: line.note,
}
_IN_WORK_LISTS = {"When": "Work", "Task": "Job"}
_FIGURES = ("Weight", "Length", "Cars")
_COUNTED = ("Done", "Work", "Job", "Cars", "Commodity", "Instruction")
_COUNTED_EDGES = (0.0, 0.075, 0.175, 0.355, 0.445, 0.635, 1.0)
_TASK_EDGES = (0.0, 0.075, 0.27, 0.56, 1.0)
_LEAST_INSTRUCTION = 0.2
_ROOM_FOR_A_MARK = "ABCD 123456"


class PrintedColumn(NamedTuple):
    """`left` and `width` are those of its text."""

    title: str
    left: float
    width: float

    @property
    def from_the_right(self) -> bool:
        return self.title in _FIGURES

    def cell(self, line: WorkLine) -> str:
        return _CELLS[_IN_WORK_LISTS.get(self.title, self.title)](line)


def lists_cars(sheet: Sheet) -> bool:
    return any(line.mark or any(line.facts) for stop in sheet.stops for line in stop.lines)


def counted_columns(width: float) -> list[PrintedColumn]:
    """For cars that are only a count."""
    return _between(_COUNTED, [edge * width for edge in _COUNTED_EDGES])


def task_columns(width: float) -> list[PrintedColumn]:
    """For a yard crew's work list."""
    return _between(("Done", "When", "Task", "Instruction"), [e * width for e in _TASK_EDGES])


def car_columns(sheet: Sheet, body: Type, bold: Type, width: float) -> list[PrintedColumn]:
    """Those that say something, each as wide as its text while the instruction keeps its room.

    The Car column is always there, so that a missing mark can be written in.
    """
    lines = {line for stop in sheet.stops for line in stop.lines}
    wanted: dict[str, float] = {}
    for title, cell in list(_CELLS.items())[:-1]:
        texts = set(map(cell, lines))
        if title == "Car" and "" in texts:
            texts.add(_ROOM_FOR_A_MARK)
        if title == "Done" or texts - {"1" if title == "Cars" else ""}:
            metrics = (bold if title == HAZARD else body).metrics
            widest = max(metrics.horizontalAdvance(text) for text in (title, *texts))
            wanted[title] = widest + 2 * PADDING + 1
    widest = _cap(sorted(wanted.values()), width * (1 - _LEAST_INSTRUCTION))
    edges = [0.0]
    for each in wanted.values():
        edges.append(edges[-1] + min(each, widest))
    return _between((*wanted, "Instruction"), [*edges, width])


def _cap(widths: list[float], room: float) -> float:
    """The greatest width to which the widest columns can be cut so that all fit."""
    for number, width in enumerate(widths):
        if width > (share := room / (len(widths) - number)):
            return share
        room -= width
    return widths[-1]


def _between(titles: tuple[str, ...], edges: list[float]) -> list[PrintedColumn]:
    return [
        PrintedColumn(title, left + PADDING, right - left - 2 * PADDING)
        for title, (left, right) in zip(titles, pairwise(edges), strict=True)
    ]
