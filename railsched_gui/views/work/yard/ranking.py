"""One period's ranking: work left, slack, and who got a crew."""

from PySide6.QtGui import QColor

from railsched_gui.controller.tasks.work import Scheduled
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.work.curves import value_at
from railsched_gui.model.work.scheduling.ranking import Ranked, Standing
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import ElidedLabel, plain_label, tooltip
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
        rankings, scale = scheduled.rankings, Timescale.of(scheduled.yard)
        ranking, shades = rankings.at(period), colours()
        self.rows.headerItem().setText(2, rankings.heading or "Slack")
        working = sum(len(entry.crews) for entry in ranking)
        waiting = [entry for entry in ranking if not entry.crews]
        on_duty = count(value_at(scheduled.yard.pool, period), "crew")
        self.summary.setText(f"{working} of {on_duty} at work, {len(waiting):,} waiting")
        hidden = {entry.task for entry in waiting[_MOST_WAITING:]}.difference(selected[-1:])
        scrolled = self.rows.verticalScrollBar().value()
        self.rows.clear()
        for entry in (entry for entry in ranking if entry.task not in hidden):
            slack = "" if entry.slack is None else scale.length(entry.slack)
            figure = rankings.figure(entry.task) if rankings.heading else slack
            awaited = rankings.awaited(entry.task, period)
            standing = "not ready" if awaited else _crew(entry)
            texts = [entry.task, scale.length(entry.work_left), figure, standing]
            item = self.rows.add(texts, entry.task)
            if awaited:
                item.setToolTip(3, tooltip(f"It waits for {listing(awaited)}."))
            item.setSelected(entry.task in selected)
            for column in range(4):
                item.setForeground(column, QColor(shades.text if entry.crews else shades.muted))
            if (entry.slack or 0) < 0 and not rankings.heading:
                item.setForeground(2, QColor(shades.bad))
        if hidden:
            self.rows.add([f"and {len(hidden):,} more waiting"])
        self.rows.doItemsLayout()
        self.rows.verticalScrollBar().setValue(scrolled)
        self.note.setText(_note(scheduled, ranking, period))


def _crew(entry: Ranked) -> str:
    crews = "+".join(map(str, entry.crews))
    return crews if entry.standing is Standing.CONTINUES else f"{crews} {entry.standing}".strip()


def _note(scheduled: Scheduled, ranking: list[Ranked], period: int) -> str:
    if not ranking:
        return "No task is released and unfinished."
    note = scheduled.rankings.explanation
    ranking = [entry for entry in ranking if not scheduled.rankings.awaited(entry.task, period)]
    served = [bool(entry.crews) for entry in ranking]
    free = scheduled.yard.interruptions and not any(t.is_fixed for t in scheduled.yard.tasks)
    if free and served != sorted(served, reverse=True) and scheduled.schedule.proof.optimal:
        passed = ranking[served.index(False)].task
        note += f" Serving {passed} now would not improve the result."
    waiting = next((entry.task for entry in ranking if not entry.crews), "")
    if waiting and not free and (held := scheduled.rankings.held_for(waiting, period)):
        when = Timescale.of(scheduled.yard).moment(held.start)
        note += f" Crew {held.crew} is kept free for {held.task} at {when}."
    return note
