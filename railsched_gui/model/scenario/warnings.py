"""What does not stop a sound scenario from being planned, but may not be what was meant."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from railsched_gui.model.base.days.spellings import read_days
from railsched_gui.model.base.limits import MAX_DAYS
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.scenario.records import Scenario, Train
from railsched_gui.model.scenario.validation import Flaw, limits_load
from railsched_gui.model.scenario.week import days_of, horizon_of

_LIMITS_ON = {"length_m": ("max_length_m",), "weight_t": ("max_weight_t", "max_car_weight_t")}
_MEANS_HAZARDOUS = {"hazmat", "hazard", "hazards", "dangerous", "dangerous goods"}
_MOST_COMPARED = 200


def freight_warnings(scenario: Scenario) -> tuple[Flaw, ...]:
    """Cars without the measure that a limit needs, and trains whose limits may not bite."""
    warnings = [*_unmeasured(scenario), *_outside_horizon(scenario)]
    words = {word for train in scenario.trains for word in (*train.takes, *train.refuses)}
    labels = {"hazardous"}.union(*{job.labels for job in scenario.jobs}) if words else set()
    meant = {word: _probably_meant(word, labels) for word in sorted(words)[:_MOST_COMPARED]}
    for position, train in enumerate(scenario.trains):
        if train.capacity is None or train.takes or train.refuses:
            ref = Ref(Kind.TRAIN, train.name)
            warnings += [f._replace(ref=ref, position=position) for f in _about(train, meant)]
    return tuple(warnings)


def _unmeasured(scenario: Scenario) -> Iterator[Flaw]:
    limiting = [*scenario.tracks, *(call for t in scenario.trains for call in t.calls[:-1])]
    for field, limits in _LIMITS_ON.items():
        if all(getattr(each, limit, None) is None for limit in limits for each in limiting):
            continue
        lacking = {j.name: n for n, j in enumerate(scenario.jobs) if getattr(j, field) is None}
        if lacking:
            names, measure = list(lacking), field.partition("_")[0]
            text = (
                f"No {measure} is given for {count(len(names), 'job')}: {listing(names)}. "
                f"Such cars count as 0 against the limits on {measure}."
            )
            remedy, ref = f"Give the {measure} of one car.", Ref(Kind.JOB, names[0])
            yield Flaw(field, "", text, remedy, ref=ref, position=lacking[ref.name])


def _outside_horizon(scenario: Scenario) -> Iterator[Flaw]:
    """Jobs that no plan would mention: on none of the days planned, or also on later dates."""
    if not scenario.repeats:
        return
    almanac, horizon = scenario.almanac, horizon_of(scenario).jobs
    missed = {
        job.name: position
        for position, job in enumerate(scenario.jobs)
        if job.repeats
        and (all_days := days_of(job.repeats, almanac, MAX_DAYS))
        and all_days[0 if read_days(job.repeats).on.weekdays else -1] > horizon
    }
    if missed:
        names = list(missed)
        planned = count(horizon, "day is", "days are")
        text = f"Only {planned} planned, which leaves out later days of {listing(names)}."
        remedy, ref = "Plan more with --days or the Days setting.", Ref(Kind.JOB, names[0])
        yield Flaw("repeats", "", text, remedy, ref=ref, position=missed[ref.name])


def _about(train: Train, meant: dict[str, str]) -> Iterator[Flaw]:
    if train.capacity is None and not limits_load(train.calls[0]):
        start = next((call for call in train.calls if limits_load(call)), train.calls[-1])
        text = f"Train {train.name} has no limit of its own before {start.station}."
        yield Flaw("capacity", "", text, "Give it a capacity, or a limit at its first call.")
    for column, words in (("takes", train.takes), ("refuses", train.refuses)):
        for word in filter(meant.get, words):
            text = f'Train {train.name} {column} "{word[:60]}", which matches no job.'
            yield Flaw(column, word, text, f"Did you mean {meant[word]}?")
    refused = set(map(name_key, train.refuses))
    if both := [word for word in train.takes if name_key(word) in refused]:
        text = f"Train {train.name} both takes and refuses {listing(both)}; the refusal holds."
        yield Flaw("takes", "; ".join(both), text, "Remove it from one of the lists.")


def _probably_meant(word: str, labels: set[str]) -> str:
    """Empty where the word matches a job, or is nothing like any: such cars may come tomorrow."""
    key = name_key(word)
    if key in labels:
        return ""
    if key in _MEANS_HAZARDOUS:
        return "hazardous"
    pieces = [piece.strip() for piece in re.split(r"[,/|]| and | or ", key)]
    if len(pieces) > 1 and not labels.isdisjoint(pieces):
        return "; ".join(pieces)
    close = get_close_matches(key[:100], sorted(labels)[:_MOST_COMPARED], 1, 0.8)
    return next(iter(close or sorted(labels.intersection(key.split()))), "")
