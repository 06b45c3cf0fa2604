"""Some of a table's rows, as a figure in the result strip asks for them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from railsched_gui.model.base.refs import Kind


class Subset(NamedTuple):
    """`keeps` says for each record whether it belongs. It is asked again after every plan."""

    kind: Kind
    title: str = ""
    keeps: Callable[[Sequence[Any]], Sequence[bool]] | None = None
