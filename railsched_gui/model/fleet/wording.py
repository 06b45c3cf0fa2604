"""The fleet's answers as sentences, for the window and the command line alike."""

from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.fleet.records import Fleet, NewTrain, ThroughTrains


def answers(fleet: Fleet) -> list[tuple[str, str]]:
    """Each question with its answer."""
    return [
        ("Trains on demand", f"{len(fleet.on_demand.trains):,}. {fleet.on_demand.proof.summary}"),
        ("Through trains", _through(fleet)),
        ("A single train", _single(fleet)),
        ("The timetable", _shortfall(fleet)),
        ("Locomotives", _locomotives(fleet)),
    ]


def remarks(fleet: Fleet) -> list[str]:
    """What the new trains achieve, and what they do not."""
    made = fleet.on_demand
    said = [f"Job {left.job} is left out: {left.why}." for left in made.left_out]
    if made.trains:
        said.insert(
            0,
            f"The new trains carry {count(made.cars, 'car')}, {made.on_time:,} of them on time: "
            "they wait for every connection, not for due times.",
        )
    return [*said, *made.notes]


def route_of(new: NewTrain, most: int = 1000) -> str:
    stations = [call.station for call in new.train.calls]
    if len(stations) > most:
        stations[most // 2 : -(most // 2)] = ["…"]
    return " – ".join(stations)


def _through(fleet: Fleet) -> str:
    if fleet.through is None:
        return "The jobs do not lie along one line, so no train can run through for all of them."
    return " ".join(map(_direction, fleet.through)) or "None are needed."


def _direction(way: ThroughTrains) -> str:
    said = f"{way.trains:,} from {way.start} to {way.end}"
    if way.bound < way.trains:
        said += f" (at least {way.bound:,})"
    if way.timetabled is None:
        return f"{said}; the timetable's through trains have too little room."
    if len(way.timetabled) == 1:
        return f"{said}; in the timetable the first, {way.timetabled[0]}, has the room."
    return f"{said}; in the timetable the first {len(way.timetabled):,} have the room."


def _single(fleet: Fleet) -> str:
    busiest = fleet.busiest
    if busiest is None:
        return "No car has a route."
    said = f"It needs room for {count(busiest.demand, 'car')}, {busiest.start} to {busiest.end}."
    narrow = [x.track for x in fleet.loads if x.max_cars is not None and x.demand > x.max_cars]
    if narrow:
        said += f" A train that long cannot pass {listing(sorted(set(narrow)), 3)}."
    elif fleet.through is None:
        said += " Each branch needs such a train of its own."
    elif len(fleet.through) > 1:
        said += " Each direction needs a run of its own."
    return said


def _shortfall(fleet: Fleet) -> str:
    short = [load for load in fleet.loads if load.shortfall]
    if not short:
        return "Every track has room for its demand, though perhaps not at the right times."
    worst = max(short, key=lambda load: load.shortfall)
    return (
        f"Too little room on {len(short):,} of {count(len(fleet.loads), 'track direction')}; "
        f"worst {worst.start} to {worst.end}, {count(worst.shortfall, 'car')} short."
    )


def _locomotives(fleet: Fleet) -> str:
    question = fleet.question
    if not fleet.duties:
        return "The timetable has no trains."
    return (
        f"{len(fleet.duties):,} for the timetable's "
        f"{count(len(question.scenario.trains), 'train')}, proven fewest with light running at "
        f"{question.speed:g} km/h and {question.turnaround_min:,} min to turn round."
    )
