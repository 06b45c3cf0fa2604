"""What a record table shows and does."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.coded import Coded
from railsched_gui.model.base.columns import Column
from railsched_gui.model.edits.cells import RecordEdits
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.views.shell.shell import DISPATCH


class Derived(NamedTuple):
    """A column that cannot be edited. Rows sort by `value`, of which None is a blank cell.

    The other functions are given the value. A `planned` column is dimmed while the plan is stale.
    With `paint` the cell is a picture, and `text` is its tooltip. `values` is a quicker way to
    the whole column.
    """

    title: str
    value: Callable[[Any], Any]
    text: Callable[[Any], str] = str
    numeric: bool = False
    planned: bool = True
    badge: Callable[[Any], tuple[str, Tone]] | None = None
    paint: Callable[[QPainter, QRect, Any], None] | None = None
    widest: int = 150
    values: Callable[[Sequence[Any]], Coded] | None = None


class Alert(NamedTuple):
    """Bad news of a record, shown beside its name since its results may be scrolled away."""

    icon: str
    tone: Tone
    text: str


class TableSpec(NamedTuple):
    """Call the table's `show_results` whenever `flaws`, `stale` or a derived value may differ.

    `open` is given a record's name when a derived cell is double-clicked. With `add`, the blank
    row calls it rather than being typed into. With `drag_type`, a row can be dragged out as its
    name under that MIME type. With `stretch`, the last column takes the room that is left.
    """

    edits: RecordEdits
    columns: Sequence[Column | Derived]
    workspace: str = DISPATCH
    flaws: Callable[[], Iterable[Flaw]] = tuple
    stale: Callable[[], bool] = bool
    open: Callable[[str], object] | None = None
    add: Callable[[], object] | None = None
    drag_type: str = ""
    stretch: bool = False
    alert: Callable[[Any], Alert | None] = lambda _: None
