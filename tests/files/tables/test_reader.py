import io
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import Workbook

from railsched_gui.files.tables.dating import DateOrderNeeded
from railsched_gui.files.tables.grid import NO_OPTIONS, ReadOptions
from railsched_gui.files.tables.reader import read_table
from railsched_gui.model.base import limits
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.faults import InputError
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.schema import JOBS, STATIONS, TRACKS

CLEAN = "job,origin,destination,cars,due\n007,Zürich,Cedar Key,3,08:50\nB,Cedar Key,Zürich,1,\n"
WANTED = [Job("007", "Zürich", "Cedar Key", 3, due=530), Job("B", "Cedar Key", "Zürich")]
KNOWN = {"station": ["Zürich", "Cedar Key"]}


@pytest.fixture
def read(tmp_path):
    def read(data, table=JOBS, options=NO_OPTIONS):
        path = tmp_path / "table.csv"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        reading = read_table(path, table, options, KNOWN)
        reading.raise_faults()
        return reading

    return read


def timed(*dues):
    return "job;origin;destination;due\n" + "".join(f"J;Zürich;Cedar Key;{due}\n" for due in dues)


def workbook(*rows, formats=()):
    book, out = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, number_format in formats:
        book.active[cell].number_format = number_format
    book.save(out)
    return out.getvalue()


def with_sheet(change):
    source, out = zipfile.ZipFile(io.BytesIO(workbook(["station"], ["A"]))), io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            data = source.read(name)
            archive.writestr(name, change(data) if "sheet1" in name else data)
    return out.getvalue()


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "sep line": "sep=^\n" + CLEAN.replace(",", "^"),
    "title and total": f"Jobs; week 14\n\n{CLEAN},,,,\nTotal,,,4,\n",
    "ruled": CLEAN.replace("due\n", "due\n---,---,---,(cars),(hh:mm)\n"),
    "page header": CLEAN.replace("B,", "job,origin,destination,cars,due\nB,"),
    "spaces and case": CLEAN.replace(",", " , ").replace("Cedar Key", "CEDAR\xa0 key"),
    "decomposed accents": CLEAN.replace("ü", "u\u0308"),
    "synonyms": CLEAN.replace("job,origin,destination,cars,due", "Job ID,From,TO,Wagons,Due Time"),
    "numbers": CLEAN.replace(",3,", ",3.0,").replace(",1,", ",1 car,").replace("007", '="007"'),
    "moved, extra and repeated": (
        "due,note,To,job,cars,From,cars\n8:50,x,Cedar Key,007,3,Zürich,3\n,,Zürich,B,,Cedar Key\n"
    ),
    "workbook": workbook(
        ["Orders"],
        ["Job", "From", "To", "Cars", "Due"],
        [7, "Zürich", "Cedar Key", 3.0, time(8, 50)],
        ["B", "Cedar Key", "Zürich"],
        formats=[("A3", "000")],
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_gives_the_clean_result(read, form):
    assert read(SAVED[form]).records == WANTED


def test_a_clean_file_has_no_notes_and_every_adjustment_has_one(read):
    assert read(CLEAN).notes == []
    text = "Week 14\njob,origin,destination,due,colour\nJ,ZÜRICH,Cedar Key,8:50:40,red\nTotal\n"
    notes = "\n".join(map(str, read(text.encode("cp1252")).notes))
    for told in ("cp1252", '"Week 14"', '"Total"', "colour", "station Zürich", "08:51"):
        assert told in notes


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Łódź Kaliska, Poznań Główny, Białystok", "cp1250"),
        ("Тверь Товарная", "cp1251"),
        ("Αθήνα Πειραιάς Λάρισα", "cp1253"),
    ],
)
def test_other_code_pages(read, name, page):
    data = f'station\n"{name}"\n'.encode(page)
    assert read(data, STATIONS, ReadOptions(encoding=page)).records[0].name == name
    assert read(data, STATIONS).records[0].name == name


def test_records_that_resemble_remarks_are_kept(read):
    assert read(CLEAN.replace("007", "Total").replace("B,", "# 4,")).rows == [2, 3]
    names = ["Portland, OR", "Total Refinery"]
    assert [s.name for s in read("\n".join(["station", *names]), STATIONS).records] == names


@pytest.mark.parametrize(
    ("dues", "minutes", "start"),
    [
        (["2016-04-07 08:50", "2016-04-06T23:00"], [1970, 1380], date(2016, 4, 6)),
        (["06/04/2016 08:50", "13/04/2016 0:00"], [530, 10080], date(2016, 4, 6)),
        (["04/06/2016 08:50", "04/13/2016 0:00"], [530, 10080], date(2016, 4, 6)),
        (["42466,368055556", "42467"], [530, 1440], date(2016, 4, 6)),
        (["0.368055556", "1.25", "1"], [530, 1800, 1440], None),
        (["2016-10-30T01:30+02:00", "2016-10-30T02:30+01:00"], [90, 150], date(2016, 10, 30)),
        (["2016-06-01T01:30+02:00", "2016-06-01T02:30+01:00"], [90, 210], date(2016, 6, 1)),
    ],
)
def test_dates_count_from_the_earliest(read, dues, minutes, start):
    reading = read(timed(*dues))
    assert ([job.due for job in reading.records], reading.start_date) == (minutes, start)


