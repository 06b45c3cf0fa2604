"""How good a plan is known to be, in words."""

from collections.abc import Iterator

from railsched_gui.model.base.times import Clock
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.explain.grounds import Ceiling, Given, Grounds, Overload
from railsched_gui.model.plan import Plan, Proof
from railsched_gui.model.plan.criteria import ON_TIME, criteria_of
from railsched_gui.model.plan.gap import gap_text
from railsched_gui.model.settings import METHOD_LABELS, OBJECTIVE_LABELS

_SOURCE = (
    "Theorems and sections are those of L. A. Martin-Vega, Optimal Rules and Algorithms for Some "
    "Parallel Processor Scheduling Problems, University of Florida, 1975."
)


def proof_of(grounds: Grounds) -> Proof:
    rule, unmet, tests = METHOD_LABELS[grounds.rule], grounds.unmet, list(_tests(grounds))
    summary = gap_text(grounds.objective, grounds.figures, grounds.bounds)
    details = [grounds.theorem.statement] if grounds.theorem else _evidence(grounds)
    if grounds.search is not None:
        details = [grounds.search or " ".join(details)]
        details += [f"{rule} has no guarantee here: {unmet}."] if unmet else []
    elif unmet:
        aim = OBJECTIVE_LABELS[grounds.objective].lower()
        details.insert(0, f"{rule} is not proven for {aim}: {unmet}.")
        summary = f"{summary}; {unmet}" if summary else f"Not proven best: {unmet}"
    if grounds.optimal:
        summary = f"Proven best, because {_because(grounds)}"
    if grounds.figures.weighted:
        details.append("The aim counts each car as many times as its importance.")
    source = [_SOURCE] if tests or grounds.theorem else []
    return Proof(grounds.optimal, summary or "Not proven best", (*details, *tests, *source))


def proof_of_day(whole: Grounds, given: Given, rest: Plan, clock: Clock) -> Proof:
    """`whole` has the figures and bounds of the whole day, and `rest` plans what is left of it."""
    premises, scope = [], []
    if given.pins or given.overrides:
        premises.append("your pins" if given.pins else "your overrides")
    if given.now or given.withdrawals:
        premises.append("what has happened" if given.now else "what was withdrawn")
    gap = gap_text(whole.objective, whole.figures, whole.bounds) or "Not proven best"
    summary = "Proven best" if whole.optimal else gap
    summary += f", given {listing(premises)}" if premises else ""
    if given.now:
        scope.append(f"What left before {clock.show(given.now)} is fixed.")
    if given.priorities:
        scope.append("Delivering pinned cars, and then cars under way, comes before the aim.")
    if given.settled_cars:
        scope.append(f"Nothing is left to decide for {count(given.settled_cars, 'car')}.")
    if given.parked_at:
        scope.append(
            f"Cars that have to stand at {listing(given.parked_at)} keep their room in the siding "
            "for the rest of the day. A plan that used that room sooner might do better."
        )
    if given.parked_at or not rest.figures.cars:
        return Proof(whole.optimal, summary, (" ".join(scope),))
    scope.append(f"What follows is about the {count(rest.figures.cars, 'car')} being planned.")
    details = " ".join(scope), f"{rest.proof.summary}.", *rest.proof.details
    return Proof(whole.optimal, summary, details)


def _because(grounds: Grounds) -> str:
    criteria, figures = criteria_of(grounds.objective), grounds.figures
    if grounds.theorem:
        return grounds.theorem.because
    if grounds.search is not None:
        return "the optimiser has ruled out any better plan"
    if not figures.cars:
        return "there are no cars to move"
    if not figures.delivered:
        return "no car can be delivered"
    if criteria[-1].per_minute:
        return "even an empty railway would be no faster"
    if criteria[-1].per_minute_late and figures.late_min:
        return "an empty railway would not help the late cars"
    if criteria[-1].worst and figures.max_lateness_min is not None:
        return "an empty railway would not help the latest car"
    ceilings = _ceilings(grounds).values()
    for ceiling in ceilings:
        if len(ceiling.overloads) > 1 or not _can_be_named(grounds, ceiling):
            return "each line carries all that fits"
        for overload in ceiling.overloads:
            return f"room runs out from {overload.start} to {overload.end}"
    if any(ceiling.not_all for ceiling in ceilings):
        return "no plan can deliver the one car more"
    if ceilings:
        return "the rest would do no better on an empty railway"
    return f"every car is {ON_TIME.words if criteria[-1].per_minute_late else criteria[0].words}"


def _ceilings(grounds: Grounds) -> dict[str, Ceiling]:
    both = {"on time": grounds.on_time, "delivered": grounds.delivered}
    return {outcome: ceiling for outcome, ceiling in both.items() if ceiling}


def _can_be_named(grounds: Grounds, ceiling: Ceiling) -> bool:
    return all(grounds.virtual.isdisjoint((over.start, over.end)) for over in ceiling.overloads)


def _evidence(grounds: Grounds) -> list[str]:
    texts = []
    for outcome, ceiling in _ceilings(grounds).items():
        sentences = [
            f"With the trains to itself, each of {count(ceiling.alone, 'car')} could be "
            f"{outcome}, out of {grounds.figures.cars:,}."
        ]
        if _can_be_named(grounds, ceiling):
            sentences += (
                f"From {over.start} to {over.end}, {over.cars:,} of them depend on trains that "
                f"hold {over.room:,}; that line must give up at least {over.lost:,}."
                for over in ceiling.overloads
            )
        if ceiling.not_all:
            sentences.append(
                "Farthest-first would deliver them all if any plan did (Theorem 4.7), "
                "and it does not."
            )
        if ceiling.cars < ceiling.alone:
            sentences.append(f"So at most {ceiling.cars:,} can be {outcome}.")
        texts.append(" ".join(sentences))
    if not criteria_of(grounds.objective)[-1].counts_cars:
        texts.append("No car can arrive before it would on an empty railway.")
    return texts or ["No plan can do better for any car by this aim."]


def _tests(grounds: Grounds) -> Iterator[str]:
    for test in grounds.tests:
        if test.start in grounds.virtual:
            continue
        line = f"{test.start} to {test.end}"
        text = "Every track has room for the cars that are ready for a train."
        if test.ready:
            text = _witness(test.ready, "cannot leave before", "later")
        yield f"Test of ready times, {line} (Theorem 4.4). {text}"
        text = "Every track has room in time for the cars that a train can bring on time."
        if test.due:
            text = _witness(test.due, "would be late after", "earlier")
        yield f"Test of due times, {line} (Theorem 4.5). {text}"


def _witness(overload: Overload, plight: str, others: str) -> str:
    return (
        f"From {overload.start} to {overload.end}, {count(overload.cars, 'car')} {plight} train "
        f"{overload.train}; it and the {others} trains hold {overload.room:,}."
    )
