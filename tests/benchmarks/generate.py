"""Made-up railways of any size, the same for the same seed.

python -m tests.benchmarks.generate line|network FOLDER [--stations N] [--trains N] [--jobs N]
"""

import argparse
from collections import Counter
from itertools import accumulate, pairwise
from math import ceil, cos, dist, sin, sqrt
from pathlib import Path
from random import Random

import networkx as nx

from railsched_gui.files.documents import save_document
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Call, Job, Scenario, Station, StationKind, Track, Train

GOLDEN_ANGLE = 2.39996
HEADWAY = 40


def line(stations, trains, jobs, load=0.9, seed=1):
    """Through trains at even intervals, and single cars that are all ready at the start.

    `load` is the share of the places on the busiest track that the cars need.
    """
    random = Random(seed)
    names = [f"S{number:03}" for number in range(stations)]
    posts = [0, *accumulate(random.randint(6, 18) for _ in names[1:])]
    trips = [sorted(random.sample(range(stations), 2)) for _ in range(jobs)]
    change = Counter(start for start, _ in trips)
    change.subtract(end for _, end in trips)
    busiest = max(accumulate(change[station] for station in range(stations)))
    capacity = ceil(busiest / trains / load)
    calls = list(zip(names, posts, strict=True))
    return Scenario(
        tuple(
            Station(name, StationKind("station" if 0 < km < posts[-1] else "yard"), float(km), 0.0)
            for name, km in calls
        ),
        tuple(Track(a, b, float(far - near)) for (a, near), (b, far) in pairwise(calls)),
        tuple(
            _train(f"T{number:04}", capacity, [(at, HEADWAY * number + km, 0) for at, km in calls])
            for number in range(trains)
        ),
        tuple(
            Job(f"J{n:06}", names[a], names[b], due=posts[b] + random.randrange(HEADWAY * trains))
            for n, (a, b) in enumerate(trips)
        ),
    )


def network(stations, trains, jobs, load=0.45, seed=1):
    """Yards joined by branch lines, trains both ways, and jobs with ready and due times.

    `load` is the share of all places on all legs that the cars need on their shortest routes.
    """
    random = Random(seed)
    railway, branches = _railway(stations, random)
    day = max(720, 240 * trains // len(branches))
    runs = [_run(railway, branches, number, trains, day, random) for number in range(trains)]
    names = sorted(railway)
    hops = dict(nx.all_pairs_shortest_path_length(railway))
    freight = []
    for number in range(jobs):
        origin, destination = random.sample(names, 2)
        cars, ready = random.choices([1, 2, 4], [5, 2, 2])[0], random.randrange(day // 2)
        due = ready + 60 * hops[origin][destination] + random.randint(150, 500)
        together = cars > 1 and random.random() < 0.2
        freight.append(Job(f"J{number:06}", origin, destination, cars, ready, due, together))
    needed = sum(job.cars * hops[job.origin][job.destination] for job in freight)
    usual = needed / load / sum(len(run) - 1 for run in runs)
    return Scenario(
        tuple(railway.nodes[name]["station"] for name in names),
        tuple(Track(a, b, km) for a, b, km in railway.edges(data="km")),
        tuple(
            _train(f"T{number:04}", ceil(usual * random.triangular(0.6, 1.4)), run)
            for number, run in enumerate(runs)
        ),
        tuple(freight),
    )


def _railway(stations, random):
    """Yards on a spiral, each joined to the nearest one or two before it; and those lines."""
    railway, count = nx.Graph(), max(3, stations // 6)
    places = {
        f"Y{n:03}": (70 * sqrt(n) * cos(n * GOLDEN_ANGLE), 70 * sqrt(n) * sin(n * GOLDEN_ANGLE))
        for n in range(count)
    }
    links = []
    for yard, (x, y) in places.items():
        nearest = sorted(railway, key=lambda other: dist(places[other], (x, y)))
        links += [(other, yard) for other in nearest[: random.choice([1, 2, 2])]]
        railway.add_node(yard, station=Station(yard, StationKind.YARD, round(x), round(y), 30))
    halts, branches = Counter(random.choices(links, k=stations - count)), []
    for start, end in links:
        steps, branch = halts[start, end] + 1, [start]
        for step in range(1, steps):
            x, y = (
                a + (b - a) * step / steps for a, b in zip(places[start], places[end], strict=True)
            )
            name = f"S{len(railway):03}"
            railway.add_node(
                name, station=Station(name, StationKind.STATION, round(x), round(y), 10)
            )
            branch.append(name)
        branch.append(end)
        nx.add_path(railway, branch, km=float(ceil(dist(places[start], places[end]) / steps)))
        branches += [branch, branch[::-1]]
    return railway, branches


def _run(railway, branches, number, trains, day, random):
    """A train's calls, as (station, arrival, dwell). Each branch starts its share of the trains."""
    route = list(branches[number % len(branches)])
    while random.random() < 0.5:
        onward = [b for b in branches if b[0] == route[-1] and b[-1] not in route]
        if not onward:
            break
        route += random.choice(onward)[1:]
    clock = max(0, round(day * (number + random.uniform(-1, 1) * len(branches) / 2) / trains))
    minutes_per_km, calls = random.choice([0.8, 1.0, 1.3]), [(route[0], clock, 0)]
    for here, there in pairwise(route):
        clock += calls[-1][2] + ceil(railway.edges[here, there]["km"] * minutes_per_km)
        calls.append((there, clock, 12 if there.startswith("Y") else 2))
    return calls


def _train(name, capacity, calls):
    return Train(name, capacity, tuple(Call(at, time, time + dwell) for at, time, dwell in calls))


def write(scenario, folder):
    save_document(Document(scenario), Path(folder))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("shape", choices=["line", "network"])
    parser.add_argument("folder", type=Path)
    for name, default in (("stations", 30), ("trains", 80), ("jobs", 400), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--load", type=float, default=argparse.SUPPRESS)
    sizes = vars(parser.parse_args())
    shape, folder = sizes.pop("shape"), sizes.pop("folder")
    write({"line": line, "network": network}[shape](**sizes), folder)


if __name__ == "__main__":
    main()
