"""The result as a foreman gives it out: which gangs go where, and what one more would change."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTreeWidgetItem, QVBoxLayout, QWidget

from railsched_gui.controller.tasks.work import Shared
from railsched_gui.model.base.wording import count
from railsched_gui.model.work.allocation import Aim
from railsched_gui.model.work.allocation.roster import Posting
from railsched_gui.model.work.allocation.terms import terms_of
from railsched_gui.model.work.curves import number_text
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import plain_label

_MOST_UNFOLDED = 400


class RosterPane(QWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.one_more = plain_label(wrap=True)
        self.one_more.setContentsMargins(8, 6, 8, 6)
        self.rows = Rows("Who goes where", ["Gangs", "Where", "Result"], stretch=1)
        self.rows.setHeaderHidden(True)
        self.rows.chosen.connect(self.chosen)
        self.rows.itemExpanded.connect(self._unfold)
        self._periods: tuple[tuple[Posting, ...], ...] = ()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.one_more)
        layout.addWidget(self.rows, 1)

    def show_shared(self, shared: Shared) -> None:
        scrolled = self.rows.verticalScrollBar().value()
        self.rows.clear()
        self.one_more.setText(shared.one_more)
        self.one_more.setVisible(bool(shared.one_more))
        self._periods, crews, best = shared.roster, shared.crews, shared.allocation.best
        if crews.aim is Aim.NETWORK:
            for arc, (sent,), (risk,) in zip(crews.arcs, best.crews, best.levels, strict=True):
                self.rows.add(
                    [count(sent, "gang"), arc.name, f"risk {number_text(risk or 0)}"], arc.name
                )
        terms, few = terms_of(crews), sum(map(len, self._periods)) <= _MOST_UNFOLDED
        self.rows.setRootIsDecorated(not few)
        bold = self.font()
        bold.setBold(True)
        for period, postings in enumerate(self._periods):
            item = self.rows.add([terms.label(period) + ("" if postings else ": no gangs on duty")])
            item.setFont(0, bold)
            item.setFirstColumnSpanned(True)
            if postings:
                item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
                item.setExpanded(few)
        self.rows.doItemsLayout()
        self.rows.verticalScrollBar().setValue(scrolled)

    def show_period(self, period: int) -> None:
        if self._periods and (item := self.rows.topLevelItem(period)):
            item.setExpanded(True)
            self.rows.scrollToItem(item, Rows.ScrollHint.PositionAtTop)

    def _unfold(self, item: QTreeWidgetItem) -> None:
        if not item.childCount():
            for each in self._periods[self.rows.indexOfTopLevelItem(item)]:
                cells = [each.site, each.note] if each.site else [each.note]
                self.rows.add([each.gangs, *cells], each.site or None, item)
