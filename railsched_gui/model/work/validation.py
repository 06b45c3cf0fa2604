"""Everything wrong with yard tasks, sites and arcs, and the part that can still be planned."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import DAY
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import Fault
from railsched_gui.model.scenario.validation import Flaw, sift
from railsched_gui.model.work import limits
from railsched_gui.model.work.allocation import Aim, Arc, Crews, Site
from railsched_gui.model.work.allocation.terms import FILE_TERMS, Terms
from railsched_gui.model.work.curves import Curve, number_text, steps_text
from railsched_gui.model.work.scheduling.link_flaws import held_up, link_flaws
from railsched_gui.model.work.scheduling.shifts import most_crews
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import Task, Yard

_Record = TypeVar("_Record", Task, Site, Arc)
_Steps = Sequence[tuple[int, float]]


def check_yard(yard: Yard) -> tuple[Yard, tuple[Flaw, ...]]:
    """A task that waits for one that is left out is left out too."""
    flaws = yard_flaws(yard)
    flaws += tuple(held_up(yard.tasks, sorted({flaw.position for flaw in flaws})) if flaws else ())
    flawed = {flaw.position for flaw in flaws}
    return yard._replace(tasks=tuple(t for n, t in enumerate(yard.tasks) if n not in flawed)), flaws


def check_crews(crews: Crews, terms: Terms = FILE_TERMS) -> tuple[Crews, tuple[Flaw, ...]]:
    """Checks the table that the aim uses, and that each record has what the aim needs."""
    if crews.aim is Aim.NETWORK:
        arcs, flaws = _sound(Kind.ARC, crews.arcs, lambda arc: _arc_findings(arc, terms))
        return _spelt_alike(crews._replace(arcs=arcs)), flaws
    sites, flaws = _sound(
        Kind.SITE, crews.sites, lambda site: _findings_for_aim(site, crews, terms)
    )
    return crews._replace(sites=sites), flaws


def _spelt_alike(crews: Crews) -> Crews:
    """Names that differ only in letter case or spacing are one node."""
    nodes = sorted(node for arc in crews.arcs for node in (arc.start, arc.end))
    spellings = {name_key(node): node for node in nodes}

    def spelt(node: str) -> str:
        return spellings.get(name_key(node), node)

    arcs = tuple(arc._replace(start=spelt(arc.start), end=spelt(arc.end)) for arc in crews.arcs)
    return crews._replace(arcs=arcs, source=spelt(crews.source), sink=spelt(crews.sink))


def yard_flaws(yard: Yard) -> tuple[Flaw, ...]:
    return (*task_flaws(yard), *link_flaws(yard.tasks))


def task_flaws(yard: Yard) -> tuple[Flaw, ...]:
    """What is wrong with each task whatever the other tasks."""
    scale, crews = Timescale.of(yard), most_crews(yard.pool)
    return _sound(Kind.TASK, yard.tasks, lambda task: _task_findings(task, scale, crews))[1]


def site_flaws(sites: tuple[Site, ...], terms: Terms = FILE_TERMS) -> tuple[Flaw, ...]:
    """What is wrong whatever the aim, the pool and the horizon."""
    return _sound(Kind.SITE, sites, lambda site: _site_findings(site, terms))[1]


def arc_flaws(arcs: tuple[Arc, ...], terms: Terms = FILE_TERMS) -> tuple[Flaw, ...]:
    return _sound(Kind.ARC, arcs, lambda arc: _arc_findings(arc, terms))[1]


def yard_faults(yard: Yard) -> list[Fault]:
    """What stops the whole yard from being scheduled."""
    found = list(_steps("crews", yard.pool, "The number of crews", limits.MAX_YARD_CREWS))
    if not found and not most_crews(yard.pool):
        text, remedy = "No crew is ever on duty.", "Give at least 1 crew."
        found.append(Flaw("crews", steps_text(yard.pool), text, remedy))
    found += _within("time limit", yard.time_limit, 0, limits.MAX_TIME_LIMIT)
    found += _within("minutes per period", yard.period_min, 1, DAY)
    if found:
        return _faults(found)
    most = most_crews(yard.pool) if yard.interruptions else 1
    if sum(min(t.max_crews, t.duration or 1, most) for t in yard.tasks) > limits.MAX_PIECES:
        text = f"There are over {limits.MAX_PIECES:,} tasks, counting each once for each crew."
        return [Fault(text, "Schedule fewer at a time.")]
    return []


def crews_faults(crews: Crews) -> list[Fault]:
    """What stops the whole allocation from being made."""
    if crews.aim is Aim.NETWORK:
        if len(crews.arcs) > limits.MAX_ARCS:
            return [Fault(f"There are over {limits.MAX_ARCS:,} arcs.", "Use a smaller network.")]
        return _faults(_within("number of crews", crews.sent, 0, limits.MAX_POOL))
    found = [
        *_steps("crews", crews.pool, "The number of crews", limits.MAX_POOL),
        *_within("number of periods", crews.horizon, 1, limits.MAX_HORIZON),
    ]
    if not found and len(crews.sites) * crews.horizon > limits.MAX_CELLS:
        text = f"Sites × periods is over {limits.MAX_CELLS:,}."
        return [Fault(text, "Use fewer, longer periods, or fewer sites.")]
    return _faults(found)


def _faults(findings: Iterable[Flaw]) -> list[Fault]:
    return [Fault(f.text, f.remedy, f.column.capitalize(), value=f.value) for f in findings]


def _sound(
    kind: Kind, records: tuple[_Record, ...], findings: Callable[[_Record], Iterable[Flaw]]
) -> tuple[tuple[_Record, ...], tuple[Flaw, ...]]:
    """A flaw's text names its record, since it is also shown away from the table."""

    def named(record: _Record) -> Iterator[Flaw]:
        for found in findings(record):
            text = f"{kind.capitalize()} {record.name}: {found.text[0].lower()}{found.text[1:]}"
            yield found._replace(text=text)

    flaws: list[Flaw] = []
    return sift(kind, records, named, flaws), tuple(flaws)


