"""One period's ranking: work left, slack, and who got a crew."""

from PySide6.QtGui import QColor

from railsched_gui.controller.tasks.work import Scheduled
from railsched_gui.model.base.wording import count
from railsched_gui.model.work.curves import value_at
from railsched_gui.model.work.scheduling.ranking import Ranked, Standing
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.kit.widgets import Pane

_MOST_WAITING = 40


class RankingPanel(Pane):
    def __init__(self) -> None:
        self.rows = Rows("Ranking of the period", ["Task", "Work left", "Slack", "Crew"])
        super().__init__("Ranking", self.rows)
        self.summary = ElidedLabel(role="muted")
        self.header.addWidget(self.summary, 1)
        self.note = plain_label(role="muted", wrap=True)
        self.note.setContentsMargins(8, 4, 8, 6)
        self.body.addWidget(self.note)

    def show_period(self, scheduled: Scheduled, period: int, selected: list[str]) -> None:
        ranking, shades = scheduled.rankings.at(period), colours()
        working = sum(len(entry.crews) for entry in ranking)
        waiting = [entry for entry in ranking if not entry.crews]
        on_duty = count(value_at(scheduled.yard.pool, period), "crew")
        self.summary.setText(f"{working} of {on_duty} at work, {len(waiting):,} waiting")
        hidden = {entry.task for entry in waiting[_MOST_WAITING:]}.difference(selected[-1:])
        scrolled = self.rows.verticalScrollBar().value()
        self.rows.clear()
        for entry in (entry for entry in ranking if entry.task not in hidden):
            slack = "" if entry.slack is None else f"{entry.slack:,}"
            item = self.rows.add(
                [entry.task, f"{entry.work_left:,}", slack, _crew(entry)], entry.task
            )
            item.setSelected(entry.task in selected)
            for column in range(4):
                item.setForeground(column, QColor(shades.text if entry.crews else shades.muted))
            if (entry.slack or 0) < 0:
                item.setForeground(2, QColor(shades.bad))
        if hidden:
            self.rows.add([f"and {len(hidden):,} more waiting"])
        self.rows.doItemsLayout()
        self.rows.verticalScrollBar().setValue(scrolled)
        self.note.setText(_note(scheduled, ranking))


def _crew(entry: Ranked) -> str:
    crews = "+".join(map(str, entry.crews))
    return crews if entry.standing is Standing.CONTINUES else f"{crews} {entry.standing}".strip()


def _note(scheduled: Scheduled, ranking: list[Ranked]) -> str:
    if not ranking:
        return "No task is released and unfinished."
    note = scheduled.rankings.explanation
    served = [bool(entry.crews) for entry in ranking]
    if served != sorted(served, reverse=True) and scheduled.schedule.proof.optimal:
        passed = ranking[served.index(False)].task
        note += f" Serving {passed} now would not improve the result."
    return note
