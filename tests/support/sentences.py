"""Reads a reason as a dispatcher would, and checks each fact in it against the plan's records."""

import re
from collections import Counter
from decimal import Decimal
from math import inf

from railsched_gui.model.plan import Status
from tests.support import oracle

_FIELDS = {"m": "length_m", "t": "weight_t"}
_LEG = r"from (?P<start>\w+) to (?P<end>\w+)"
_SIZE = r"(?:one car|these \d+ cars) (?:weighs?|measures?) (?P<size>[\d.]+) [mt](?: together)?"
_TRACK = r"(?: The limit is that of track (?P<track>.+)\.)?"
_LASTING = " No later train that could serve has room there."


def legs_of(scenario, rides):
    return [
        (ride.train, number)
        for ride in rides
        for number, call in enumerate(scenario.train_named[ride.train].calls[:-1])
        if ride.depart <= call.depart < ride.arrive
    ]


def _minutes(clock):
    return int(clock[:2]) * 60 + int(clock[3:])


class Reader:
    """For a metric day, as it runs, and its plan."""

    def __init__(self, scenario, transfers, plan):
        self.scenario, self.transfers, self.railway = scenario, transfers, oracle.Railway(scenario)
        self.used, self.stays = Counter(), []
        for part in plan.parts:
            job, legs = scenario.job_named[part.job], legs_of(scenario, part.rides)
            self.used.update(self.railway.used(job, legs, part.cars))
            self.stays += [(*stay, part.cars) for stay in self.railway.stays(job, legs)]

    def short(self, part, legs):
        """What has too little room for the least of a part, were it to ride these legs instead."""
        job, room = self.scenario.job_named[part.job], self.railway.room
        least = job.cars if job.together else 1
        own = self.railway.used(job, legs_of(self.scenario, part.rides))
        wanted = self.railway.used(job, legs, least).items()
        return [key for key, n in wanted if key not in own and self.used[key] + n > room[key]]

    def is_full(self, part, leg):
        return any(key[0] != "siding" for key in self.short(part, [leg]))

    def ways(self, part):
        """The itineraries that would be in time, room aside."""
        job = self.scenario.job_named[part.job]
        deadline = job.due if part.status is Status.LATE else inf
        found = oracle.itineraries(self.scenario, job, self.transfers)
        return [legs for arrive, legs, _ in found if arrive <= deadline]

    def check(self, part, reason):
        """The name of the check that the sentence passed; None if it names no limit."""
        text = re.sub(r"^Stranded at \w+\. ", "", reason.text).removesuffix(_LASTING)
        job = self.scenario.job_named[part.job]
        leg = reason.leg and legs_of(self.scenario, [reason.leg])[0]
        for pattern, check in _SENTENCES.items():
            if said := re.fullmatch(pattern, text):
                facts = said.groupdict()
                if "start" in facts:
                    assert (said["train"], said["start"], said["end"]) == (
                        reason.leg.train,
                        reason.leg.start,
                        reason.leg.end,
                    )
                check(self, job, job.cars if job.together else 1, leg, facts)
                return check.__name__
        assert reason.kind not in ("train full", "restricted", "siding full", "cut-off missed"), (
            text
        )
        return None


def full(reader, job, least, leg, said):
    free = reader.railway.room[leg] - reader.used[leg]
    assert free == int(said.get("room") or 0) < least


def too_short(reader, job, least, leg, said):
    assert reader.railway.room[leg] == int(said.get("room") or 0) < least


def _check_track(reader, leg, field, name):
    calls = reader.scenario.train_named[leg[0]].calls[: leg[1] + 1]
    own = [inf, *(x for call in calls if (x := getattr(call, f"max_{field}")) is not None)][-1]
    most = float(reader.railway.room[field, leg])
    binding = [t.name for t in reader.railway.tracks[leg] if getattr(t, f"max_{field}") == most]
    assert name in binding if own > most else name is None


def over_limit(reader, job, least, leg, said):
    key = _FIELDS[said["unit"]], leg
    wanted = reader.used[key] + reader.railway.used(job, [leg], least)[key]
    assert wanted - reader.railway.room[key] == Decimal(said["excess"]) > 0
    assert said["how"] == {"m": "long", "t": "heavy"}[said["unit"]]
    _check_track(reader, leg, key[0], said["track"])


def oversize(reader, job, least, leg, said):
    key = _FIELDS[said["unit"]], leg
    size = reader.railway.used(job, [leg], least)[key]
    assert reader.railway.room[key] == Decimal(said["room"]) < Decimal(said["size"]) == size
    _check_track(reader, leg, key[0], said["track"])


