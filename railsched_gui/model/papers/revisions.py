"""One day's papers, each numbered and marked against the revision that its crew holds."""

import hashlib
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from railsched_gui.model.base.days import WEEKDAYS
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.operations.day_in_hand import days_of
from railsched_gui.model.papers.printed import CrewsHold, Printed
from railsched_gui.model.papers.scripts import isolated
from railsched_gui.model.papers.sheets import Sheet, SheetStop, each_sheet, withdrawn
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Scenario

_DIGEST = 8


def day_title(scenario: Scenario, day: int) -> str:
    """`Tue 3 Mar 2026` or `Day 2`. Days count from 0 here."""
    almanac = scenario.almanac
    if on := almanac.date_of(day + 1):
        return f"{almanac.title(day + 1)} {on.year}"
    if not scenario.days_closed:
        return f"Day {day + 1}"
    weekday, number = WEEKDAYS[almanac.weekday(day + 1)], scenario.days_closed + day + 1
    return f"Day {day + 1} ({weekday}, day {number} of the service record)"


def papers_of_day(
    planned: tuple[Scenario, Plan],
    day: int,
    held: CrewsHold,
    kinds: Collection[Kind],
    only: Collection[Ref] = (),
) -> Iterator[Sheet | None]:
    """Those of these kinds and those in `only`, then discard notices. A None is a chance to pause.

    A manifest belongs to the day on which its train sets out, and is among the papers of each day
    on which it runs.
    """
    scenario, closed = planned[0], planned[0].days_closed
    earlier: dict[tuple[int | None, Ref], Printed] = {}

    def key(ref: Ref, on: int) -> tuple[int | None, Ref]:
        return None if ref.kind is Kind.TRAIN else on, ref

    for sheet in each_sheet(*held.issued, day) if held.issued else ():
        yield None
        if sheet and held.issued:
            on = _own_day(held.issued[0], sheet.ref, day)
            earlier[key(sheet.ref, on)] = _first(
                sheet._replace(day=day_title(scenario, on)), on + closed
            )
    printed = {
        key(Ref(each.kind, each.name), each.day - closed): each
        for each in sorted(held.printed)
        if each.day >= closed
    }
    earlier |= printed

    def numbered(sheet: Sheet, on: int) -> Sheet:
        sheet, before = sheet._replace(day=day_title(scenario, on)), key(sheet.ref, on)
        return _revised(sheet, on + closed, earlier.get(before), before in printed)

    gone = dict.fromkeys(only) | {
        ref: None
        for (_, ref), each in printed.items()
        if ref.kind in kinds and each.day == day + closed and each.lines
    }
    for sheet in each_sheet(*planned, day, only):
        wanted = sheet and (sheet.ref.kind in kinds or sheet.ref in only)
        yield numbered(sheet, _own_day(scenario, sheet.ref, day)) if sheet and wanted else None
    for ref in gone:
        if ref.name not in (
            scenario.train_named if ref.kind is Kind.TRAIN else scenario.station_named
        ):
            last = earlier.get(key(ref, day))
            yield numbered(withdrawn(ref), last.day - closed if last else day)


def revision_text(sheet: Sheet) -> str:
    printed = sheet.printed
    if printed is None:
        return ""
    text = f"Revision {printed.revision}"
    if printed.revision > 1:
        text += f", which replaces revision {printed.revision - 1}"
    if sheet.again:
        text += ". Printed before, and unchanged since"
    return text + (". Changed lines are marked * in the margin." if printed.changed else ".")


def _own_day(scenario: Scenario, ref: Ref, day: int) -> int:
    return days_of(scenario.train_named[ref.name])[0] if ref.kind is Kind.TRAIN else day


def _first(sheet: Sheet, day: int) -> Printed:
    lines = [_line(sheet.day), *(line for stop in sheet.stops for line in _lines_of(stop))]
    return Printed(day, *sheet.ref, 1, () if sheet.withdrawn else tuple(lines))


def _revised(sheet: Sheet, day: int, before: Printed | None, was_printed: bool) -> Sheet:
    now = _first(sheet, day)
    again = before is not None and before.lines == now.lines
    if before and again:
        now = before
    elif before:
        new = _not_among(now.lines, before.lines)
        kept, old = ([line[_DIGEST:] for line in each.lines] for each in (now, before))
        dropped = tuple(filter(None, (old[number] for number in _not_among(old, kept))))
        now = now._replace(
            revision=before.revision + 1,
            changed=tuple(number for number in new if number),
            dropped=() if sheet.withdrawn else dropped,
        )
    changed = set(now.changed)
    marks = (number in changed for number in range(1, len(now.lines)))
    stops = tuple(_marked(stop, marks) for stop in sheet.stops)
    return sheet._replace(stops=stops, printed=now, again=again and was_printed)


def _not_among(lines: Iterable[str], others: Iterable[str]) -> list[int]:
    """The positions of the lines that are left when each of the others has taken its twin."""
    left, positions = Counter(others), []
    for number, line in enumerate(lines):
        left[line] -= 1
        positions += [number] * (left[line] < 0)
    return positions


def _lines_of(stop: SheetStop) -> Iterator[str]:
    """Its heading, its work and its load on leaving: the order in which `_marked` takes them."""
    yield _line(stop.times, f"{stop.title} (the whole stop)")
    for line in stop.lines:
        cars = isolated(line.mark) if line.mark else count(line.cars, "car")
        called = f"{stop.title}: {line.action.lower()} {cars} of {isolated(line.job)}"
        yield _line((line.commodity, line.note, *line.facts), called)
    yield _line((stop.title, stop.leaving, *map(tuple, stop.order)))


def _marked(stop: SheetStop, marks: Iterator[bool]) -> SheetStop:
    retimed = next(marks)
    lines = tuple(line._replace(changed=True) if next(marks) else line for line in stop.lines)
    return stop._replace(lines=lines, retimed=retimed, load_changed=next(marks))


def _line(content: object, called: str = "") -> str:
    return hashlib.sha256(ascii((content, called)).encode()).hexdigest()[:_DIGEST] + called
