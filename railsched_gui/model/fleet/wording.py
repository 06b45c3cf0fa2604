"""The fleet's answers as sentences, for the window and the command line alike."""

from railsched_gui.model.base.units import Unit, Units
from railsched_gui.model.base.wording import count, listing, nouns_once
from railsched_gui.model.explain.limits import amount
from railsched_gui.model.fleet.records import (
    Exclusion,
    Fleet,
    FleetQuestion,
    LeftOut,
    NewTrain,
    OnDemand,
    Size,
    ThroughTrains,
)
from railsched_gui.model.operations import DisruptionKind
from railsched_gui.model.plan import Proof
from railsched_gui.model.scenario.loads import MEASURES, NO_LIMIT, Limit
from railsched_gui.model.settings import OBJECTIVE_LABELS, Objective


def answers(fleet: Fleet) -> list[tuple[str, str]]:
    """Each question with its answer."""
    return [
        ("Trains on demand", f"{len(fleet.on_demand.trains):,}. {proof(fleet.on_demand).summary}"),
        ("Through trains", _through(fleet)),
        ("A single train", _single(fleet)),
        ("The timetable", _shortfall(fleet)),
        ("Locomotives", _locomotives(fleet)),
    ]


def timetable_text(fleet: Fleet, made: OnDemand) -> str:
    trains, every = (
        count(len(made.trains), "new train carries", "new trains carry"),
        fleet.on_demand,
    )
    cars = f"{made.cars:,} of " * (made.cars < every.cars) + count(every.cars, "car")
    return f"{trains} {cars}, {made.on_time:,} of them on time."


def remarks(fleet: Fleet, made: OnDemand) -> list[str]:
    """What some new trains achieve, and what they do not."""
    said = [f"Job {x.job.name} is left out: {exclusion(fleet, x)}." for x in made.left_out]
    if made.trains:
        doubt = " Other times might bring more." * (made.on_time < fleet.on_demand.cars)
        said.insert(0, timetable_text(fleet, made) + doubt)
    return [*map(nouns_once, said), *notes(made)]


def size_text(question: FleetQuestion) -> str:
    """`20 cars and 1,200 t`."""
    return _amounts(question.scenario.units, question.size)


def _amounts(units: Units, size: Size) -> str:
    given = zip(MEASURES, size, strict=True)
    return listing([amount(units, limit, exact) for limit, exact in given if 0 < exact < NO_LIMIT])


def exclusion(fleet: Fleet, left: LeftOut) -> str:
    job, question = left.job, fleet.question
    piece, units = Size.of_car(job).times(job.cars if job.together else 1), question.scenario.units
    if left.why is Exclusion.NO_TRACK:
        return f"no track leads from {job.origin} to {job.destination}"
    if left.why is Exclusion.NO_ROUTE:
        sized = f" ({text})" if (text := _amounts(units, piece._replace(cars=0))) else ""
        cars = count(piece.cars, "car")
        return f"no route from {job.origin} to {job.destination} takes {cars}{sized} at once"
    limit, needed, room = next(
        x for x in zip(MEASURES, piece, question.size, strict=True) if x[1] > x[2]
    )
    said = f"its {job.cars:,} cars stay together"
    if limit is not Limit.CARS:
        size = amount(units, limit, needed)
        said = f"{said}, {size} in all," if piece.cars > 1 else f"one car is {size}"
    return f"{said} and a train takes {amount(units, limit, room)}"


def notes(made: OnDemand) -> list[str]:
    said = []
    if made.away:
        said.append(
            f"Trains start or end at {listing(made.away)}, for want of a yard that they could "
            "reach without turning back."
        )
    if made.aim is not Objective.ON_TIME:
        said.append(f"Plan for {OBJECTIVE_LABELS[made.aim]}, since Most on time would leave cars.")
    if made.plan is None and (direct := made.grounds.direct):
        trains = count(direct, "train takes its", "trains take their")
        said.append(f"{trains} cars all the way, for want of room in sidings.")
    if made.car_transfers:
        times = count(made.car_transfers, "time")
        said.append(f"Cars change trains {times}, so plan with transfers anywhere.")
    return said