def oversize_for_all(reader, job, least, leg, said):
    field, railway = _FIELDS[said["unit"]], reader.railway
    most = max(railway.room.get((field, each), inf) for each in railway.tracks)
    assert most == Decimal(said["room"]) < Decimal(said["size"])
    assert Decimal(said["size"]) == least * Decimal(str(getattr(job, field)))


def too_heavy_for_track(reader, job, least, leg, said):
    (track,) = [track for track in reader.railway.tracks[leg] if track.name == said["track"]]
    assert track.max_car_weight_t == float(said["room"]) < float(said["size"]) == job.weight_t


def refused(reader, job, least, leg, said):
    train = reader.scenario.train_named[said["train"]]
    words = {job.car_type.lower(), job.commodity.lower(), "hazardous" if job.hazardous else ""}
    if said["how"] == "no":
        assert said["what"].lower() in words & {word.lower() for word in train.refuses}
    else:
        assert said["what"] == " and ".join(train.takes)
        assert words.isdisjoint(word.lower() for word in train.takes)


def refused_by_all(reader, job, least, leg, said):
    weightless = job._replace(weight_t=None)
    assert not any(reader.railway.admits(weightless, each) for each in reader.railway.tracks)


def siding_full(reader, job, least, leg, said):
    def has_room(time):
        here = (stay for stay in reader.stays if stay[0] == said["station"])
        standing = sum(cars for _, since, until, cars in here if since <= time < until)
        return standing + least <= reader.scenario.station_named[said["station"]].max_waiting

    until = _minutes(said["until"]) if said["until"] else 1000
    assert not any(map(has_room, range(_minutes(said["since"]), until)))
    assert has_room(until) == bool(said["until"])


def siding_small(reader, job, least, leg, said):
    most = reader.scenario.station_named[said["station"]].max_waiting
    assert most == int(said.get("room") or 0) < least


def cut_off(reader, job, least, leg, said):
    assert said["station"] == job.origin
    cutoff = reader.scenario.station_named[job.origin].cutoff_min
    missed = int(said["hours"] or 0) * 60 + int(said["minutes"] or 0)
    calls = reader.scenario.train_named[said["train"]].calls
    assert 0 < missed <= cutoff
    assert (job.origin, job.ready + cutoff - missed) in [(x.station, x.depart) for x in calls]


_TRAIN = r"Train (?P<train>\w+)"
_BLOCK = r"cars? " + _LEG + r", and these \d+ stay together\."
_ROOM = r"(?P<room>[\d.]+) (?P<unit>[mt])"
_SENTENCES = {
    rf"{_TRAIN} is full {_LEG}\.": full,
    rf"{_TRAIN} has room for only (?P<room>\d+) {_BLOCK}": full,
    rf"{_TRAIN} takes only (?P<room>\d+) {_BLOCK}": too_short,
    rf"{_TRAIN} can take no cars {_LEG}\.": too_short,
    rf"{_TRAIN} would be (?P<excess>[\d.]+) (?P<unit>[mt]) too (?P<how>\w+) {_LEG} with "
    rf"(?:one more car|these \d+ cars, which stay together)\.{_TRACK}": over_limit,
    rf"{_TRAIN} takes only {_ROOM} {_LEG}, and {_SIZE}\.{_TRACK}": oversize,
    rf"No train takes more than {_ROOM}, and {_SIZE}\.": oversize_for_all,
    r"A car of (?P<size>[\d.]+) t is too heavy for track (?P<track>.+), which bears "
    rf"{_ROOM}\.": too_heavy_for_track,
    rf"{_TRAIN} takes (?P<how>no|only) (?P<what>[A-Za-z ]+?)(?: cars)?\.": refused,
    r"No train takes [A-Za-z ]+\.": refused_by_all,
    r"No room(?: for \d+ cars together)? in (?P<station>\w+)'s siding from (?P<since>[\d:]+) "
    r"(?:on|until (?P<until>[\d:]+))\.": siding_full,
    r"(?P<station>\w+)'s siding holds only (?P<room>\d+) cars?, and these \d+ stay together\.": (
        siding_small
    ),
    r"No car may wait between two trains at (?P<station>\w+)\.": siding_small,
    r"Missed the cut-off for train (?P<train>\w+) at (?P<station>\w+) by "
    r"(?:(?P<hours>\d+) h ?)?(?P<minutes>\d+)?(?: min)?\.": cut_off,
}
CHECKS = {check.__name__ for check in _SENTENCES.values()}
