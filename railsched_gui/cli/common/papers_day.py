"""For `railsched papers`: which day is meant, and which revisions the crews hold."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.files.exports.print_log import log_in
from railsched_gui.model.base import limits
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.typed_text import BadText, parse_time
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document, Request
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.operations.day_in_hand import day_in_hand, timetable_days
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.papers.printed import CrewsHold, latest
from railsched_gui.model.papers.revisions import day_title
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import Run, run_name, runs_of


def chosen_day(request: Request, text: str | None) -> int:
    """Counted from 0."""
    if text is None:
        running = running_scenario(request.scenario, request.operations)
        return day_in_hand(running, request.operations.now)
    try:
        typed = parse_time(f"Day {text}" if text.isdecimal() else text, request.scenario.start_date)
        if typed.day_named and not typed.minutes % DAY:
            return typed.minutes // DAY
        why = "This is not a day."
    except BadText as error:
        why = error.text.replace("a time", "a day").replace("The time", "The day")
    remedy = f"Give its number, from 1 to {limits.MAX_DAYS:,}, or its date as YYYY-MM-DD."
    raise InputError([Fault(why, remedy, "--day", value=text)])


def on_day(scenario: Scenario, ref: Ref, day: int, asked_for: bool) -> Ref:
    """That day's run of a train with days; failing that its first, if no day was `asked_for`."""
    runs, name = (
        runs_of(scenario, ref),
        run_name(ref.kind, Run(ref.name, day + 1), scenario.almanac),
    )
    if runs == [ref.name]:
        return ref
    if name in runs or name in scenario.train_named:
        return ref._replace(name=name)
    if runs and not asked_for:
        return ref._replace(name=runs[0])
    text = f"The train does not run on {day_title(scenario, day)}."
    raise InputError([Fault(text, "Choose another --day.", "--train", value=ref.name)])


def crews_hold(
    document: Document, railway: str, targets: Iterable[Path], replaced: Sequence[Path]
) -> CrewsHold:
    """A file that is written over counts only if it is of the same railway."""
    logs = [log for log in map(log_in, targets) if log and log.railway == railway]
    for path in replaced:
        if (log := log_in(path)) is None:
            text = "This is not a PDF of papers as Railsched wrote it."
            raise InputError(
                [Fault(text, "Name the earlier manifests or switch lists.", str(path))]
            )
        logs.append(log)
    printed = (*document.printed, *(each for log in logs for each in log.printed))
    return document.crews_hold._replace(printed=latest(printed, document.scenario.days_closed))


def note_other_days(running: Scenario, day: int) -> None:
    if others := [each for each in timetable_days(running) if each != day]:
        text = f"The papers are for {day_title(running, day)}."
        remedy = f"Trains run on {count(len(others), 'other day')}: add --day {others[0] + 1}, say."
        options.print_note(Fault(text, remedy))
