"""Dispatch to a subcommand, or open the window.

A subcommand is a module of this package with `configure(parser)` and `run(arguments) -> int`.
It is imported only when chosen, so that none pays for another's libraries.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from importlib import import_module
from pathlib import Path

from railsched_gui import __version__
from railsched_gui.cli.common.streams import discard_output, is_closed_pipe, prepare_streams
from railsched_gui.files.base.inputs import recording_inputs
from railsched_gui.model.faults import InputError

BAD_INPUT = 2
INTERRUPTED = 130

COMMANDS = {
    "solve": "plan a scenario and export the assignments",
    "check": "list a scenario's problems, and its conflicts on single track",
    "convert": "convert between folder, .railsched and .xlsx, or from a GTFS feed",
    "improve": "retime trains and add extras, so that the cars fare better",
    "roll": "close day 1 at midnight, and write the next day",
    "papers": "write manifests, switch lists, the timeline or the map",
    "fleet": "find how many trains the jobs need",
    "yard": "schedule yard tasks on identical crews",
    "allocate": "share a pool of crews among sites",
    "samples": "list the samples, or copy them to a folder",
    "desktop": "add Railsched to a Linux desktop's menu and file types",
}


def main(argv: Sequence[str] | None = None) -> int:
    return _guarded(partial(_dispatch, list(sys.argv[1:] if argv is None else argv)))


def window_main() -> int:
    """The program without a console, where only the window can say that a file is missing."""
    from railsched_gui.cli.window import launch

    return _guarded(partial(launch, Path(sys.argv[1]) if sys.argv[1:] else None))


def _guarded(command: Callable[[], int]) -> int:
    prepare_streams()
    try:
        status = command()
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if is_closed_pipe(error):
            discard_output()
        else:
            from railsched_gui.files.base.error_log import log_error

            print(log_error(error), file=sys.stderr)
        return 1
    return status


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
