"""`railsched samples [FOLDER]`: list the samples, or copy them there."""

import argparse
from pathlib import Path

from railsched_gui.files.samples import copy_samples, sample_summaries
from railsched_gui.model.base.wording import count


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, metavar="FOLDER", help="copy each to a folder in here"
    )


def run(arguments: argparse.Namespace) -> int:
    summaries = sample_summaries()
    if arguments.folder is None:
        width = max(map(len, summaries)) + 2
        for name, summary in summaries.items():
            print(f"{name:<{width}}{summary}")
        print("\nTheir trains, freight and work are made up.")
        print("`railsched samples FOLDER` copies them there.")
    else:
        copy_samples(arguments.folder)
        print(f"Copied {count(len(summaries), 'sample')} to {arguments.folder}.")
    return 0
