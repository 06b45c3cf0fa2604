"""An allocation, its proof and its obstacles in words."""

from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.allocation import Aim, Allocation, Crews, Obstacle, Sharing
from railsched_gui.model.work.allocation.terms import FILE_TERMS, Terms, terms_of
from railsched_gui.model.work.curves import number_text

AIM_LABELS = {
    Aim.RISK: "Least worst risk",
    Aim.PENALTY: "Least worst penalty",
    Aim.NETWORK: "Risk on a network",
}
_WORST_PLACES = {
    Aim.RISK: "at {name} {when}",
    Aim.PENALTY: "at {name}, cleared {when}",
    Aim.NETWORK: "on {name}",
}
_FLOORS = {
    Aim.RISK: "{name} has a risk of {lowest} {when} however many {crew}s go.",
    Aim.PENALTY: "{name} has a penalty of {lowest} even if it is cleared at once.",
    Aim.NETWORK: "{name} has a risk of {lowest} even with all the {crew}s it can have.",
}


class NoAllocation(InputError):
    """The obstacle stands in the way of every sharing, whatever the ceiling."""

    def __init__(self, crews: Crews, obstacle: Obstacle) -> None:
        self.crews, self.obstacle = crews, obstacle
        super().__init__([self.fault(FILE_TERMS)])

    def fault(self, terms: Terms) -> Fault:
        crews, text = self.crews, f"The work cannot fit the {terms.span}:"
        remedy = f"Allow more {terms.unit}s or more {terms.crew}s."
        if crews.aim is Aim.NETWORK:
            text = (
                f"{count(crews.sent, terms.crew)} cannot get from {crews.source} to {crews.sink}."
            )
            remedy = f"Add arcs, or raise their {'Most gangs' if terms.length else 'max_crews'}."
        return Fault(f"{text} {obstacle_text(crews, self.obstacle, terms)}", remedy)


def worst_text(crews: Crews, sharing: Sharing, terms: Terms = FILE_TERMS) -> tuple[str, str]:
    """`Worst risk 0.4`, and where that is."""
    row, period = sharing.worst
    where = _WORST_PLACES[crews.aim].format(name=crews.rows[row].name, when=terms.during(period))
    return f"Worst {crews.aim.figure} {number_text(sharing.value)}", where


def obstacle_text(crews: Crews, obstacle: Obstacle, terms: Terms = FILE_TERMS) -> str:
    if obstacle.floor:
        row, period = obstacle.floor
        name, lowest, when = (
            crews.rows[row].name,
            number_text(obstacle.lowest),
            terms.during(period),
        )
        return _FLOORS[crews.aim].format(name=name, lowest=lowest, when=when, crew=terms.crew)
    needs, wanted = obstacle.needs, sum(need.crews for need in obstacle.needs)
    if crews.aim is Aim.NETWORK:
        parts = [f"{crews.arcs[need.row].name} ({need.crews:,})" for need in needs]
        if ending := crews.sent * (crews.sink in obstacle.nodes):
            parts.append(f"{'the' if needs else 'The'} sink {crews.sink} ({ending:,})")
        total, can = count(wanted + ending, terms.crew), "get there"
    else:
        parts = [f"{crews.sites[n.row].name} ({n.crews:,} by {terms.end_of(n.by)})" for n in needs]
        total, can = count(wanted, terms.work_unit), "be there in time"
    return f"{listing(parts, 8)} would need {total}, and only {obstacle.available:,} can {can}."


def one_more_text(present: Allocation, more: Allocation | None) -> str:
    """`more` is the proven best with one more gang, or None if it cannot be placed."""
    if more is None:
        return "One more gang could not get through the network."
    crews, terms = more.crews, terms_of(more.crews)
    now, then = number_text(present.best.value), number_text(more.best.value)
    worst = f"the worst {crews.aim.figure}"
    if more.best.value < present.best.value:
        where = f" It would then be {worst_text(crews, more.best, terms)[1]}."
        return f"One more gang would lower {worst} from {now} to {then}.{where * (then != '0')}"
    obstacle = more.rounds[-1].obstacle
    why = ""
    if obstacle and more.best.value and (obstacle.floor or len(obstacle.needs) == 1):
        why = (
            f"{' ' if obstacle.floor else ' To lower it, '}{obstacle_text(crews, obstacle, terms)}"
        )
    return f"One more gang would leave {worst} at {then}.{why}"


def proof_of(allocation: Allocation, terms: Terms = FILE_TERMS) -> Proof:
    crews, obstacle = allocation.crews, allocation.rounds[-1].obstacle
    if not obstacle:
        return Proof(False, "Stopped before the lowest ceiling was found")
    details = [
        f"No sharing keeps every {crews.aim.figure} below {number_text(allocation.best.value)}. "
        + obstacle_text(crews, obstacle, terms),
        f"A better sharing exists exactly when a flow of {terms.crew}s can meet a tighter ceiling "
        f"(Martin-Vega, 1975, section {'5.4' if crews.aim is Aim.PENALTY else '5.3'}).",
    ]
    if allocation.cyclic:
        details.append(
            f"This network has a directed cycle. {terms.crew.capitalize()}s that go round it count "
            "on each of its arcs, even if they never pass the source."
        )
    return Proof(True, "Proven best: no lower ceiling can be met", tuple(details))
