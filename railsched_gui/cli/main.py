"""Dispatch to a subcommand, or open the window.

A subcommand is a module of this package with `configure(parser)` and `run(arguments) -> int`.
It is imported only when chosen, so that none pays for another's libraries.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module

from railsched_gui import __version__
from railsched_gui.files.base.inputs import recording_inputs
from railsched_gui.model.faults import InputError

BAD_INPUT = 2
INTERRUPTED = 130

COMMANDS = {
    "solve": "plan a scenario and export the assignments",
    "check": "list a scenario's problems, and its conflicts on single track",
    "convert": "convert between folder, .railsched and .xlsx, or from a GTFS feed",
    "roll": "close day 1 at midnight, and write the next day",
    "papers": "write manifests, switch lists, the timeline or the map",
    "fleet": "find how many trains the jobs need",
    "yard": "schedule yard tasks on identical crews",
    "allocate": "share a pool of crews among sites",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _dispatch(words)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes again on exit, which would fail the same way.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        from railsched_gui.files.base.error_log import log_error

        print(log_error(error), file=sys.stderr)
        return 1


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        parser = argparse.ArgumentParser(
            prog=f"railsched {name}",
            description=f"{COMMANDS[name][0].upper()}{COMMANDS[name][1:]}.",
        )
    else:
        name, parser = "window", _top_parser()
    command = import_module(f"railsched_gui.cli.{name}")
    command.configure(parser)
    # The window lives long, and keeps its own list for each document.
    with nullcontext() if name == "window" else recording_inputs():
        status: int = command.run(parser.parse_args(words))
    return status


def _top_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:<10}{purpose}" for name, purpose in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="railsched",
        usage="railsched [SCENARIO]\n       railsched COMMAND ...",
        description="Decide which freight car rides which train. With no command, open the window.",
        epilog=f"commands:\n{listing}\n\n`railsched COMMAND --help` describes each.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"railsched {__version__}")
    return parser
