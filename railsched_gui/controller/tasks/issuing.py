"""Comparing the crews' papers with those of a newer plan."""

from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.document import Issued
from railsched_gui.model.papers.sheets import sheets


def changed_papers(_: Control, issued: Issued, newer: Issued) -> list[Ref]:
    """Includes the trains and stations that are new, and those that are gone."""
    old, new = sheets(*issued), sheets(*newer)
    return [ref for ref in new | old if new.get(ref) != old.get(ref)]
