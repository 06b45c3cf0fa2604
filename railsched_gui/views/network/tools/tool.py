"""What every tool has in common."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QPainter

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.edits.records import rename
from railsched_gui.model.scenario.layout import Point
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.network.canvas import MapCanvas
from railsched_gui.views.network.name_editor import NameEditor
from railsched_gui.views.network.painting import symbols
from railsched_gui.views.network.painting.labels import measured
from railsched_gui.views.shell.shell import Shell


class Pointer(NamedTuple):
    """`adding` is true while Shift or Ctrl is held."""

    pixel: QPointF
    adding: bool = False


@dataclass
class Board:
    """What the tools work on."""

    shell: Shell
    canvas: MapCanvas
    editor: NameEditor
    snap: bool = False

    def settled(self, point: Point) -> Point:
        return self.canvas.camera.rounded(point, self.snap)

    def rename(self, station: str) -> None:
        def take(name: str) -> bool:
            chosen = [Ref(Kind.STATION, " ".join(name.split()))]
            return self.shell.controller.session.edit(
                f"Rename {station}", lambda d: rename(d, Ref(Kind.STATION, station), name), chosen
            )

        if station in self.canvas.chart.number:
            self.canvas.bring_into_view([station])
            self.editor.ask(self.canvas.chart.positions[station], station, take)


class Tool:
    """A press and release in one spot is a `click`. A drag that `grab` declines pans the map."""

    title: ClassVar[str]
    label: ClassVar[str]
    icon: ClassVar[str]
    draws: ClassVar[bool] = True

    def __init__(self, board: Board) -> None:
        self.board, self.canvas = board, board.canvas
        self.controller = board.shell.controller
        self.pointer: Pointer | None = None

    def hint(self) -> str:
        raise NotImplementedError

    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    def click(self, pointer: Pointer) -> None:
        raise NotImplementedError

    def double_click(self, pointer: Pointer) -> None:
        """The second click of a pair; the first has come as a `click`."""

    def grab(self, pointer: Pointer) -> bool:
        return False

    def drag(self, pointer: Pointer) -> None:
        """The pointer has moved since `grab`."""

    def drop(self, pointer: Pointer) -> None:
        """The drag has ended."""

    def cancel(self) -> bool:
        """Abandon the gesture under way. False if there is none."""
        return False

    def paint(self, painter: QPainter) -> None:
        """Show the gesture under way, or what a click would do."""

    def paint_readout(self, painter: QPainter, near: QPointF, text: str) -> None:
        pane = self.canvas.rect()
        text, width = measured(text, 11, False, pane.width() - 16)
        box = QRect(round(near.x()) + 14, round(near.y()) - 28, width + 10, 18)
        box.moveTo(max(2, min(box.x(), pane.width() - box.width() - 2)), max(2, box.y()))
        painter.setFont(symbols.font(11))
        symbols.draw_tag(painter, box, text, colours().on_accent, colours().accent)