def _task_findings(task: Task, scale: Timescale, crews: int) -> Iterator[Flaw]:
    yield from _within("duration", task.duration, 0, limits.MAX_PERIOD)
    yield from _within("release", task.release, 0, limits.MAX_PERIOD)
    yield from _within("due", task.due, 0, limits.MAX_PERIOD)
    yield from _within("max_crews", task.max_crews, 1, limits.MAX_POOL)
    yield from _within("weight", task.weight, 0, limits.MAX_COST)
    yield from _rising("cost", task.cost, scale.moment if scale.minutes else None)
    yield from _within("fixed_start", task.fixed_start, 0, limits.MAX_PERIOD)
    if task.fixed_start is not None and 0 <= task.fixed_start < task.release:
        text = f"The fixed start is before its release, {scale.moment(task.release)}."
        yield Flaw("fixed_start", scale.moment(task.fixed_start), text, "Move one of them.")
    if task.fixed_crew is not None and not 1 <= task.fixed_crew <= crews:
        text, remedy = f"There is no crew {task.fixed_crew}.", f"Use 1 to {crews}, or clear it."
        yield Flaw("fixed_crew", str(task.fixed_crew), text, remedy)
    amounts = [("weight", task.weight), *(("cost", point.value) for point in task.cost)]
    for column, amount in amounts:
        if round(amount, limits.COST_DECIMALS) != amount:
            text = f"The {column} has more than {limits.COST_DECIMALS} decimals."
            yield Flaw(column, number_text(amount), text, "Round it, or use a smaller unit.")


def _site_findings(site: Site, terms: Terms) -> Iterator[Flaw]:
    yield from _steps("max_crews", site.max_crews, f"The most {terms.crew}s", limits.MAX_POOL)
    yield from _within("opens", site.opens, 0, limits.MAX_PERIOD)
    yield from _falling(site.risk, f"{terms.work_unit}s", terms)
    yield from _steps("traffic", site.traffic, "The traffic", limits.MAX_COST)
    yield from _within("work", site.work, 1, limits.MAX_PERIOD)
    yield from _within("due", site.due, 0, limits.MAX_PERIOD)
    yield from _within("weight", site.weight, 0, limits.MAX_COST)
    yield from _rising("penalty", site.penalty, terms.end_label if terms.length else None)


