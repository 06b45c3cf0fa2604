"""Sheets broken into pages, and a page painted."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from railsched_gui.model.papers.sheets import Sheet, SheetStop
from railsched_gui.views.papers.typesetting import UNITS_PER_POINT, Paper, Type

_MARGIN = 42 * UNITS_PER_POINT
_PADDING = 3 * UNITS_PER_POINT
_BOX = 9 * UNITS_PER_POINT
_HEADINGS = ("Done", "Work", "Job", "Cars", "Commodity", "Instruction")
_EDGES = (0.0, 0.075, 0.175, 0.355, 0.445, 0.635, 1.0)
_CARS = _HEADINGS.index("Cars")
_TALLEST_ROW = 12
_TALLEST_HEADING = 4
_INK, _GREY, _RULE, _BAND = "#000000", "#444444", "#b5b5b5", "#e9e9e9"


class Imprint(NamedTuple):
    """On every page: where the plan comes from, and any caution about it."""

    source: str
    warning: str = ""


class _Text(NamedTuple):
    lines: Sequence[str]
    type: Type
    x: float
    from_the_right: bool = False


class _Look(Enum):
    PLAIN = auto()
    RULED = auto()
    TICKED = auto()
    BANDED = auto()
    FRAMED = auto()


class _PrintedRow(NamedTuple):
    texts: tuple[_Text, ...]
    height: float
    look: _Look


class Page(NamedTuple):
    """`number` counts from 1 within the sheet, for each sheet goes to a different crew."""

    sheet: Sheet
    rows: tuple[_PrintedRow, ...]
    number: int
    of: int


class Compositor:
    """Lays sheets out on pages of one size, and paints them."""

    def __init__(self, paper: Paper, imprint: Imprint) -> None:
        self.paper, self._imprint = paper, imprint
        self._title, self._bold = Type(16, bold=True), Type(9.5, bold=True)
        self._body, self._small = Type(9.5), Type(8)
        self._width = paper.size.width() - 2 * _MARGIN
        self._foot = paper.size.height() - _MARGIN
        self._room = self._foot - _MARGIN - 2 * self._small.height
        self._columns = [
            (left * self._width + _PADDING, (right - left) * self._width - 2 * _PADDING)
            for left, right in pairwise(_EDGES)
        ]

    def pages(self, sheet: Sheet) -> list[Page]:
        return [page for page in self.each_page(sheet) if page]

    def each_page(self, sheet: Sheet) -> Iterator[Page | None]:
        """A stop's heading is never parted from its first line, and is repeated after a break.

        A None is a chance to pause.
        """
        head = self._head(sheet)
        top = sum(row.height for row in head)
        pages, used = [list(head)], top
        for stop in sheet.stops:
            for number, block in enumerate(self._blocks(stop)):
                if used + sum(row.height for row in block) > self._room and used > top:
                    block = [self._band(stop, " (continued)"), *block] if number else block
                    pages.append(list(head))
                    used = top
                pages[-1] += block
                used += sum(row.height for row in block)
            yield None
        yield from (Page(sheet, tuple(rows), n, len(pages)) for n, rows in enumerate(pages, 1))

    def paint(self, painter: QPainter, area: QRectF, page: Page) -> None:
        """The whole page, margins included, as large as fits the area."""
        size = self.paper.size
        scale = min(area.width() / size.width(), area.height() / size.height())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(area.topLeft())
        painter.scale(scale, scale)
        painter.translate(_MARGIN, 0)
        top = float(_MARGIN)
        for row in page.rows:
            self._paint_row(painter, row, top)
            top += row.height
        source = self._small.metrics.elidedText(
            " ".join(self._imprint.source.split()), Qt.TextElideMode.ElideRight, self._width * 0.78
        )
        numbered = _Text([f"Page {page.number} of {page.of}"], self._small, self._width, True)
        painter.setPen(QColor(_GREY))
        for text in (_Text([source], self._small, 0), numbered):
            _write(painter, text, self._foot - self._small.height)
        painter.restore()

    def _head(self, sheet: Sheet) -> list[_PrintedRow]:
        rows = [
            _row(_Look.PLAIN, _Text(self._short(self._title, sheet.title), self._title, 0)),
            _row(_Look.PLAIN, _Text(self._short(self._body, sheet.summary), self._body, 0)),
        ]
        if self._imprint.warning:
            lines = self._short(self._bold, self._imprint.warning, 0.97)
            rows.append(_row(_Look.FRAMED, _Text(lines, self._bold, _PADDING)))
        if sheet.stops:
            rows.append(_row(_Look.PLAIN, *self._cells([[h] for h in _HEADINGS], self._small)))
        return rows

    def _short(self, type_: Type, text: str, share: float = 1.0) -> list[str]:
        """Headings are repeated on every page, so must leave room on it."""
        lines = type_.wrap(text, self._width * share)
        if len(lines) <= _TALLEST_HEADING:
            return lines
        return [*lines[: _TALLEST_HEADING - 1], lines[_TALLEST_HEADING - 1][:-2] + "…"]

    def _band(self, stop: SheetStop, suffix: str = "") -> _PrintedRow:
        taken = self._body.metrics.horizontalAdvance(stop.times) + 5 * _PADDING
        title = self._short(self._bold, stop.title + suffix, max(0.3, 1 - taken / self._width))
        times = _Text([stop.times], self._body, self._width - _PADDING, True)
        return _row(_Look.BANDED, _Text(title, self._bold, _PADDING), times)

    def _blocks(self, stop: SheetStop) -> list[list[_PrintedRow]]:
        """The stop's rows, in groups that stay on one page."""
        blocks = [[row] for row in self._lines(stop)] or [[]]
        blocks[0].insert(0, self._band(stop))
        idle = "" if stop.lines else "No work"
        if closing := "; ".join(filter(None, (idle, stop.leaving))):
            blocks[-1].append(_row(_Look.PLAIN, _Text([closing], self._body, self._columns[1][0])))
        return blocks

    def _lines(self, stop: SheetStop) -> Iterator[_PrintedRow]:
        for action, job, cars, commodity, note in stop.lines:
            texts = zip(("", action, job, str(cars), commodity, note), self._columns, strict=True)
            cells = [self._body.wrap(text, width) for text, (_, width) in texts]
            # Text taller than a page runs on in further rows, which have no box.
            for start in range(0, max(map(len, cells)), _TALLEST_ROW):
                piece = self._cells([c[start : start + _TALLEST_ROW] for c in cells], self._body)
                yield _row(_Look.RULED if start else _Look.TICKED, *piece)

    def _cells(self, cells: Sequence[Sequence[str]], type_: Type) -> Iterator[_Text]:
        for number, (lines, (left, width)) in enumerate(zip(cells, self._columns, strict=True)):
            yield _Text(lines, type_, left + width * (number == _CARS), number == _CARS)

    def _paint_row(self, painter: QPainter, row: _PrintedRow, top: float) -> None:
        bottom = top + row.height
        if row.look is _Look.BANDED:
            painter.fillRect(QRectF(0, top, self._width, row.height), QColor(_BAND))
        elif row.look in (_Look.RULED, _Look.TICKED):
            painter.setPen(QPen(QColor(_RULE), 1.5))
            painter.drawLine(QLineF(0, bottom, self._width, bottom))
        painter.setPen(QPen(QColor(_INK), 3))
        if row.look is _Look.FRAMED:
            painter.drawRect(QRectF(0, top, self._width, row.height))
        elif row.look is _Look.TICKED:
            beside = top + _PADDING + (self._body.height - _BOX) / 2
            painter.drawRect(QRectF(2 * _PADDING, beside, _BOX, _BOX))
        for text in row.texts:
            _write(painter, text, top + _PADDING)


def _row(look: _Look, *texts: _Text) -> _PrintedRow:
    return _PrintedRow(texts, max(len(t.lines) * t.type.height for t in texts) + 2 * _PADDING, look)


def _write(painter: QPainter, text: _Text, top: float) -> None:
    painter.setFont(text.type.font)
    for number, line in enumerate(filter(None, text.lines)):
        x = text.x - (text.type.metrics.horizontalAdvance(line) if text.from_the_right else 0)
        painter.drawText(QPointF(x, top + text.type.ascent + number * text.type.height), line)