def proof(made: OnDemand) -> Proof:
    grounds, bound = made.grounds, made.grounds.bound
    if not made.trains:
        return Proof(True, "No car needs one.")
    details = [
        "A train here is one run from a yard to a yard that never turns back"
        f"{' and passes no track twice' * grounds.each_track_once}; a return working is another "
        "train. Cars may change trains at any station, and due times are not considered.",
        f"The {'bound is' if grounds.direct else 'trains are'} a minimum flow in which every track "
        f"has enough {'trains' if grounds.direct else 'of them'} for the cars whose shortest "
        "route crosses it (Martin-Vega 1975, Theorem 4.8).",
    ]
    if made.optimal:
        return Proof(True, "Proven fewest, counting each one-way run.", tuple(details))
    if grounds.on_routes == len(made.trains):
        summary = f"Fewest if cars keep to their shortest routes; on any routes at least {bound:,}."
        return Proof(False, summary, tuple(details))
    if grounds.blocks:
        details.append("Jobs that stay together may leave room unused, which the bound ignores.")
    if grounds.sized:
        details.append("Cars may not fill a train's length or weight exactly, as the bound allows.")
    if grounds.direct:
        details.append(
            "The bound ignores the sidings, so it lets any number of cars change trains."
        )
    if grounds.loops:
        details.append(
            "The railway has loops, round which a flow can circle with no train to run it, so "
            "the theorem gives only a bound."
        )
    return Proof(False, f"Not proven fewest: at least {bound:,}.", tuple(details))


def route_of(new: NewTrain, most: int = 1000) -> str:
    stations = [call.station for call in new.train.calls]
    if len(stations) > most:
        stations[most // 2 : -(most // 2)] = ["…"]
    return " – ".join(stations)


def _through(fleet: Fleet) -> str:
    if fleet.through is None:
        return "The jobs do not lie along one line, so no train can run through for all of them."
    scenario, said = fleet.question.scenario, list(map(_direction, fleet.through))
    restricted = any(train.takes or train.refuses for train in scenario.trains)
    sized = any(x.wanted.length or x.wanted.weight for x in fleet.loads)
    if said and (sized or restricted):
        said.append("The timetable's room is added up, whichever cars each train could take.")
    if said and any(station.max_waiting is not None for station in scenario.stations):
        said.append("Sidings are not counted.")
    return " ".join(said) or "None are needed."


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
    largest = Size(
        0, max(x.wanted.length for x in fleet.loads), max(x.wanted.weight for x in fleet.loads)
    )
    if sizes := _amounts(fleet.question.scenario.units, largest):
        said += f" Its cars come to {sizes} at most."
    narrow = [load.track for load in fleet.loads if not load.limit.holds(load.wanted)]
    if narrow:
        tracks = listing(sorted(set(narrow)), 3)
        said += f" A train that {'large' if sizes else 'long'} cannot pass {tracks}."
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
    missing = worst.wanted.less(worst.offered)[MEASURES.index(worst.tightest)]
    short_by = amount(fleet.question.scenario.units, worst.tightest, missing)
    return (
        f"Too little room on {len(short):,} of {count(len(fleet.loads), 'track direction')}; "
        f"worst {worst.start} to {worst.end}, {short_by} short."
    )


def _locomotives(fleet: Fleet) -> str:
    question, units = fleet.question, fleet.question.scenario.units
    if not fleet.duties:
        return "The timetable has no trains."
    trains = count(sum(len(duty.trains) for duty in fleet.duties), "train")
    kinds = {each.kind for each in question.operations.disruptions}
    as_run = " not cancelled" * (DisruptionKind.CANCEL in kinds)
    return (
        f"{len(fleet.duties):,} for the timetable's {trains}{as_run}, "
        "proven fewest with light running at "
        f"{units.number(question.speed, Unit.KM)} {units.speed_unit} and "
        f"{question.turnaround_min:,} min to turn round."
    )
