"""`railsched allocate`: share a pool of crews among sites, or along a network."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from railsched_gui.cli.common import options, work_options
from railsched_gui.cli.common.work_options import refuse
from railsched_gui.files.tables.writer import write_table
from railsched_gui.files.work import read_places
from railsched_gui.model.faults import Fault
from railsched_gui.model.work.allocation import Aim, Allocation, Crews
from railsched_gui.model.work.allocation.wording import proof_of, worst_text
from railsched_gui.model.work.schema import ARCS, SITES, allocation_table, shares
from railsched_gui.model.work.validation import check_crews, crews_faults


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "aim",
        choices=[aim.value for aim in Aim],
        help="least worst risk or penalty among sites, or least worst risk on a network's arcs",
    )
    parser.add_argument(
        "source_file",
        type=Path,
        metavar="TABLE",
        help="a table of sites or of arcs, or a .railsched file",
    )
    parser.add_argument("--periods", type=options.WHOLE, metavar="H", help="the horizon, for sites")
    for role, verb in (("source", "enters"), ("sink", "leaves")):
        hint = f"for a network (default: the one node that no arc {verb})"
        parser.add_argument(f"--{role}", metavar="NODE", help=hint)
    work_options.add_work_options(parser, "allocation")


def run(arguments: argparse.Namespace) -> int:
    crews = _crews(arguments)
    from railsched_gui.engines.allocation.solve import allocate

    allocation = allocate(crews)
    if arguments.out:
        rows = shares(crews, allocation)
        write_table(arguments.out, allocation_table(crews), rows, arguments.separator)
    best, network = allocation.best, crews.aim is Aim.NETWORK
    name, period = allocation.rows[best.worst[0]], best.worst[1]
    sent = zip(allocation.rows, best.crews, strict=True)
    figures: dict[str, object] = {
        "aim": crews.aim,
        "value": best.value,
        "method": "ceilings",
        "worst": {"arc": name} if network else {"site": name, "period": period},
        "crews": {row: own[0] if network else own for row, own in sent},
    }
    work_options.print_result(arguments, _lines(crews, allocation), figures, proof_of(allocation))
    return 0


def _lines(crews: Crews, allocation: Allocation) -> Iterator[str]:
    yield "{} {}.".format(*worst_text(crews, allocation.best))
    width = max(map(len, allocation.rows))
    digits = len(str(max(map(max, allocation.best.crews))))
    for name, own in zip(allocation.rows, allocation.best.crews, strict=True):
        yield f"  {name:<{width}}  {' '.join(f'{sent:>{digits}}' for sent in own)}"


def _crews(arguments: argparse.Namespace) -> Crews:
    aim = Aim(arguments.aim)
    network = aim is Aim.NETWORK
    document = work_options.saved_document(arguments, ARCS if network else SITES)
    pool = work_options.pool_given(arguments)
    crews = (document.crews if document else Crews())._replace(aim=aim)
    unused = ("periods",) if network else ("source", "sink")
    refuse(
        Fault(f"--{flag} does not apply to {crews.aim}.", "Leave it out.")
        for flag in unused
        if getattr(arguments, flag) is not None
    )
    if network and pool and (len(pool) > 1 or pool[0].at):
        refuse([Fault("A network has no periods.", "Give one number, as in --crews 12.")])
    if not network and not document and arguments.periods is None:
        refuse([Fault("The horizon is missing.", "Give it, as in --periods 12.")])
    crews = crews._replace(
        pool=pool or crews.pool,
        sent=pool[0].crews if pool else crews.sent,
        horizon=crews.horizon if arguments.periods is None else arguments.periods,
        source=arguments.source or crews.source,
        sink=arguments.sink or crews.sink,
    )
    if not document:
        refuse(crews_faults(crews))
        reading = options.reading_options(arguments)
        crews = read_places(arguments.source_file, crews, reading, options.print_note)
    refuse(crews_faults(crews))
    crews, flaws = check_crews(crews)
    refuse((), arguments.source_file, flaws)
    if not crews.rows:
        text = f"There are no {'arcs' if network else 'sites'}."
        refuse([Fault(text, "Add a row for each.", str(arguments.source_file))])
    return crews