def _findings_for_aim(site: Site, crews: Crews, terms: Terms) -> Iterator[Flaw]:
    if found := list(_site_findings(site, terms)):
        yield from found
    elif crews.aim is Aim.RISK:
        if not site.risk:
            yield _no_start("", f"{terms.work_unit}s", terms)
    elif site.work is None:
        yield Flaw("work", "", "No work is given.", f"Enter the {terms.work_unit}s that clear it.")
    elif 0 < len(crews.sites) * crews.horizon <= limits.MAX_CELLS:
        most = sum(site.room(period, crews.pool) for period in range(crews.horizon))
        if site.work > most:
            text = (
                f"The work cannot fit the {terms.span}: even with no other site, it can have only "
                f"{count(most, terms.work_unit)} in {count(crews.horizon, terms.unit)}."
            )
            yield Flaw(
                "work", str(site.work), text, f"Allow more {terms.unit}s or more {terms.crew}s."
            )


def _arc_findings(arc: Arc, terms: Terms) -> Iterator[Flaw]:
    for column, node in (("from", arc.start), ("to", arc.end)):
        if not node:
            yield Flaw(column, "", f'The "{column}" node is missing.', "Name it.")
    if arc.start and name_key(arc.start) == name_key(arc.end):
        yield Flaw("to", arc.end, "It ends where it starts.", "Join two different nodes.")
    yield from _within("max_crews", arc.max_crews, 0, limits.MAX_POOL)
    yield from _falling(arc.risk, f"{terms.crew}s", terms)


def _no_start(text: str, unit: str, terms: Terms) -> Flaw:
    remedy = f"Give the risk by {unit} from 0, as in 0=0.9 2=0.5 4=0.1."
    if terms.length:
        remedy = "Start with a row for 0." if text else "Double-click the cell, and pick a shape."
    return Flaw("risk", text, f"The risk with 0 {unit} is missing.", remedy)


def _falling(curve: Curve, unit: str, terms: Terms) -> Iterator[Flaw]:
    text = steps_text(curve)
    if found := list(_steps("risk", curve, "The risk", limits.MAX_COST)):
        yield from found
    elif curve and curve[0].at:
        yield _no_start(text, unit, terms)
    elif rise := next((b for a, b in pairwise(curve) if b.value > a.value), None):
        remedy = f"More {unit} must never raise it."
        yield Flaw("risk", text, f"The risk rises at {rise.at:,} {unit}.", remedy)


def _rising(column: str, curve: Curve, label: Callable[[int], str] | None) -> Iterator[Flaw]:
    if found := list(_steps(column, curve, f"The {column}", limits.MAX_COST)):
        yield from found
    elif fall := next((b for a, b in pairwise(curve) if b.value < a.value), None):
        when = label(fall.at) if label else f"period {fall.at:,}"
        text = f"The {column} falls at {when}."
        yield Flaw(column, steps_text(curve), text, "A later end must never cost less.")


def _steps(column: str, steps: _Steps, subject: str, most: int) -> Iterator[Flaw]:
    if len(steps) > limits.MAX_POINTS:
        text, remedy = f"has over {limits.MAX_POINTS:,} points.", "Use fewer."
    elif any(later[0] <= earlier[0] for earlier, later in pairwise(steps)):
        text, remedy = "has points out of order.", "Give each once, the lowest first."
    elif not all(0 <= at <= limits.MAX_PERIOD for at, _ in steps):
        text, remedy = "has a point out of range.", f"Keep to 0 to {limits.MAX_PERIOD:,}."
    elif not all(0 <= value <= most for _, value in steps):
        text, remedy = "is out of range.", f"Keep it from 0 to {most:,}."
    else:
        return
    yield Flaw(column, steps_text(steps), f"{subject} {text}", remedy)


def _within(column: str, value: float | None, least: int, most: int) -> Iterator[Flaw]:
    if value is not None and not least <= value <= most:
        remedy = f"Use a number from {least:,} to {most:,}."
        yield Flaw(column, number_text(value), f"The {column} value is out of range.", remedy)
