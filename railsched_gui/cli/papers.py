"""`railsched papers`: manifests, switch lists, the timeline and the map, without a display."""

import argparse
import os
import sys
from itertools import chain
from pathlib import Path

from railsched_gui.cli.common import options
from railsched_gui.cli.common.papers_day import chosen_day, crews_hold, note_other_days, on_day
from railsched_gui.cli.common.planning import add_planning, request_of, saved_or_new_plan
from railsched_gui.cli.window import missing_library
from railsched_gui.controller.tasks.planning import plan_document
from railsched_gui.controller.workers.loop import Control
from railsched_gui.engines.common.budget import never
from railsched_gui.files.base.atomic import write_file, write_folder
from railsched_gui.files.exports.print_log import PrintLog
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.document import Document, Request
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.papers.printed import CrewsHold, latest
from railsched_gui.model.papers.revisions import day_title, papers_of_day
from railsched_gui.model.papers.sheets import sheets
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.corridors import Corridor, corridor_for, path_of

_NO_QT = 1
_PICTURE_FORMS = ("png", "svg", "pdf")
_SHEETS = {"manifests": Kind.TRAIN, "switch-lists": Kind.STATION}
_PICTURES = ("timeline", "map")


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_scenario(parser)
    group = parser.add_argument_group("what to write", "Name a folder, or at least one file.")
    group.add_argument("--out", type=Path, metavar="FOLDER", help="write all four into a folder")
    for name in _SHEETS:
        group.add_argument(f"--{name}", type=Path, metavar="FILE", help="a .pdf file")
    for name in _PICTURES:
        group.add_argument(f"--{name}", type=Path, metavar="FILE", help=".png, .svg or .pdf")
    group.add_argument(
        "--format", choices=_PICTURE_FORMS, default="pdf", help="of the pictures in --out"
    )
    group.add_argument(
        "--paper", type=str.lower, choices=("a4", "letter"), default="a4", help="(default: a4)"
    )
    for kind, paper in ((Kind.TRAIN, "manifest"), (Kind.STATION, "switch list")):
        group.add_argument(
            f"--{kind}",
            action="append",
            default=[],
            metavar="NAME",
            help=f"only this {kind}'s {paper}; may be repeated",
        )
    group.add_argument(
        "--corridor",
        nargs=2,
        metavar=("FROM", "TO"),
        help="stations that the timeline must run between (default: the busiest corridor)",
    )
    group.add_argument(
        "--day",
        metavar="N|YYYY-MM-DD",
        help="whose papers to write (default: the day of now, or the first on which a train runs)",
    )
    group.add_argument(
        "--replaces",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="earlier papers to number and mark against (default: the PDFs being written over)",
    )
    add_planning(parser)


def run(arguments: argparse.Namespace) -> int:
    targets = _targets(arguments)
    document = options.load_scenario(arguments)
    scenario = document.scenario
    request = request_of(document, arguments)
    day = chosen_day(request, arguments.day)
    only = [
        on_day(scenario, Ref(kind, name), day, arguments.day is not None)
        for kind, known in (
            (Kind.TRAIN, {*scenario.train_named, *document.planned.train_named}),
            (Kind.STATION, scenario.station_named),
        )
        for name in _known(getattr(arguments, kind), Names(known), kind, f"--{kind}")
    ]
    railway = arguments.scenario.resolve().stem
    held = crews_hold(document, railway, targets, arguments.replaces)
    corridor = _corridor(scenario, arguments) if "timeline" in targets.values() else ()
    if obstacle := _start_qt():
        print(f"Railsched cannot draw the papers: {obstacle}", file=sys.stderr)
        return _NO_QT
    replay = _replay(document, request) if set(targets.values()) != {"map"} else None
    files = {
        path: _drawn(what, path, scenario, replay, corridor, arguments)
        if what in _PICTURES or replay is None
        else _pdf(what, path, replay, (day, only), held, arguments)
        for path, what in targets.items()
    }
    _warn_of_fonts(scenario, replay, day)
    if replay and arguments.day is None and not _SHEETS.keys().isdisjoint(targets.values()):
        note_other_days(replay.scenario, day)
    together = {path.name: data for path, data in files.items() if path.parent == arguments.out}
    if together:
        write_folder(arguments.out, together)
    for path, data in files.items():
        if path.parent != arguments.out:
            write_file(path, data)
        print(f"Wrote {path}")
    return 0


