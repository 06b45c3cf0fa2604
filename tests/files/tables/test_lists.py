"""Jobs, tracks and stations as other people and systems list them."""

import pytest

from railsched_gui.files.tables.headers import file_columns
from railsched_gui.files.tables.headers.words import languages
from railsched_gui.model.faults import InputError
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.schema import SCENARIO_TABLES
from tests.support.sheets import read_tables, timetable


@pytest.fixture
def read(tmp_path):
    """The records of the one table that is given."""

    def read(**table):
        return getattr(read_tables(tmp_path, **table)[0], *table)

    return read


@pytest.mark.parametrize(
    ("trains", "jobs"),
    [
        (
            "Zug-Nr.;Max. Wagen;Bf;Ankunftszeit;Abfahrtszeit",
            "Auftrag;Von;Nach;Anzahl;Bereit um;Fällig bis",
        ),
        ("N° du train;Capacité;Gare;Heure d'arrivée;Départ", "Commande;De;À;Wagons;Prêt;Échéance"),
        (
            "Tren;Capacidad;Estación;Hora de llegada;Salida",
            "Pedido;Origen;Destino;Vagones;Listo;Plazo",
        ),
        (
            "Treno;Capacità;Stazione;Arrivo;Ora di partenza",
            "Ordine;Da;A;Carri;Pronto alle;Scadenza",
        ),
        (
            "Pociąg;Pojemność;Stacja;Godzina przyjazdu;Odjazd",
            "Zlecenie;Skąd;Dokąd;Wagony;Gotowe od;Termin",
        ),
        (
            "Zug/Train;Cars;Gare (Station);Arrival (local);Dep",
            "Job;From;To;Cars;Ready;Customer due",
        ),
    ],
)
def test_headers_in_other_languages(tmp_path, trains, jobs):
    scenario, _ = read_tables(
        tmp_path,
        trains=f"{trains} / T1;4;Ash;;08:00 / T1;4;Dale;09:20;",
        jobs=f"{jobs} / J;Ash;Dale;2;07:00;12:00",
    )
    assert (timetable(scenario), scenario.trains[0].capacity) == ("T1: Ash 8:00, Dale 9:20", 4)
    assert scenario.jobs == (Job("J", "Ash", "Dale", 2, 420, 720),)


def test_every_word_of_a_language_is_for_a_column_that_exists():
    for words in languages().values():
        for table in SCENARIO_TABLES:
            assert words[table.name].keys() <= file_columns(table).keys()


def test_a_folder_has_one_code_page(tmp_path):
    tables = {
        "stations": "station\nŁódź\nŁazy\n",
        "tracks": "from,to,km\nŁódź,Łazy,9\n",
        "trains": "train,cars,from,dep,to,arr\nT,4,Łódź,8:00,Łazy,9:00\n",
        "jobs": "job,from,to,commodity\nJ,Łódź,Łazy,węgiel\n",
    }
    scenario, _ = read_tables(tmp_path, **{k: text.encode("cp1250") for k, text in tables.items()})
    assert scenario.jobs == (Job("J", "Łódź", "Łazy", commodity="węgiel"),)


@pytest.mark.parametrize(
    ("ready", "due", "minutes"),
    [
        *(("", due, 1800) for due in ("0600+1", "06:00 (+1)", "D+1 06:00", "06:00 Folgetag")),
        *(("", due, 870) for due in ("1430 hrs", "14:30 Uhr", "14 Uhr 30", "14.30")),
        ("2026-03-02 07:00", "2026-03-02", 1439),
        ("2026-03-02 07:00", "3 marzo 2026", 2879),
        ("2026-03-02 22:00", "06:00+1", 1800),
        ("Fri 07:00", "Mon 06:00", 7 * 1440 + 360),
    ],
)
def test_due_times(read, ready, due, minutes):
    assert read(jobs=f"job,from,to,ready,due / J,Ash,Dale,{ready},{due}")[0].due == minutes


def test_what_could_be_decimal_hours_is_refused(read):
    with pytest.raises(InputError, match="bare number"):
        read(jobs="job,from,to,ready,due / J,Ash,Dale,7.50,12.25")


def test_a_list_of_cars(read):
    jobs = read(jobs="Init,No.,Kind,Location,To / ABC,1001,Box,Ash,Dale / XYZ,1001,Tank,Ash,Cedar")
    assert [(job.marks, job.car_type) for job in jobs] == [
        (("ABC 1001",), "Box"),
        (("XYZ 1001",), "Tank"),
    ]


@pytest.mark.parametrize("header", ["Waybill,Car Number", "BOL,Equipment", "Auftrag,Wagen"])
def test_the_rows_of_a_waybill_are_one_job(read, header):
    (job,) = read(jobs=f"{header},From,To / W1,ABC 1001,Ash,Dale / W1,ABC 1002,Ash,Dale")
    assert (job.name, job.cars, job.marks) == ("W1", 2, ("ABC 1001", "ABC 1002"))


def test_a_car_that_is_there_already_is_left_out(tmp_path):
    scenario, notes = read_tables(tmp_path, jobs="job,from,to / A,Ash,Dale / B,Dale,Dale")
    assert [job.name for job in scenario.jobs] == ["A"]
    assert "already at the destination: B" in notes


