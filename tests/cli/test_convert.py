from railsched_gui.cli.main import main
from railsched_gui.files.documents import load_document, load_sound, save_document
from tests.support.documents import full_document
from tests.support.feeds import feed
from tests.support.sheets import write_tables


def convert(*words):
    return main(["convert", *map(str, words)])


def test_a_document_survives_every_form(tmp_path):
    first, folder, book, last = (
        tmp_path / n for n in ("a.railsched", "b", "c.xlsx", "d.railsched")
    )
    save_document(full_document(), first)
    assert convert(first, folder, "--separator", "semicolon") == 0
    assert "40,125" in (folder / "tracks.csv").read_text("utf-8")
    assert convert(folder, book) == convert(book, last) == 0
    assert last.read_bytes() == first.read_bytes()


def test_a_feed_needs_a_date_and_a_capacity(tmp_path, capsys):
    source, target = feed(tmp_path), tmp_path / "day"
    assert convert(source, target) == 2
    errors = capsys.readouterr().err
    assert "--date 2024-01-31" in errors and "--capacity" in errors
    assert not target.exists()
    assert convert(source, target, "--date", "2024-01-05", "--capacity", 6) == 0
    assert "2 trains, 3 stations, 2 tracks" in capsys.readouterr().out
    assert {train.capacity for train in load_sound(target).scenario.trains} == {6}


def test_a_flag_settles_day_and_month(tmp_path, capsys):
    save_document(full_document(), tmp_path / "in")
    text = "job,origin,destination,due\nJ,Alder,Érable,07/04/2016 08:50\n"
    (tmp_path / "in" / "jobs.csv").write_text(text, "utf-8")
    assert convert(tmp_path / "in", tmp_path / "out") == 2
    assert "--date-order" in capsys.readouterr().err
    assert convert(tmp_path / "in", tmp_path / "out", "--date-order", "day-first") == 0
    assert load_sound(tmp_path / "out").scenario.jobs[0].due == 1970


def test_options_give_the_capacity_and_the_load_that_the_tables_lack(tmp_path, capsys):
    trains = "Train,From,Depart,To,Arrive / T,Ash,8:00,Dale,9:00"
    write_tables(tmp_path, trains=trains, jobs="Job,From,To,Tons / J,Ash,Dale,130")
    command = ["convert", str(tmp_path), str(tmp_path / "day.railsched")]
    assert main(command) == 2
    complaint = capsys.readouterr().err
    assert "--capacity N" in complaint and "--car-load N" in complaint
    assert main([*command, "--capacity", "9", "--car-load", "62.5"]) == 0
    scenario = load_document(tmp_path / "day.railsched").scenario
    assert (scenario.trains[0].capacity, scenario.jobs[0].cars) == (9, 3)
