"""Edits of the yard's and the crews' settings."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.document import Document
from railsched_gui.model.faults import EditRefused, Fault
from railsched_gui.model.work.validation import crews_faults, yard_faults
from railsched_gui.model.work.yard import YardMethod, methods_for


def set_yard(document: Document, **fields: Any) -> Document:
    """A method that does not serve the new objective gives way to auto."""
    yard = document.yard._replace(**fields)
    if yard.method not in methods_for(yard.objective):
        yard = yard._replace(method=YardMethod.AUTO)
    _refuse_new(yard_faults(yard._replace(tasks=())), yard_faults(document.yard))
    return replace(document, yard=yard)


def set_crews(document: Document, **fields: Any) -> Document:
    crews = document.crews._replace(**fields)
    if "aim" not in fields:
        _refuse_new(crews_faults(crews), crews_faults(document.crews))
    return replace(document, crews=crews)


def typed(text: str, parse: Callable[[str], Any]) -> Any:
    try:
        return parse(text)
    except BadText as bad:
        raise EditRefused(f'"{text[:60]}": {bad.text} {bad.remedy}') from None


def _refuse_new(faults: list[Fault], before: list[Fault]) -> None:
    if fault := next((fault for fault in faults if fault not in before), None):
        raise EditRefused(f"{fault.text} {fault.remedy}")
