"""Hard days, planned by today's code and by release 1.0.0 in turn. Needs the git history.

    python -m tests.benchmarks.against_release [--only DAY ...] [--seeds N ...]
        [--maker "COMMAND {shape} {folder} --stations {0} --trains {1} --jobs {2} --load {3}"]

The maker is also given `--seed`. Each figure is followed by its distance from its own bound.
"""

import argparse
import shlex
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.planning import gaps, run

RELEASE = "7075fec"
ROOT = Path(__file__).parents[2]
# Shape, sizes, objective, and the seconds for today's code and for the release.
DAYS = {
    "large": ("network", (200, 1500, 20_000, 0.4), "on-time", 10, 40),
    "overloaded": ("network", (60, 300, 3000, 0.8), "on-time", 10, 40),
    "transit": ("network", (40, 140, 1000, 0.9), "transit", 30, 30),
    "lateness": ("network", (40, 140, 1000, 0.9), "lateness", 30, 30),
    "line": ("line", (200, 500, 100_000, 0.9), "on-time", 60, 60),
    "ordinary": ("network", (60, 300, 3000, 0.4), "on-time", 30, 30),
    "small": ("network", (30, 80, 400, 0.4), "on-time", 10, 10),
}
OWN_MAKER = (
    f"{shlex.quote(sys.executable)} -m tests.benchmarks.generate {{shape}} {{folder}} "
    "--stations {0} --trains {1} --jobs {2} --load {3}"
)


def planned(root, folder, objective, seconds):
    start = f"import runpy, sys; sys.path.insert(0, {str(root)!r}); "
    start += "runpy.run_module('railsched_gui', run_name='__main__')"
    flags = f"--objective {objective} --time-limit {seconds} --json".split()
    return run([sys.executable, "-P", "-c", start, "solve", str(folder), *flags])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", nargs="+", choices=DAYS, default=list(DAYS))
    parser.add_argument("--seeds", nargs="+", default=["1", "2", "3"])
    parser.add_argument("--maker", default=OWN_MAKER)
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        release = Path(scratch, "release")
        release.mkdir()
        tree = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", release], input=tree, check=True)
        for day, seed in ((day, seed) for day in arguments.only for seed in arguments.seeds):
            shape, sizes, objective, *limits = DAYS[day]
            folder = Path(scratch, f"{day}-{seed}")
            words = (
                x.format(*sizes, shape=shape, folder=folder) for x in shlex.split(arguments.maker)
            )
            subprocess.run([*words, "--seed", seed], check=True, capture_output=True)
            ours, theirs = (
                planned(x, folder, objective, n)
                for x, n in zip((ROOT, release), limits, strict=True)
            )
            print(f"{day}, seed {seed}: {ours.seconds / theirs.seconds:.2f} times as long")
            for name, each in (("today", ours), ("1.0.0", theirs)):
                cost = f"{each.seconds:.1f} s, {each.megabytes:.0f} MB"
                print(f"  {name}: {gaps(each.result)}; {cost}", flush=True)


if __name__ == "__main__":
    main()
