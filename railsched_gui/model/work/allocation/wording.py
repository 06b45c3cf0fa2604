"""An allocation, its proof and its obstacles in words."""

from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.allocation import Aim, Allocation, Crews, Obstacle, Sharing
from railsched_gui.model.work.curves import number_text

AIM_LABELS = {
    Aim.RISK: "Least worst risk",
    Aim.PENALTY: "Least worst penalty",
    Aim.NETWORK: "Risk on a network",
}
_WORST_PLACES = {
    Aim.RISK: "at {} in period {}",
    Aim.PENALTY: "at {}, cleared in period {}",
    Aim.NETWORK: "on {}",
}
_FLOORS = {
    Aim.RISK: "{} has a risk of {} in period {} however many crews go.",
    Aim.PENALTY: "{} has a penalty of {} even if it is cleared at once.",
    Aim.NETWORK: "{} has a risk of {} even with all the crews it can have.",
}


class NoAllocation(InputError):
    """The obstacle stands in the way of every sharing, whatever the ceiling."""

    def __init__(self, crews: Crews, obstacle: Obstacle) -> None:
        text, remedy = "The work cannot fit the horizon:", "Allow more periods or more crews."
        if crews.aim is Aim.NETWORK:
            text = f"{count(crews.sent, 'crew')} cannot get from {crews.source} to {crews.sink}."
            remedy = "Add arcs, or raise their max_crews."
        super().__init__([Fault(f"{text} {obstacle_text(crews, obstacle)}", remedy)])


def worst_text(crews: Crews, sharing: Sharing) -> tuple[str, str]:
    """`Worst risk 0.4`, and where that is."""
    row, period = sharing.worst
    where = _WORST_PLACES[crews.aim].format(crews.rows[row].name, period)
    return f"Worst {crews.aim.figure} {number_text(sharing.value)}", where


def obstacle_text(crews: Crews, obstacle: Obstacle) -> str:
    if obstacle.floor:
        row, period = obstacle.floor
        return _FLOORS[crews.aim].format(crews.rows[row].name, number_text(obstacle.lowest), period)
    needs, wanted = obstacle.needs, sum(need.crews for need in obstacle.needs)
    if crews.aim is Aim.NETWORK:
        parts = [f"{crews.arcs[need.row].name} ({need.crews:,})" for need in needs]
        if ending := crews.sent * (crews.sink in obstacle.nodes):
            parts.append(f"{'the' if needs else 'The'} sink {crews.sink} ({ending:,})")
        total, can = count(wanted + ending, "crew"), "get there"
    else:
        parts = [
            f"{crews.sites[n.row].name} ({n.crews:,} by the end of period {n.by})" for n in needs
        ]
        total, can = count(wanted, "crew-period"), "be there in time"
    return f"{listing(parts, 8)} would need {total}, and only {obstacle.available:,} can {can}."


def proof_of(allocation: Allocation) -> Proof:
    crews, obstacle = allocation.crews, allocation.rounds[-1].obstacle
    if not obstacle:
        return Proof(False, "Stopped before the lowest ceiling was found")
    details = [
        f"No sharing keeps every {crews.aim.figure} below {number_text(allocation.best.value)}. "
        + obstacle_text(crews, obstacle),
        "A better sharing exists exactly when a flow of crews can meet a tighter ceiling "
        f"(Martin-Vega, 1975, section {'5.4' if crews.aim is Aim.PENALTY else '5.3'}).",
    ]
    if allocation.cyclic:
        details.append(
            "This network has a directed cycle. Crews that go round it count on each of its arcs, "
            "even if they never pass the source."
        )
    return Proof(True, "Proven best: no lower ceiling can be met", tuple(details))