def test_day_or_month_is_asked_once_and_an_option_settles_it(read):
    text = timed("06/04/2016 08:50", "07/04/2016 08:50")
    with pytest.raises(DateOrderNeeded, match="--date-order") as raised:
        read(text)
    assert len(raised.value.faults) == 1
    options = ReadOptions(DateOrder.DAY_FIRST, date(2016, 4, 5))
    assert [job.due for job in read(text, JOBS, options).records] == [1970, 3410]


def test_a_date_and_a_time_in_two_columns(read):
    reading = read("job,from,to,Due Time,Due Date\nJ,Zürich,Cedar Key,8:50 PM,2016-04-06\n")
    assert (reading.records[0].due, reading.start_date) == (1250, date(2016, 4, 6))


def test_a_workbooks_own_times(read):
    dues = [timedelta(hours=32, minutes=50), datetime(2016, 4, 6, 8, 50), 32.5 / 24, 0.375]
    rows = (["J", "Zürich", "Cedar Key", due] for due in dues)
    data = workbook(["job", "from", "to", "due"], *rows, formats=[("D4", "h:mm")])
    assert [job.due for job in read(data).records] == [1970, 530, 1950, 540]


@pytest.mark.parametrize(
    ("text", "km"),
    [
        ("from;to;km\nA;B;1,234", [1.234]),
        ("from,to,km\nA,B,1.234", [1.234]),
        ("from;to;km\nA;B;1.234\nB;C;2,5", [1234, 2.5]),
        ("from;to;km\nA;B;1.234\nB;C;2.5", [1.234, 2.5]),
    ],
)
def test_the_file_shows_its_decimal_mark(read, text, km):
    assert [track.km for track in read(text, TRACKS).records] == km


REFUSED = {
    "Did you mean due": (JOBS, CLEAN.replace("due", "Due Dtae")),
    "Did you mean km": (TRACKS, "from,to,Distanse\nA,B,3"),
    "--decimal-mark": (TRACKS, "from;to;km\nA;B;1.234"),
    "more cells than the header": (TRACKS, "from,to,km\nA,B,1,5"),
    "there twice": (TRACKS, "from,to,km,km\nA,B,1,2"),
    "row 2: A quotation mark": (JOBS, CLEAN.replace("007", '"007')),
    "row 2: A quotation mark is not": (JOBS, CLEAN.replace("007", '"007').replace("B,", '"B",')),
    "bare number": (JOBS, timed("8")),
    "no day 4 in month 13": (JOBS, timed("2016-13-04 08:00")),
    "row 3: The text is not valid": (JOBS, CLEAN.encode().replace(b"B", b"\xff")),
    "spreadsheet's error": (JOBS, CLEAN.replace("007", "#REF!")),
    "formula's result": (STATIONS, workbook(["station", "x"], ["A", "=1+1"])),
    "No row names the columns": (JOBS, "007,A,B\n"),
    "empty": (JOBS, ""),
    "not a text file": (JOBS, b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"),
    "password-protected": (JOBS, b"\xd0\xcf\x11\xe0 and so on"),
    "damaged": (JOBS, workbook(["job"])[:-30]),
    "limit of 1,000,000 rows": (STATIONS, "station\n" + "A\n" * 1_100_000),
    "row is longer": (STATIONS, "station\n" + "A" * 2_100_000),
    "limit of 256 columns": (STATIONS, "station" + ",x" * 300),
    "200 times its size": (STATIONS, with_sheet(lambda xml: xml + b" " * 11_000_000)),
    "000 rows": (STATIONS, with_sheet(lambda xml: xml.replace(b'r="2"', b'r="2000000000"'))),
    "256 columns": (STATIONS, with_sheet(lambda xml: xml.replace(b'r="A2"', b'r="XFD2"'))),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_safely_names_its_cause(read, cause):
    table, data = REFUSED[cause]
    with pytest.raises(InputError, match=cause):
        read(data, table)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "jobs.csv").open("wb") as file:
        file.truncate(limits.MAX_TABLE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_table(tmp_path / "jobs.csv", JOBS)


def test_a_workbook_with_too_many_rows_is_refused_unparsed(tmp_path, monkeypatch):
    book = Workbook()
    for number in range(60):
        book.active.append(["J", number if number % 2 else "text"])
    book.save(tmp_path / "jobs.xlsx")
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    monkeypatch.delattr("openpyxl.load_workbook")
    with pytest.raises(InputError, match="limit of 10 rows"):
        read_table(tmp_path / "jobs.xlsx", JOBS)
