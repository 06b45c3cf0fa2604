"""Lists with a row for each car, which become jobs with their cars' marks."""

import re
from collections import Counter

from railsched_gui.files.tables.cells import Cells
from railsched_gui.files.tables.headers import header_key

_MOST_IN_A_COUNT = 2
_MARK = re.compile(r"[A-Z]{2,4} ?-?\d{3,6}|\d{2,4}[ \d]{7,14}-?\d")


def find_marks(cells: Cells) -> None:
    """A column headed Cars or Wagen may name the cars, and not count them."""
    if "cars" not in cells.texts or not cells.texts.keys().isdisjoint(("marks", "car_number")):
        return
    lists = (re.split(" ?[;,] ?", text.strip()) for text in set(cells.texts["cars"]))
    if all(_MARK.fullmatch(mark) for marks in lists for mark in marks) and cells.rows:
        cells.note("Read as the cars' marks.", column="cars")
        cells.texts["marks"], cells.headers["marks"] = cells.texts["cars"], cells.headers["cars"]
        cells.texts["cars"] = [str(len(re.split("[;,]", text))) for text in cells.texts["marks"]]


def gather_cars(cells: Cells) -> None:
    numbered = "marks" not in cells.texts
    _take_marks(cells)
    if "marks" not in cells.texts:
        return
    marks = cells.cleaned("marks")
    if "job" not in cells.texts:
        cells.texts["job"], cells.headers["job"] = cells.texts["marks"], cells.headers["marks"]
        single = set(cells.cleaned("cars")) <= {"", "1"}
        if numbered and not (single and any(map(_may_be_mark, marks))):
            # The number is only a name, perhaps of a whole cut of cars.
            del cells.texts["marks"]
        return
    names = _job_names(cells, marks)
    if len(set(names)) < len(names):
        _one_row_a_job(cells, names, marks)


def _take_marks(cells: Cells) -> None:
    """A mark is the car's initial and number."""
    if "car_initial" in cells.texts and "car_number" not in cells.texts:
        if "marks" in cells.texts:
            cells.rename("marks", "car_number")
        elif any(text[-1:].isdigit() for text in cells.cleaned("car_initial")):
            cells.rename("car_initial", "car_number")
    if "car_number" not in cells.texts:
        return
    numbers = cells.cleaned("car_number")
    vague = header_key(cells.headers["car_number"]) in ("number", "no")
    if "marks" in cells.texts:
        if any(letter.isdigit() for text in cells.cleaned("marks") for letter in text):
            cells.leave_out("car_number", "another column has the marks")
            return
        cells.rename("marks", "car_initial")
    if "car_initial" in cells.texts:
        pairs = zip(cells.cleaned("car_initial"), numbers, strict=True)
        cells.texts["car_number"] = [" ".join(pair).strip() for pair in pairs]
        del cells.texts["car_initial"]
    elif "job" in cells.texts and (vague or not any(map(_may_be_mark, numbers))):
        remedy = "Head a count of cars as cars, and reporting marks as marks."
        cells.leave_out("car_number", "it does not seem to hold cars' numbers", remedy)
        return
    cells.rename("car_number", "marks")


def _may_be_mark(text: str) -> bool:
    return len(text) > _MOST_IN_A_COUNT and any(map(str.isdigit, text))


def _job_names(cells: Cells, marks: list[str]) -> list[str]:
    """A row with nothing but a car belongs to the job above; any other is named by its car."""
    names, origins = cells.cleaned("job"), cells.cleaned("origin")
    unnamed = [position for position, name in enumerate(names) if not name and marks[position]]
    if not unnamed:
        return names
    continued = [position for position in unnamed if position and not origins[position]]
    cells.note_once("marks", continued, "Read as a car of the job in the row above.")
    for column in set(cells.texts) - {"marks", "car_type", "length_m", "weight_t", "hazardous"}:
        texts = cells.texts[column] = list(cells.texts[column])
        for position in continued:
            texts[position] = texts[position].strip() or texts[position - 1]
    names = cells.cleaned("job")
    alone = [position for position in unnamed if not names[position]]
    cells.note_once("marks", alone, "The job has no name, and is named after its car.")
    cells.texts["job"] = names = [name or mark for name, mark in zip(names, marks, strict=True)]
    return names


def _one_row_a_job(cells: Cells, names: list[str], marks: list[str]) -> None:
    """Rows of one name are one job if they differ only in their marks, else one for each sort."""
    others = [cells.cleaned(column) for column in cells.texts if column not in ("marks", "cars")]
    rows, counts = Counter(names), cells.cleaned("cars")
    jobs: dict[object, list[int]] = {}
    for position, fields in enumerate(zip(*others, strict=True)):
        one_car = counts[position] in ("", "1", str(rows[names[position]]))
        listed = marks[position] and ";" not in marks[position] and one_car
        jobs.setdefault(fields if listed else position, []).append(position)
    groups = list(jobs.values())
    listed_sorts = Counter(names[group[0]] for key, group in jobs.items() if isinstance(key, tuple))
    job, cars, all_marks = (list(column) for column in (names, counts, marks))
    split = []
    for key, group in jobs.items():
        first = group[0]
        if isinstance(key, tuple) and rows[names[first]] > 1:
            cars[first], all_marks[first] = str(len(group)), "; ".join(marks[n] for n in group)
            if listed_sorts[names[first]] > 1:
                job[first] = f"{names[first]} ({marks[first]})"
                split.append(first)
    joined = [group[0] for group in groups if len(group) > 1]
    cells.note_once("job", joined, "The rows of this name are read as one job, a car for each.")
    cells.note_once(
        "job", split, "Its cars differ, so each sort is a job, named with a car's mark."
    )
    cells.texts |= {"job": job, "cars": cars, "marks": all_marks}
    cells.headers.setdefault("cars", cells.headers["marks"])
    cells.keep([group[0] for group in groups])
