"""Why late for one case: its best way, who is in it, and each train that could have served."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidgetItem

from railsched_gui.model.advice.findings import Block, Case
from railsched_gui.model.base.wording import count, natural_keys
from railsched_gui.model.explain.limits import amount
from railsched_gui.model.plan import Ride
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.loads import Limit
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.theme import colours

MOST_LISTED = 80
_MARGIN = 20


class Ways(Rows):
    """A row's value is a job's name or a ride. Sentences span both columns, and wrap."""

    def __init__(self) -> None:
        super().__init__("Way and blocking cars", ["", ""])
        self.setHeaderHidden(True)
        self.setUniformRowHeights(False)
        self.setVerticalScrollMode(Rows.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Wrapping(self))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()

    def list_case(self, scenario: Scenario, case: Case) -> None:
        for ride in case.best:
            row = self.add(
                [f"{ride.train}: {ride.start} to {ride.end}", _times(scenario, ride, ride)], ride
            )
            _embolden(row)
            for block in case.blocks:
                if (
                    block.ride.train == ride.train
                    and ride.depart <= block.ride.depart < ride.arrive
                ):
                    self._list_block(scenario, block, row)
        if case.chances:
            some = "The first trains" if case.more else "Trains"
            heading = self._say(f"{some} that could have served, and why not", None, None)
            _embolden(heading)
        for chance in case.chances:
            first, last = chance.rides[0], chance.rides[-1]
            trains = " › ".join(ride.train for ride in chance.rides)
            row = self.add([trains, _times(scenario, first, last)], first)
            said = self._say(chance.reason.text, chance.reason.leg or first, row)
            said.setForeground(0, QColor(colours().muted))
        self.expandAll()

    def _say(self, text: str, ride: Ride | None, under: QTreeWidgetItem | None) -> QTreeWidgetItem:
        row = self.add([text], ride, under)
        row.setFirstColumnSpanned(True)
        return row

    def _list_block(self, scenario: Scenario, block: Block, under: QTreeWidgetItem) -> None:
        row = self.add(_block_cells(scenario, block), block.ride, under)
        for column in (0, 1):
            row.setForeground(column, QColor(colours().bad))
        keys = natural_keys([name for name, _ in block.aboard])
        for _, (name, cars) in sorted(zip(keys, block.aboard, strict=True))[:MOST_LISTED]:
            job = scenario.job_named[name]
            due = "no due time" if job.due is None else f"due {scenario.clock.show(job.due)}"
            cells = [f"{name}, {count(cars, 'car')} to {job.destination}", due]
            self.add(cells, name, row).setForeground(0, QColor(colours().accent))
        if (more := len(block.aboard) - MOST_LISTED) > 0:
            self.add([f"and {count(more, 'more job')}"], block.ride, row)


class _Wrapping(QStyledItemDelegate):
    def __init__(self, rows: Rows) -> None:
        super().__init__(rows)
        self._rows = rows

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if self._rows.isFirstColumnSpanned(index.row(), index.parent()):
            option.features |= QStyleOptionViewItem.ViewItemFeature.WrapText

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        size, rows = super().sizeHint(option, index), self._rows
        if not rows.isFirstColumnSpanned(index.row(), index.parent()):
            return size
        width, metrics = rows.viewport().width() - rows.indentation() - _MARGIN, rows.fontMetrics()
        lines = metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, index.data() or "")
        return QSize(0, lines.height() + 6)


def _embolden(row: QTreeWidgetItem) -> None:
    font = row.font(0)
    font.setBold(True)
    row.setFont(0, font)


def _times(scenario: Scenario, first: Ride, last: Ride) -> str:
    return f"{scenario.clock.show(first.depart)} – {scenario.clock.show(last.arrive)}"


def _block_cells(scenario: Scenario, block: Block) -> list[str]:
    ride, is_full = block.ride, block.load >= block.capacity
    if block.limit in (Limit.LENGTH, Limit.WEIGHT):
        load, most = (amount(scenario.units, block.limit, x) for x in (block.load, block.capacity))
        state = "Too long" if block.limit is Limit.LENGTH else "Too heavy"
        return [f"{state} with it, {ride.start} to {ride.end}", f"{load} of {most}"]
    where = f"{ride.end}'s siding" if block.limit is Limit.SIDING else f"{ride.start} to {ride.end}"
    return [
        f"{'Full' if is_full else 'Too full'}, {where}",
        f"{block.load:,} of {block.capacity:,}",
    ]
