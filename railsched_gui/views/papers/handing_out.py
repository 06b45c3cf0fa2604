"""From the open document to a day's pages, and back once they have gone out."""

from collections.abc import Collection, Generator, Sequence

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.operations.day_in_hand import day_in_hand, days_of
from railsched_gui.model.papers.revisions import papers_of_day
from railsched_gui.model.plan.replay import Replay
from railsched_gui.views.papers.output import laying_out, printed_on
from railsched_gui.views.papers.pages import Compositor, Page
from railsched_gui.views.shell.shell import Shell


def day_of_papers(controller: Controller, only: Collection[Ref]) -> int:
    """The day in hand, unless none of the trains that were chosen runs on it."""
    running = controller.session.running
    in_hand = day_in_hand(running, controller.session.document.operations.now)
    trains = (running.train_named.get(ref.name) for ref in only if ref.kind is Kind.TRAIN)
    days = {day for train in filter(None, trains) for day in days_of(train)}
    return in_hand if in_hand in days else min(days, default=in_hand)


def pages_of_day(
    controller: Controller,
    replay: Replay,
    compositor: Compositor,
    day: int,
    kinds: Collection[Kind],
    only: Collection[Ref],
) -> Generator[float, None, list[Page]]:
    scenario, held = replay.scenario, controller.session.document.crews_hold
    trains = sum(day in days_of(train) for train in scenario.trains)
    expected = {Kind.TRAIN: trains, Kind.STATION: len(scenario.stations)}
    sheets = papers_of_day((scenario, replay.plan), day, held, kinds, only)
    return laying_out(sheets, compositor, len(only) + sum(expected[kind] for kind in kinds))


def handed_out(
    shell: Shell, replay: Replay | None, pages: Sequence[Page], news: str, tone: Tone = Tone.PLAIN
) -> None:
    """A document that has a file of its own must then be saved, to keep its revision numbers."""
    session, known = shell.controller.session, shell.controller.session.document.printed
    session.keep_printed(printed_on(pages))
    if shell.controller.storage.path and session.document.printed != known:
        session.history.resetClean()
    shell.banner.say(news, tone)
    shell.plan_handed_out.emit(replay, news, tone)
