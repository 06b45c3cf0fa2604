"""Small scenarios as people's files: folders of text, and workbooks in each format."""

import io
import zipfile
from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from railsched_gui.files.documents import load_sound

TABLES = {
    "stations": "station / Ash / Birch / Cedar / Dale",
    "tracks": "from,to,km / Ash,Birch,10 / Birch,Cedar,10 / Cedar,Dale,10",
    "trains": "train,capacity,station,arrive,depart / T1,4,Ash,,08:00 / T1,4,Dale,09:20,",
    "jobs": "job,origin,destination / J1,Ash,Dale",
}
FORMATS = ("xlsx", "strict xlsx", "xls", "ods")


def write_tables(folder, **changed):
    """` / ` ends a row. Bytes are written as they are, and None leaves the table out."""
    for name, text in (TABLES | changed).items():
        path = folder / f"{name}.csv"
        if text is None:
            path.unlink(missing_ok=True)
        else:
            path.write_bytes(
                text if isinstance(text, bytes) else text.replace(" / ", "\n").encode()
            )
    return folder


def read_tables(folder, **changed):
    """The scenario, and all the notes on it as one text."""
    notes = []
    scenario = load_sound(write_tables(folder, **changed), notify=notes.append).scenario
    return scenario, "\n".join(map(str, notes))


def timetable(scenario):
    """As in `T1: Ash 8:00, Birch 8:20-8:30, Dale 9:20`."""

    def call(stop):
        times = dict.fromkeys(t for t in (stop.arrive, stop.depart) if t is not None)
        return f"{stop.station} " + "-".join(f"{t // 60}:{t % 60:02}" for t in times)

    return "; ".join(f"{t.name}: {', '.join(map(call, t.calls))}" for t in scenario.trains)


class Shown(NamedTuple):
    """A number with a format, and the text that a spreadsheet shows for it."""

    value: float
    number_format: str
    text: str


class Page(NamedTuple):
    """`merged` has (top, bottom, left, right), and like `hidden_rows` counts from 0."""

    rows: list
    title: str = "Sheet1"
    merged: tuple = ()
    hidden_rows: tuple = ()
    hidden: bool = False


def book_bytes(form, *pages, from_1904=False):
    if form == "strict xlsx":
        return rezipped(_xlsx(pages, from_1904), _strict)
    return {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[form](pages, from_1904)


def rezipped(data, change):
    source, out = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)))
    return out.getvalue()


def _strict(xml):
    for part in (b"spreadsheetml", b"officeDocument"):
        usual = b"http://schemas.openxmlformats.org/%s/2006/" % part
        xml = xml.replace(usual, b"http://purl.oclc.org/ooxml/%s/" % part)
    return xml


def _stored(value, from_1904):
    """A cell as Excel holds it: a value and a number format."""
    zero = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    if isinstance(value, datetime):
        return (value - zero) / timedelta(1), "yyyy-mm-dd hh:mm"
    if isinstance(value, date):
        return (value - zero.date()).days, "yyyy-mm-dd"
    if isinstance(value, time):
        return (value.hour * 60 + value.minute) / 1440, "hh:mm"
    if isinstance(value, timedelta):
        return value / timedelta(1), "[h]:mm"
    return value[:2] if isinstance(value, Shown) else (value, "General")


def _filled(page):
    for index, row in enumerate(page.rows):
        yield from ((index, place, value) for place, value in enumerate(row) if value is not None)


def _xlsx(pages, from_1904):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    book.epoch = datetime(1904, 1, 1) if from_1904 else book.epoch
    for page in pages:
        sheet = book.create_sheet(page.title)
        sheet.sheet_state = "hidden" if page.hidden else "visible"
        for index, place, value in _filled(page):
            cell = sheet.cell(index + 1, place + 1)
            cell.value, cell.number_format = _stored(value, from_1904)
        for top, bottom, left, right in page.merged:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        for index in page.hidden_rows:
            sheet.row_dimensions[index + 1].hidden = True
    book.save(out)
    return out.getvalue()


def _xls(pages, from_1904):
    book, out = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    for page in pages:
        sheet = book.add_sheet(page.title)
        sheet.visibility = int(page.hidden)
        for index, place, value in _filled(page):
            stored, number_format = _stored(value, from_1904)
            sheet.write(index, place, stored, xlwt.easyxf(num_format_str=number_format))
        for span in page.merged:
            sheet.merge(*span)
        for index in page.hidden_rows:
            sheet.row(index).hidden = True
    book.save(out)
    return out.getvalue()


def _ods_cell(value, span):
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute)
    if isinstance(value, timedelta):
        hours, minutes = divmod(value // timedelta(minutes=1), 60)
        kind, text = f'"time" office:time-value="PT{hours:02}H{minutes:02}M00S"', value
    elif isinstance(value, date):
        kind, text = f'"date" office:date-value="{value.isoformat()}"', value
    elif isinstance(value, str):
        kind, text = '"string"', value
    else:
        number, text = value[::2] if isinstance(value, Shown) else (value, value)
        kind = f'"float" office:value="{number}"'
    return (
        f"<table:table-cell office:value-type={kind}{span}>"
        "<office:annotation><text:p>Checked 2 Mar</text:p></office:annotation>"
        f"<text:p>{escape(str(text))}</text:p></table:table-cell>"
    )


def _ods_table(page):
    spans = {
        (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
        f' table:number-columns-spanned="{right - left + 1}"'
        for top, bottom, left, right in page.merged
    }
    rows = []
    for index, row in enumerate(page.rows):
        cells = "".join(
            "<table:table-cell/>" if v is None else _ods_cell(v, spans.get((index, n), ""))
            for n, v in enumerate(row)
        )
        hidden = ' table:visibility="filter"' * (index in page.hidden_rows)
        rows.append(f"<table:table-row{hidden}>{cells}</table:table-row>")
    style = "hidden" if page.hidden else "shown"
    start = f'<table:table table:name="{page.title}" table:style-name="{style}">'
    return f"{start}{''.join(rows)}</table:table>"


def _ods(pages, _):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    styles = "".join(
        f'<style:style style:name="{name}" style:family="table">'
        f'<style:table-properties table:display="{shown}"/></style:style>'
        for name, shown in (("shown", "true"), ("hidden", "false"))
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{styles}"
            "</office:automatic-styles><office:body><office:spreadsheet>"
            f"{''.join(map(_ods_table, pages))}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()
