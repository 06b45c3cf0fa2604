"""Which cars, by their reporting marks, make up each part of a plan.

A part has the marks at its `mark_numbers`, which keep cars that have moved with their rides. The
job's other marks go in order to the cars that are left, part by part.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from railsched_gui.model.plan.records import Part
from railsched_gui.model.scenario import Scenario


def mark_numbers_of(scenario: Scenario, parts: Sequence[Part]) -> list[tuple[int, ...]]:
    """For each part, the positions of its marks among its job's. No mark is given twice."""
    marked = {job.name: len(job.marks) for job in scenario.jobs if job.marks}
    numbers: list[tuple[int, ...]] = [()] * len(parts)
    places = defaultdict(list)
    for place, part in enumerate(parts if marked else ()):
        if part.job in marked:
            places[part.job].append(place)
    for job, own in places.items():
        free = dict.fromkeys(range(marked[job]), True)
        for place in own:
            tied = (number for number in parts[place].mark_numbers if free.pop(number, False))
            numbers[place] = tuple(islice(tied, parts[place].cars))
        left = iter(free)
        for place in own:
            more = islice(left, parts[place].cars - len(numbers[place]))
            numbers[place] = tuple(sorted((*numbers[place], *more)))
    return numbers


def marks_of(scenario: Scenario, parts: Sequence[Part]) -> list[tuple[str, ...]]:
    """For each part, its cars' marks: fewer than its cars where the job gives too few."""
    return [
        tuple(scenario.job_named[part.job].marks[number] for number in numbers) if numbers else ()
        for part, numbers in zip(parts, mark_numbers_of(scenario, parts), strict=True)
    ]