@pytest.mark.parametrize(
    "quantity",
    [
        "Quantity (t) / 120",
        "Net tonnes / 600",
        "Weight (t) / 1200",
        "Qty,UOM / 600,TON",
        "Qty / 60 t",
    ],
)
def test_a_quantity_of_freight_is_no_number_of_cars(read, quantity):
    header, cell = quantity.split(" / ")
    with pytest.raises(InputError, match="does not say how many cars") as raised:
        read(jobs=f"Job,From,To,{header} / J,Ash,Dale,{cell}")
    assert "Did you mean" not in str(raised.value)
    (job,) = read(jobs=f"Job,From,To,Load per car,{header} / J,Ash,Dale,50,{cell}")
    assert job.cars == -(-int(cell.replace(",", " ").split()[0]) // 50)


@pytest.mark.parametrize(
    ("header", "cells", "tonnes"),
    [
        ("Weight (kg)", "80000", 80),
        ("Gross weight (lbs)", '"200,000"', 90.718474),
        ("Weight,Unit", "100,tons", 90.718474),
        ("Weight,Weight unit", "80000,kg", 80),
        ("Weight", "80", None),
    ],
)
def test_a_weight_needs_its_unit(read, header, cells, tonnes):
    assert read(jobs=f"Job,From,To,{header} / J,Ash,Dale,{cells}")[0].weight_t == tonnes


@pytest.mark.parametrize(("cell", "importance"), [("High", 5), ("hoch", 5), ("1", 1), ("3", 1)])
def test_a_priority_counts_in_words_and_not_in_numbers(read, cell, importance):
    assert read(jobs=f"Job,From,To,Priority / J,Ash,Dale,{cell}")[0].importance == importance


@pytest.mark.parametrize(
    ("tracks", "km"),
    [
        ("from,to,miles / Ash,Dale,25", 40.2336),
        ("from,to,Route miles / Ash,Dale,25", 40.2336),
        ("from,to,Distance / ,,(mi) / Ash,Dale,25", 40.2336),
        ("from,to,Distance,Measure / Ash,Dale,25,miles", 40.2336),
        ("Distances in miles / from,to,Distance / Ash,Dale,25", 40.2336),
        ("from,to,Length (ft) / Ash,Dale,10000", 3.048),
        ("Von;Nach;Länge in Metern / Ash;Dale;10500", 10.5),
        ("from,to,km / Ash,Dale,0", 0.001),
    ],
)
def test_a_distance_is_read_in_its_unit(read, tracks, km):
    assert read(tracks=tracks)[0].km == km


@pytest.mark.parametrize(
    "header", ["Milage", "Distance (nm)", "Distance yds", "Distancemls", "Far"]
)
def test_advice_never_calls_another_unit_km(read, header):
    with pytest.raises(InputError) as raised:
        read(tracks=f"from,to,{header} / Ash,Dale,25")
    remedy = raised.value.faults[0].remedy
    assert "Did you mean km" not in remedy and ("onvert" in remedy or "miles" in remedy)


@pytest.mark.parametrize(
    ("rows", "kept"),
    [
        ("Ash,Dale,10, / Dale,Ash,10,", [("Ash", "Dale", 10, False)]),
        ("Ash,Dale,12,4 / Ash,Dale,10,", [("Ash", "Dale", 10, False)]),
        ("Ash,Dale,10, / Dale,Ash,12,", [("Ash", "Dale", 10, True), ("Dale", "Ash", 12, True)]),
    ],
)
def test_two_tracks_between_the_same_stations(read, rows, kept):
    assert [track[:4] for track in read(tracks=f"from,to,km,max_cars / {rows}")] == kept


def test_a_short_weak_track_beside_a_long_strong_one_is_refused(read):
    with pytest.raises(InputError, match="Another track already joins"):
        read(tracks="from,to,km,max_cars / Ash,Dale,10,2 / Ash,Dale,12,8")


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Latitude;Longitude", "{};-{}"),
        ("Lat (WGS84);Lon (°)", "{}°N;{}°W"),
        ("Coordinates", "{}, -{}"),
    ],
)
def test_latitude_and_longitude_place_the_stations(read, header, form):
    places = {"Ash": (60.5, 81.5), "Birch": (59.5, 81.5), "Cedar": (60, 80.5), "Dale": (60, 82.5)}
    rows = [f"{name};{form.format(*place)}" for name, place in places.items()]
    stations = read(stations=" / ".join([f"Name;{header}", *rows]))
    assert [(round(s.x), round(s.y)) for s in stations] == [(0, 56), (0, -56), (56, 0), (-56, 0)]


def test_a_station_called_total_is_one_if_other_tables_name_it(tmp_path, read):
    stations = "station / Ash / Birch / Cedar / Dale / Total"
    assert len(read(stations=stations)) == 4
    tracks = "from,to,km / Ash,Total,3 / Total,Dale,3 / Total,,6"
    scenario, _ = read_tables(tmp_path, stations=stations, tracks=tracks)
    assert (len(scenario.stations), len(scenario.tracks)) == (5, 2)
