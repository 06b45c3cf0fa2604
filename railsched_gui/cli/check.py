"""`railsched check`: what is wrong with a scenario, and its conflicts on single track."""

import argparse
import json

from railsched_gui.cli.common import options
from railsched_gui.model.base.times import file_time
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import Fault
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario.warnings import freight_warnings
from railsched_gui.model.single_track.conflicts import Conflict, find_conflicts
from railsched_gui.model.single_track.sections import has_single_track
from railsched_gui.model.single_track.wording import CAUTION, conflict_text


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_scenario(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    notes: list[Fault] = []
    document = options.load_scenario(arguments, notes.append)
    scenario, operations = document.scenario, document.operations
    problems = [
        *map(str, notes),
        *(f"{flaw.text} {flaw.remedy}" for flaw in freight_warnings(scenario)),
    ]
    conflicts = find_conflicts(running_scenario(scenario, operations), operations.now)
    texts = [conflict_text(conflict, scenario.clock) for conflict in conflicts]
    if arguments.json:
        listed = list(map(_as_json, conflicts, texts))
        print(json.dumps({"problems": problems, "conflicts": listed}))
        return 0
    total = count(len(problems), "warning")
    if has_single_track(scenario):
        total += f", {count(len(conflicts), 'conflict')}.\n{CAUTION}"
    else:
        total += ". No track is marked as single, so there are no conflicts to look for."
    lines = [*(f"Warning: {text}" for text in problems), *(f"Conflict: {text}" for text in texts)]
    print("\n".join([*lines, total]))
    return 0


def _as_json(conflict: Conflict, text: str) -> dict[str, object]:
    return {
        "trains": conflict.trains,
        "from": conflict.stations[0],
        "to": conflict.stations[-1],
        "kind": "head-on" if conflict.head_on else "overtaking",
        "start": file_time(conflict.minutes[0]),
        "end": file_time(conflict.minutes[1]),
        "text": text,
    }
