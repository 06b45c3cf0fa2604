"""Time the whole `railsched solve` process, reading and export included. Needs Linux or macOS.

    python -m tests.benchmarks.planning [FOLDER ...] [--objective O ...] [--time-limit SECONDS]
        [--checker "COMMAND {scenario} {plan} {transfers}"]
        [--peer "COMMAND {scenario} {objective} {transfers}"]

Without folders it builds its own scenarios. The checker and the peer are timed in the same run,
and must print the figures as JSON under the keys of `solve --json`; the peer adds "proven".
"""

import argparse
import json
import os
import pty
import shlex
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

# Shape, its sizes, the objectives and the time limit.
SUITE = (
    ("network", (30, 80, 400), ["on-time", "delivered", "transit", "lateness"], 15),
    ("network", (60, 300, 3000), ["on-time"], 60),
    ("network", (200, 1500, 20_000), ["on-time"], 120),
    ("line", (200, 500, 10_000), ["transit", "lateness"], 10),
    ("line", (200, 500, 100_000), ["transit", "lateness"], 10),
)
FIGURES = ("on_time", "delivered", "transit_min", "max_lateness_min")


class Run(NamedTuple):
    result: dict
    seconds: float
    cpu_seconds: float
    first_news: float
    megabytes: float


def run(command):
    """Standard error is a terminal, where `solve` writes as soon as it has a plan to show."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 200))
    with TemporaryFile() as output:
        began, first_news, said = time.monotonic(), None, b""
        process = subprocess.Popen(command, stdout=output, stderr=terminal)
        os.close(terminal)
        with suppress(OSError):
            while news := os.read(screen, 4096):
                said = news
                first_news = first_news or time.monotonic() - began
        os.close(screen)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read()
    if process.returncode:
        sys.exit(f"{shlex.join(command)} failed: {(printed + said).decode(errors='replace')}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Run(json.loads(printed), seconds, cpu_seconds, first_news or seconds, megabytes)


def gaps(result):
    result = result | result.get("weighted", {})
    return ", ".join(
        f"{name} {result[name]} (bound {bound}, "
        f"gap {abs(bound - result[name]) / (abs(bound) or 1):.2%})"
        for name, bound in result["bounds"].items()
        if result[name] is not None
    )


def measure(folder, objective, seconds, arguments, scratch):
    plan = scratch / "assignments.csv"
    words = {"scenario": folder, "plan": plan, "objective": objective}
    words["transfers"] = arguments.transfers
    flags = f"--objective {objective} --transfers {arguments.transfers} --time-limit {seconds}"
    solve = [sys.executable, "-m", "railsched_gui", "solve", str(folder), *flags.split()]
    ours = run([*solve, "--out", str(plan), "--json"])
    print(f"{folder.name}, {objective}: {'proven' if ours.result['optimal'] else 'not proven'}")
    print(f"  {gaps(ours.result)}; {ours.result['car_transfers']} car transfers")
    print(
        f"  {ours.seconds:.2f} s ({ours.cpu_seconds:.2f} s CPU), first plan after "
        f"{ours.first_news:.2f} s, {ours.megabytes:.0f} MB in the largest process"
    )
    for role, command in (("checker", arguments.checker), ("peer", arguments.peer)):
        if command:
            other = run([word.format(**words) for word in shlex.split(command)])
            print(f"  {role}: {compared(ours, other)}", flush=True)


def compared(ours, other):
    shared = [name for name in FIGURES if name in other.result]
    same = shared and all(other.result[name] == ours.result[name] for name in shared)
    proof = {True: ", proven", False: ", not proven", None: ""}[other.result.get("proven")]
    return (
        f"{'same figures' if same else f'other figures {other.result}'}{proof}, "
        f"{other.seconds:.2f} s ({other.cpu_seconds:.2f} s CPU), "
        f"{other.seconds / ours.seconds:.2f} times as long as planning"
    )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--objective", nargs="+")
    parser.add_argument("--transfers", default="any")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--checker")
    parser.add_argument("--peer")
    arguments = parser.parse_args()
    with TemporaryDirectory() as name:
        scratch = Path(name)
        cases = [(folder, ["on-time"], 10) for folder in arguments.folders]
        for shape, sizes, objectives, seconds in () if cases else SUITE:
            folder = scratch / f"{shape}-{sizes[-1]}-jobs"
            # In a process of its own: a child's peak memory counts its parent's at the fork.
            flags = "--stations {} --trains {} --jobs {}".format(*sizes).split()
            maker = [sys.executable, "-m", "tests.benchmarks.generate", shape, str(folder)]
            subprocess.run([*maker, *flags], check=True)
            cases.append((folder, objectives, seconds))
        for folder, objectives, seconds in cases:
            for objective in arguments.objective or objectives:
                measure(folder, objective, arguments.time_limit or seconds, arguments, scratch)


if __name__ == "__main__":
    main()
