"""The source and the sink of a network of arcs."""

from railsched_gui.model.base.wording import listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.work.allocation import Crews


def with_terminals(crews: Crews) -> Crews:
    """Check the source and the sink, and work out whichever is blank."""
    starts, ends = {arc.start for arc in crews.arcs}, {arc.end for arc in crews.arcs}
    faults, chosen = [], []
    for role, given, verb, candidates in (
        ("source", crews.source, "enters", starts - ends),
        ("sink", crews.sink, "leaves", ends - starts),
    ):
        if given and given not in starts | ends:
            remedy = f"The nodes are {listing(sorted(starts | ends), 12)}."
            faults.append(Fault(f"The {role} {given} is on no arc.", remedy))
        elif not given and len(candidates) != 1:
            why = f"no arc {verb} {listing(sorted(candidates))}" if candidates else ""
            text = f"The {role} is not obvious: {why or f'an arc {verb} every node'}."
            faults.append(Fault(text, f"Name the {role}."))
        chosen.append(given or min(candidates, default=""))
    if not faults and chosen[0] == chosen[1]:
        faults.append(Fault(f"{chosen[0]} is both source and sink.", "Name two different nodes."))
    if faults:
        raise InputError(faults)
    return crews._replace(source=chosen[0], sink=chosen[1])
