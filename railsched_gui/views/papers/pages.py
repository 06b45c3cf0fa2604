"""Sheets broken into pages, and a page painted."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import MONTHS
from railsched_gui.model.papers.revisions import revision_text
from railsched_gui.model.papers.sheets import Sheet, SheetStop
from railsched_gui.views.papers.columns import (
    HAZARD,
    PADDING,
    PrintedColumn,
    car_columns,
    counted_columns,
    lists_cars,
    task_columns,
)
from railsched_gui.views.papers.typesetting import UNITS_PER_POINT, Paper, Type

_MARGIN = 42 * UNITS_PER_POINT
_BOX = 9 * UNITS_PER_POINT
_TALLEST_ROW = 12
_TALLEST_HEADING = 4
_ORDER = "Standing order from the locomotive, by where the cars are set out"
_DROPPED = "No longer on this paper"
_UNCHECKED = "Rules for placing hazardous cars have not been checked."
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
    changed: bool = False


class _Grid(NamedTuple):
    """One sheet's columns, and the type that fits them."""

    columns: list[PrintedColumn]
    body: Type
    bold: Type


class Page(NamedTuple):
    """`number` counts from 1 within the sheet, for each sheet goes to a different crew."""

    sheet: Sheet
    rows: tuple[_PrintedRow, ...]
    number: int
    of: int


