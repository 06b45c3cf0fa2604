"""What the spreadsheet shows is what is read, in every format."""

from contextlib import suppress
from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railsched_gui.files.documents import load_sound
from railsched_gui.files.tables.workbook import read_workbook
from railsched_gui.model.base import limits
from railsched_gui.model.faults import InputError
from tests.support.sheets import FORMATS, TABLES, Page, Shown, book_bytes, read_tables, rezipped

HEAD = ["Job", "From", "To", "Cars", "Ready", "Due"]
ONE_JOB = Page([HEAD, ["J", "Ash", "Dale", 2, time(7), time(12)]])
every_format = pytest.mark.parametrize("form", FORMATS)


@pytest.fixture
def read(tmp_path, form):
    def read(*pages, table="jobs", **options):
        scenario, notes = read_tables(tmp_path, **{table: book_bytes(form, *pages, **options)})
        return getattr(scenario, table), notes

    return read


@every_format
def test_a_merged_value_holds_for_all_its_rows(read):
    rows = [HEAD, ["A", "Ash", "Dale", 1, time(7), time(9)], ["B", None, "Cedar", 2]]
    jobs, notes = read(Page(rows, merged=[(1, 2, place, place) for place in (1, 4, 5)]))
    assert jobs[1][:6] == ("B", "Ash", "Cedar", 2, 420, 540)
    assert "B2:B3" in notes


@every_format
def test_two_header_rows_under_a_merged_title(read):
    rows = [
        ["Orders"],
        ["Job", "From", "To", "Ready", None, "Due"],
        [None, None, None, "Date", "Time", "Date", "Time"],
        ["J", "Ash", "Dale", date(2026, 3, 2), time(7), date(2026, 3, 3), time(6)],
    ]
    merged = [(0, 0, 0, 6), (1, 1, 3, 4), (1, 1, 5, 6), *((1, 2, n, n) for n in range(3))]
    (job,), _ = read(Page(rows, merged=merged))
    assert (job.ready, job.due) == (420, 1800)


@every_format
def test_a_hidden_sheet_is_passed_over_and_a_hidden_row_is_named(read):
    old = Page([HEAD, ["Old", "Ash", "Dale"]], "jobs", hidden=True)
    new = Page([HEAD, ["A", "Ash", "Dale"], ["B", "Ash", "Dale"]], "Week 2", hidden_rows=[2])
    jobs, notes = read(old, new)
    assert [job.name for job in jobs] == ["A", "B"]
    assert "not jobs (hidden)" in notes and "Row 3 is hidden" in notes


@every_format
@pytest.mark.parametrize("from_1904", [False, True])
def test_times_and_dates_in_either_date_system(read, from_1904):
    dues = [
        timedelta(hours=30),
        time(8, 50),
        datetime(2026, 3, 2, 8, 50),
        datetime(2026, 3, 3),
        date(2026, 3, 3),
    ]
    rows = [HEAD, *([f"J{n}", "Ash", "Dale", 1, None, due] for n, due in enumerate(dues))]
    jobs, _ = read(Page(rows), from_1904=from_1904)
    assert [job.due for job in jobs] == [1800, 530, 530, 1440, 2879]


@every_format
def test_what_a_number_format_shows_is_read(read):
    miles = [Shown(25, '0.0 "mi"', "25.0 mi"), Shown(25, "0\\ \\m\\i\\l\\e\\s", "25 miles")]
    rows = [["from", "to", "distance"], ["Ash", "Birch", miles[0]], ["Birch", "Dale", miles[1]]]
    tracks, _ = read(Page(rows), table="tracks")
    assert [track.km for track in tracks] == [40.2336, 40.2336]
    times = [Shown(hours, "00.00", f"{hours:05.2f}") for hours in (8.3, 14)]
    (job,), _ = read(Page([HEAD, [Shown(7, "000", "007"), "Ash", "Dale", 0.3 / 0.1, *times]]))
    assert job[:6] == ("007", "Ash", "Dale", 3, 510, 840)


@every_format
def test_a_whole_scenario_with_other_sheets(tmp_path, form):
    pages = [
        Page([row.split(",") for row in text.split(" / ")], title.title())
        for title, text in TABLES.items()
    ]
    path = tmp_path / f"day.{form.split()[-1]}"
    path.write_bytes(book_bytes(form, Page([["=A2*2"]], "Sums"), *pages))
    assert load_sound(path).scenario == read_tables(tmp_path)[0]


def test_an_escaped_return_is_no_part_of_a_name(tmp_path):
    book = book_bytes("xlsx", Page([HEAD, ["J", "Ash~", "Dale"]]))
    for jobs in (
        rezipped(book, lambda xml: xml.replace(b"~", b"_x000D_")),
        "job,from,to / J,Ash_x000D_,Dale",
    ):
        assert read_tables(tmp_path, jobs=jobs)[0].jobs[0].origin == "Ash"


def test_a_placeholder_for_a_result_is_refused_only_where_it_is_read(tmp_path):
    def book(header):
        page = Page([[*HEAD[:5], header], ["J", "Ash", "Dale", 1, time(7), "=E2+0.25"]])
        data = book_bytes("xlsx", page)
        return rezipped(
            data, lambda xml: xml.replace(b"<v />", b"<v>0</v>").replace(b"<v></v>", b"<v>0</v>")
        )

    with pytest.raises(InputError, match=r"row 2, column F.*recalculate"):
        read_tables(tmp_path, jobs=book("Due"))
    assert read_tables(tmp_path, jobs=book("Margin"))[0].jobs[0].ready == 420


@pytest.mark.parametrize(
    ("tag", "repeats", "limit"),
    [
        (b"row", b'rows-repeated="9000000"', "rows"),
        (b"cell", b'columns-repeated="9000"', "columns"),
    ],
)
def test_a_small_ods_file_that_repeats_itself_is_refused_unread(monkeypatch, tag, repeats, limit):
    start = b"<table:table-" + tag
    data = rezipped(
        book_bytes("ods", ONE_JOB),
        lambda xml: xml.replace(start, start + b" table:number-" + repeats),
    )
    monkeypatch.delattr("python_calamine.CalamineWorkbook")
    with pytest.raises(InputError, match=f"limit of .* {limit}"):
        read_workbook(data, "jobs.ods")


def test_an_xls_file_with_too_many_cells_is_refused_unread(monkeypatch):
    far_apart = Page([["job"], *[[]] * 500, [*[None] * 250, "x"]])
    monkeypatch.setattr(limits, "MAX_CELLS", 100_000)
    monkeypatch.delattr("python_calamine.CalamineWorkbook")
    with pytest.raises(InputError, match="limit of 100,000 cells"):
        read_workbook(book_bytes("xls", far_apart), "jobs.xls")


BOOKS = {form: book_bytes(form, ONE_JOB) for form in ("xls", "ods")}


@settings(max_examples=60)
@given(st.sampled_from(list(BOOKS)), st.integers(8, 2500), st.binary(min_size=1, max_size=4))
def test_a_damaged_workbook_is_read_or_refused(form, at, junk):
    def damaged(data):
        return data[:at] + junk + data[at + len(junk) :] if len(data) > 100 else data

    with suppress(InputError):
        data = damaged(BOOKS[form]) if form == "xls" else rezipped(BOOKS[form], damaged)
        grids = read_workbook(data, "jobs").values()
        assert all(isinstance(text, str) for grid in grids for row in grid.rows for text in row)
