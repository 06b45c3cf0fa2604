"""Plan scenarios whose optima are known, and say which were missed or left unproven.

    python -m tests.benchmarks.optima FOLDER ... [--time-limit SECONDS]
        [--checker "COMMAND {scenario} {plan} {transfers}"]

Each folder holds `optima.json`, such as {"on-time any": {"on_time": 57, "delivered": 76}}: by
objective and transfers setting, the figures counted by importance. The checker is given each
export, and must print its figures as JSON under the keys of `solve --json`.
"""

import argparse
import json
import shlex
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from railsched_gui.cli.common.plan_report import figures_json
from railsched_gui.engines.solve import solve
from railsched_gui.files.assignments import write_assignments
from railsched_gui.files.documents import load_document
from railsched_gui.model.settings import Objective, Settings, Transfers


def flat(figures):
    weighted = {f"weighted {name}": value for name, value in figures["weighted"].items()}
    return {name: value for name, value in figures.items() if name != "weighted"} | weighted


def faults(plan, optimum, checker, words):
    figures = figures_json(plan.figures)
    counted = figures | figures["weighted"]
    for name, best in optimum.items():
        if counted[name] != best:
            yield f"{name} is {counted[name]}, not {best}"
    if not plan.proof.optimal:
        yield "not proven"
    if checker:
        write_assignments(plan.parts, words["plan"])
        command = [word.format(**words) for word in shlex.split(checker)]
        checked = subprocess.run(command, capture_output=True, text=True, check=False)
        if (
            checked.returncode
            or not flat(json.loads(checked.stdout)).items() <= flat(figures).items()
        ):
            yield f"the checker says {checked.stdout}{checked.stderr}"


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--checker")
    arguments, missed = parser.parse_args(), 0
    with TemporaryDirectory() as scratch:
        for folder in arguments.folders:
            scenario, seconds = load_document(folder).scenario, {}
            for case, optimum in json.loads((folder / "optima.json").read_text()).items():
                objective, transfers = case.split()
                settings = Settings(
                    Objective(objective), Transfers(transfers), time_limit=arguments.time_limit
                )
                began = time.monotonic()
                plan = solve(scenario, settings)
                seconds[case] = time.monotonic() - began
                words = {
                    "scenario": folder,
                    "transfers": transfers,
                    "plan": Path(scratch, "plan.csv"),
                }
                if found := list(faults(plan, optimum, arguments.checker, words)):
                    missed += 1
                    print(f"{folder.name}, {case}: {'; '.join(found)}")
            slowest = max(seconds, key=seconds.get)
            print(
                f"{folder.name}: {len(seconds)} cases in {sum(seconds.values()):.1f} s; "
                f"the slowest, {slowest}, in {seconds[slowest]:.2f} s",
                flush=True,
            )
    print(f"{missed} cases missed")
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
