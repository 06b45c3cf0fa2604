"""The colour of a risk or a penalty, the same in every round so that rounds can be compared."""

from PySide6.QtGui import QColor

from railsched_gui.controller.tasks.work import Shared
from railsched_gui.views.kit.theme import colours

_DEEPEST = 0.85
_AT_THE_BEST = 0.55


def heat(shared: Shared, level: float | None) -> QColor:
    """Deepens quickly up to the best worst value, and slowly from there to the first round's."""
    best, first = shared.allocation.best.value, shared.allocation.rounds[0].sharing.value
    level = level or 0.0
    if level <= best:
        depth = _AT_THE_BEST * level / (best or 1)
    else:
        depth = _AT_THE_BEST + (_DEEPEST - _AT_THE_BEST) * (level - best) / (first - best)
    colour = QColor(colours().loads[3])
    colour.setAlphaF(depth if QColor(colours().surface).lightness() > 128 else depth * 0.7)
    return colour
