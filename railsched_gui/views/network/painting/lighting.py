"""What the selection lights on the map."""

from collections.abc import Sequence

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.views.network.painting.base_map import Lit, Stretch
from railsched_gui.views.network.painting.chart import Chart

_MOST_ROUTES = 100
_MOST_WANTED = 6


def lit_by(refs: Sequence[Ref], chart: Chart, scenario: Scenario, replay: Replay | None) -> Lit:
    """Of a great many jobs and trains, those chosen last are drawn; a lone job names its trains."""
    number, chosen = chart.number, set(refs)
    route: set[Stretch] = set()
    wanted: set[Stretch] = set()
    stations = [ref.name for ref in refs if ref.kind is Kind.STATION]
    calls: list[str] = []
    rides: dict[tuple[Stretch, str], None] = {}
    for kind, name in refs[-_MOST_ROUTES:]:
        if kind is Kind.TRAIN and (train := scenario.train_named.get(name)):
            stops = [call.station for call in train.calls]
            calls += stops
            route.update(chart.path(stops))
        elif kind is Kind.JOB and (job := scenario.job_named.get(name)):
            (stations if len(refs) == 1 else calls).extend((job.origin, job.destination))
            ridden = _rides(job, replay)
            for train_name, stops in ridden:
                calls += stops[0], stops[-1]
                if path := chart.path(stops):
                    route.update(path)
                    rides[path[len(path) // 2], train_name] = None
            on_map = job.origin in number and job.destination in number
            if not ridden and on_map and len(wanted) < _MOST_WANTED:
                wanted.add((number[job.origin], number[job.destination]))
    return Lit(
        frozenset(number[name] for name in stations if name in number),
        frozenset(
            (number[track.start], number[track.end])
            for track in chart.tracks
            if (Kind.TRACK, track.name) in chosen
        ),
        frozenset(route),
        frozenset(wanted),
        frozenset(number[name] for name in calls if name in number),
        tuple(rides) if len(refs) == 1 else (),
    )


def _rides(job: Job, replay: Replay | None) -> list[tuple[str, list[str]]]:
    """Each ride's train and the stations it calls at."""
    if replay is None:
        return []
    timetable = replay.timetable
    return [
        (ride.train, [ride.start, *(timetable.legs[n].end for n in timetable.legs_of(ride) or ())])
        for part in replay.parts_of(job.name)
        for ride in part.rides
    ]
