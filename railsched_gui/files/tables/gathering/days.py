"""Running days that a table leaves in doubt, or only implies."""

from railsched_gui.files.tables.reader import Reading
from railsched_gui.model.base.columns import CellKind
from railsched_gui.model.base.times import DAY
from railsched_gui.model.scenario import Train


def tidy_days(reading: Reading) -> None:
    cells, records = reading.cells, reading.records
    column = next((c for c in cells.table.columns if c.kind is CellKind.DAYS), None)
    if column is None or column.name not in cells.texts:
        return
    repeating = [n for n, record in enumerate(records) if getattr(record, column.field)]
    dated = [n for n in repeating if any(_has_date(reading, name, n) for name in reading.moments)]
    for position in dated:
        records[position] = records[position]._replace(**{column.field: ""})
    text = "Left out, because the row's times have dates: it happens once."
    cells.note_once(column.name, dated, text, "For it to repeat, give its times without a date.")
    texts = cells.cleaned(column.name)
    kept = [n for n in repeating if getattr(records[n], column.field)]
    if kept and all(len(texts[n]) == 1 and texts[n].isdecimal() for n in kept):
        text = f"Read as every {getattr(records[kept[0]], column.field)}: digits are weekdays."
        cells.note_once(column.name, kept, text, "Rename the column if it counts something.")


def daily_if_undated(trains: tuple[Train, ...], calls: Reading, jobs: Reading) -> tuple[Train, ...]:
    """A timetable of clock times alone, beside jobs that are ready on several dates, is daily."""
    if not trains or "days" in calls.cells.texts or not jobs.moments.get("ready"):
        return trains
    dates = {job.ready // DAY for n, job in enumerate(jobs.records) if _has_date(jobs, "ready", n)}
    named = any(
        m.day_named and not m.relative for each in calls.moments.values() for m in each.values()
    )
    starts = (train.calls[0].depart or 0 for train in trains if train.calls)
    if len(dates) < 2 or named or max(starts, default=0) >= DAY:
        return trains
    calls.cells.note(
        "The trains are taken to run every day: they have no dates, and the jobs are ready on "
        f"{len(dates):,} dates.",
        "If they do not, add a days column.",
    )
    return tuple(train._replace(days="daily") for train in trains)


def _has_date(reading: Reading, column: str, position: int) -> bool:
    moment = reading.moments[column].get(reading.cells.texts[column][position])
    return moment is not None and moment.on is not None