class Compositor:
    """Lays sheets out on pages of one size, and paints them."""

    def __init__(self, paper: Paper, imprint: Imprint) -> None:
        self.paper, self.imprint = paper, imprint
        self._title, self._bold = Type(16, bold=True), Type(9.5, bold=True)
        self._body, self._small = Type(9.5), Type(8)
        self._small_bold = Type(8, bold=True)
        self._width = paper.size.width() - 2 * _MARGIN
        self._foot = paper.size.height() - _MARGIN
        self._room = self._foot - _MARGIN - 2 * self._small.height
        self.stamp()

    def stamp(self) -> None:
        """The pages say that they were printed now."""
        now = datetime.now()
        self._printed = f"Printed {now.day} {MONTHS[now.month - 1]} {now:%Y %H:%M}"

    def pages(self, sheet: Sheet) -> list[Page]:
        return [page for page in self.each_page(sheet) if page]

    def each_page(self, sheet: Sheet) -> Iterator[Page | None]:
        """A stop's heading is never parted from its first line, and is repeated after a break.

        A None is a chance to pause.
        """
        grid = self._grid(sheet)
        head = self._head(sheet, grid)
        top = sum(row.height for row in head)
        pages, used = [list(head)], top
        for stop, blocks in self._sections(sheet, grid):
            for number, block in enumerate(blocks):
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
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.translate(area.topLeft())
        painter.scale(scale, scale)
        painter.translate(_MARGIN, 0)
        top = float(_MARGIN)
        for row in page.rows:
            self._paint_row(painter, row, top)
            top += row.height
        source = self._small.metrics.elidedText(
            " ".join(self.imprint.source.split()), Qt.TextElideMode.ElideRight, self._width * 0.54
        )
        numbered = _Text([f"Page {page.number} of {page.of}"], self._small, self._width, True)
        painter.setPen(QColor(_GREY))
        printed = _Text([self._printed], self._small, self._width * 0.83, True)
        for text in (_Text([source], self._small, 0), printed, numbered):
            _write(painter, text, self._foot - self._small.height)
        painter.restore()

    def _sections(
        self, sheet: Sheet, grid: _Grid
    ) -> Iterator[tuple[SheetStop, list[list[_PrintedRow]]]]:
        yield from ((stop, self._blocks(stop, grid)) for stop in sheet.stops)
        if dropped := sheet.printed.dropped if sheet.printed else ():
            heading = SheetStop(_DROPPED, "", (), retimed=True)
            texts = (_Text(self._short(self._body, x, 0.97), self._body, PADDING) for x in dropped)
            blocks = [[_row(_Look.RULED, text)._replace(changed=True)] for text in texts]
            blocks[0].insert(0, self._band(heading))
            yield heading, blocks

    def _grid(self, sheet: Sheet) -> _Grid:
        if sheet.ref.kind is Kind.CREW:
            return _Grid(task_columns(self._width), self._body, self._bold)
        if not lists_cars(sheet):
            return _Grid(counted_columns(self._width), self._body, self._bold)
        types = self._small, self._small_bold
        return _Grid(car_columns(sheet, *types, self._width), *types)

    def _head(self, sheet: Sheet, grid: _Grid) -> list[_PrintedRow]:
        rows = [
            _row(_Look.PLAIN, _Text(self._short(self._title, sheet.title), self._title, 0)),
            _row(_Look.PLAIN, _Text(self._short(self._body, sheet.summary), self._body, 0)),
        ]
        if sheet.day:
            lines = self._short(self._bold, f"{sheet.day}. {revision_text(sheet)}")
            rows.insert(1, _row(_Look.PLAIN, _Text(lines, self._bold, 0)))
        if self.imprint.warning:
            lines = self._short(self._bold, self.imprint.warning, 0.97)
            rows.append(_row(_Look.FRAMED, _Text(lines, self._bold, PADDING)))
        if sheet.stops:
            titles = (_cell(each, [each.title], self._small) for each in grid.columns)
            rows.append(_row(_Look.PLAIN, *titles))
        return rows

    def _short(self, type_: Type, text: str, share: float = 1.0) -> list[str]:
        """Headings are repeated on every page, so must leave room on it."""
        lines = type_.wrap(text, self._width * share)
        if len(lines) <= _TALLEST_HEADING:
            return lines
        return [*lines[: _TALLEST_HEADING - 1], lines[_TALLEST_HEADING - 1][:-2] + "…"]

    def _band(self, stop: SheetStop, suffix: str = "") -> _PrintedRow:
        taken = self._body.metrics.horizontalAdvance(stop.times) + 5 * PADDING
        title = self._short(self._bold, stop.title + suffix, max(0.3, 1 - taken / self._width))
        times = _Text([stop.times], self._body, self._width - PADDING, True)
        band = _row(_Look.BANDED, _Text(title, self._bold, PADDING), times)
        return band._replace(changed=stop.retimed)

    def _blocks(self, stop: SheetStop, grid: _Grid) -> list[list[_PrintedRow]]:
        """The stop's rows, in groups that stay on one page."""
        blocks = [[row] for row in self._lines(stop, grid)] or [[]]
        blocks[0].insert(0, self._band(stop))
        idle, left = "" if stop.lines else "No work", grid.columns[1].left
        if closing := "; ".join(filter(None, (idle, stop.leaving))):
            lines = self._body.wrap(closing, self._width - left)
            load = _row(_Look.PLAIN, _Text(lines, self._body, left))
            blocks[-1].append(load._replace(changed=stop.load_changed))
        if order := [[row] for row in self._order(stop, left)]:
            order[0].insert(0, _row(_Look.PLAIN, _Text([_ORDER], self._small_bold, left)))
        return blocks + order

    def _lines(self, stop: SheetStop, grid: _Grid) -> Iterator[_PrintedRow]:
        for line in stop.lines:
            cells = []
            for column in grid.columns:
                type_ = grid.bold if column.title == HAZARD else grid.body
                cells.append(_cell(column, type_.wrap(column.cell(line), column.width), type_))
            for row in _running_on(_Look.TICKED, _Look.RULED, cells):
                yield row._replace(changed=line.changed)

    def _order(self, stop: SheetStop, left: float) -> Iterator[_PrintedRow]:
        edges = left, left + 0.08 * self._width, left + 0.28 * self._width, self._width
        for block in stop.order:
            texts = block.places, block.station, block.cars
            cells = [
                _Text(self._small.wrap(text, right - x - 2 * PADDING), self._small, x)
                for text, (x, right) in zip(texts, pairwise(edges), strict=True)
            ]
            yield from _running_on(_Look.PLAIN, _Look.PLAIN, cells)
        if any(block.hazardous for block in stop.order):
            yield _row(_Look.PLAIN, _Text([_UNCHECKED], self._small_bold, left))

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
            beside = top + PADDING + (row.texts[0].type.height - _BOX) / 2
            painter.drawRect(QRectF(2 * PADDING, beside, _BOX, _BOX))
        if row.changed:
            painter.fillRect(QRectF(-2 * PADDING, top, PADDING / 2, row.height), QColor(_INK))
            _write(painter, _Text(["*"], self._bold, -3 * PADDING, True), top + PADDING)
        for text in row.texts:
            _write(painter, text, top + PADDING)


def _cell(column: PrintedColumn, lines: Sequence[str], type_: Type) -> _Text:
    x = column.left + column.width * column.from_the_right
    return _Text(lines, type_, x, column.from_the_right)


def _running_on(first: _Look, rest: _Look, texts: Sequence[_Text]) -> Iterator[_PrintedRow]:
    """Text taller than a page runs on in further rows."""
    for start in range(0, max(len(text.lines) for text in texts), _TALLEST_ROW):
        piece = (text._replace(lines=text.lines[start : start + _TALLEST_ROW]) for text in texts)
        yield _row(rest if start else first, *piece)


def _row(look: _Look, *texts: _Text) -> _PrintedRow:
    return _PrintedRow(texts, max(len(t.lines) * t.type.height for t in texts) + 2 * PADDING, look)


def _write(painter: QPainter, text: _Text, top: float) -> None:
    painter.setFont(text.type.font)
    for number, line in enumerate(filter(None, text.lines)):
        x = text.x - (text.type.metrics.horizontalAdvance(line) if text.from_the_right else 0)
        painter.drawText(QPointF(x, top + text.type.ascent + number * text.type.height), line)
