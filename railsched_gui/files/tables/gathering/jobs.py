"""Jobs that are read well enough, but are odd."""

from math import ceil

from railsched_gui.files.tables.reader import Reading
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.wording import listing


def tidy_jobs(reading: Reading) -> None:
    _leave_out_arrived(reading)
    _follow_weekdays(reading)
    _note_early_dues(reading)


def _leave_out_arrived(reading: Reading) -> None:
    """A list of all the cars on a railway has some that are where they should be."""
    stations, jobs = reading.known.get("station"), reading.records
    arrived = [
        position
        for position, job in enumerate(jobs)
        if job.origin == job.destination and stations and stations.match(job.origin)
    ]
    if arrived:
        names = listing([jobs[position].name for position in arrived], 10)
        text = f"Left out, as already at the destination: {names}."
        reading.notes.append(reading.cells.at(arrived[0], "destination", text))
        reading.cells.left_out += [reading.rows[position] for position in arrived]
        reading.drop(set(arrived))


def _follow_weekdays(reading: Reading) -> None:
    """Ready on Friday and due on Monday is the Monday after."""
    named = {
        text for text, due in reading.moments.get("due", {}).items() if due.weekday is not None
    }
    later = []
    for position in reading.cells.positions("due", named):
        job = reading.records[position]
        if job.due is not None and (days := job.ready // DAY - job.due // DAY) > 0:
            reading.records[position] = job._replace(due=job.due + ceil(days / 7) * 7 * DAY)
            later.append(position)
    reading.cells.note_once("due", later, "Read as the first such day after the job is ready.")


def _note_early_dues(reading: Reading) -> None:
    """Due at 02:00 and ready at 22:00 may mean the next day, but a job can be overdue too."""
    undated = reading.undated.get("due", set())
    early = [
        position
        for position, job in enumerate(reading.records)
        if job.due is not None
        and job.due < job.ready
        and reading.cells.texts["due"][position] in undated
    ]
    remedy = "For the next day, write it as 26:00 or 02:00+1."
    reading.cells.note_once("due", early, "The job is due before it is ready.", remedy)