def _targets(arguments: argparse.Namespace) -> dict[Path, str]:
    """What goes in each file. Whatever is wrong with them is found before a long search."""
    targets: dict[Path, str] = {}
    faults = []
    for what in (*_SHEETS, *_PICTURES):
        forms = _PICTURE_FORMS if what in _PICTURES else ("pdf",)
        path: Path | None = getattr(arguments, what.replace("-", "_"))
        if path is None and arguments.out:
            path = arguments.out / f"{what}.{arguments.format if what in _PICTURES else 'pdf'}"
        if path is None:
            continue
        if path.suffix.lower()[1:] not in forms:
            remedy = f"End the name in {' or '.join(f'.{form}' for form in forms)}."
            faults.append(Fault(f"The {what} cannot be written in this form.", remedy, str(path)))
        elif path.resolve() in map(Path.resolve, targets):
            faults.append(Fault("This file is named twice.", "Rename one.", str(path)))
        elif path.parent != arguments.out and not path.parent.is_dir():
            remedy = "Create it, or choose another place."
            faults.append(Fault(f"There is no folder {path.parent}.", remedy, str(path)))
        targets[path] = what
    if not targets:
        remedy = (
            "Give --out FOLDER, or --manifests, --switch-lists, --timeline or --map and a file."
        )
        faults.append(Fault("Nothing was asked for.", remedy))
    if faults:
        raise InputError(faults)
    return targets


def _known(typed: list[str], names: Names, kind: Kind, flag: str) -> list[str]:
    faults = [
        Fault(
            f"There is no such {kind}.", names.did_you_mean(t) or "Check the name.", flag, value=t
        )
        for t in typed
        if names.match(t) is None
    ]
    if faults:
        raise InputError(faults)
    return [names.match(text) or text for text in typed]


def _corridor(scenario: Scenario, arguments: argparse.Namespace) -> Corridor:
    """Empty for the busiest, which only the plan can tell."""
    if arguments.corridor is None:
        if scenario.tracks:
            return ()
        raise InputError([Fault("There is no track to draw a timeline along.", "Lay some.")])
    ends = _known(arguments.corridor, Names(scenario.station_named), Kind.STATION, "--corridor")
    path = path_of(scenario, ends) or path_of(scenario, ends[::-1])
    if len(path) < 2 or not (corridor := corridor_for(scenario, path)):
        text = f"No track leads from {ends[0]} to {ends[1]}."
        raise InputError([Fault(text, "Name two stations that are joined.", "--corridor")])
    return corridor


def _start_qt() -> str | None:
    """What stands in the way, if anything. Windows and macOS have fonts only on their own."""
    try:
        from PySide6.QtCore import QLoggingCategory
        from PySide6.QtGui import QFontDatabase
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        return missing_library(error)
    if QApplication.instance() is None:
        if sys.platform not in ("win32", "darwin"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
            os.environ.pop("QT_QPA_PLATFORMTHEME", None)
        QApplication(["railsched"])
        # Qt would report a missing script once for every font; the warning says it once.
        QLoggingCategory.setFilterRules("qt.text.font.db=false")
    if not QFontDatabase.families():
        return "there is no font. Install one; on Debian, fonts-dejavu-core."
    return None


def _replay(document: Document, request: Request) -> Replay:
    plan = saved_or_new_plan(document, request)
    return plan_document(Control(never, lambda _: None), request, plan).replay


def _warn_of_fonts(scenario: Scenario, replay: Replay | None, day: int) -> None:
    from railsched_gui.views.papers.fonts import drawn_names, font_warning

    papers = sheets(replay.scenario, replay.plan, day).values() if replay else ()
    if warning := font_warning(chain(drawn_names(scenario), *(each.texts() for each in papers))):
        print(f"Warning: {warning}", file=sys.stderr)


def _drawn(
    what: str,
    path: Path,
    scenario: Scenario,
    replay: Replay | None,
    corridor: Corridor,
    arguments: argparse.Namespace,
) -> bytes:
    from railsched_gui.views.papers.pages import Imprint
    from railsched_gui.views.papers.pictures import map_picture, painted, timeline_picture
    from railsched_gui.views.papers.typesetting import Paper
    from railsched_gui.views.timeline.corridor_work import CorridorWork

    imprint, paper = Imprint(arguments.scenario.resolve().stem), Paper(arguments.paper)
    if what == "map" or replay is None:
        return painted(path, map_picture(scenario), imprint, paper)()
    corridor = corridor or CorridorWork(replay).busiest()
    return painted(path, timeline_picture(replay, corridor), imprint, paper)()


def _pdf(
    what: str,
    path: Path,
    replay: Replay,
    chosen: tuple[int, list[Ref]],
    held: CrewsHold,
    arguments: argparse.Namespace,
) -> bytes:
    from railsched_gui.views.papers.output import pdf_of
    from railsched_gui.views.papers.pages import Imprint
    from railsched_gui.views.papers.typesetting import Paper

    scenario, kind, day = replay.scenario, _SHEETS[what], chosen[0]
    only = [ref for ref in chosen[1] if ref.kind is kind]
    papers = list(
        filter(None, papers_of_day((scenario, replay.plan), day, held, [kind] * (not only), only))
    )
    if not papers:
        text = f"The plan has no {kind} on {day_title(scenario, day)}, so no {what}."
        raise InputError([Fault(text, "Add one, or choose another --day.", str(path))])
    printed = latest(
        (*held.printed, *(p.printed for p in papers if p.printed)), scenario.days_closed
    )
    log = PrintLog(arguments.scenario.resolve().stem, tuple(p for p in printed if p.kind is kind))
    return pdf_of(papers, Imprint(log.railway), Paper(arguments.paper), log)
