"""A plan as `railsched solve` prints it."""

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Figures, Plan
from railsched_gui.model.plan.criteria import Criterion, criteria_of
from railsched_gui.model.settings import (
    METHOD_LABELS,
    OBJECTIVE_LABELS,
    TRANSFERS_LABELS,
    Objective,
    Settings,
)

_MOST_LISTED = 15


def figures_json(figures: Figures) -> dict[str, object]:
    return {**figures._asdict(), "weighted": figures.by_importance._asdict()}


def as_json(plan: Plan, warnings: list[str]) -> dict[str, object]:
    return {
        **figures_json(plan.figures),
        "method": plan.method.value,
        "optimal": plan.proof.optimal,
        "bounds": {key: value for key, value in plan.bounds._asdict().items() if value is not None},
        "proof": plan.proof.summary,
        "proof_details": plan.proof.details,
        "warnings": warnings,
    }


def figures_text(figures: Figures, objective: Objective) -> str:
    """The objective's own figures, briefly."""
    text = ", ".join(_figure_text(figures, criterion) for criterion in criteria_of(objective))
    return f"{text} (by importance)" if figures.weighted else text


def _figure_text(figures: Figures, criterion: Criterion) -> str:
    if criterion.worst:
        return f"worst {_lateness(figures)}"
    value = figures.of(criterion) or 0
    return f"{f'{value:,}' if criterion.counts_cars else duration(value)} {criterion.words}"


def _lateness(figures: Figures) -> str:
    worst = figures.max_lateness_min
    if worst is None:
        return "none"
    return f"{duration(worst)} {'late' if worst > 0 else 'early'}" if worst else "just in time"


def summary(plan: Plan, settings: Settings) -> str:
    figures = plan.figures
    if not figures.cars:
        return "There is nothing to plan. Add jobs first."
    rows = {
        "Aim": OBJECTIVE_LABELS[settings.objective],
        "Transfers": TRANSFERS_LABELS[settings.transfers],
        **({"Trains": f"The first {settings.first:,}"} if settings.first else {}),
        "Method": METHOD_LABELS[plan.method],
        "Delivered": f"{figures.delivered:,} of {count(figures.cars, 'car')}",
        "On time": f"{figures.on_time:,}",
        "Worst lateness": _lateness(figures),
        "Total lateness": duration(figures.late_min),
        "Total transit": duration(figures.transit_min),
        "Car transfers": f"{figures.car_transfers:,}",
    }
    if figures.weighted:
        sums = (each for each in criteria_of(settings.objective) if not each.worst)
        rows["By importance"] = ", ".join(_figure_text(figures, each) for each in sums)
    lines = [f"{label:<16}{value}" for label, value in rows.items()]
    lines += ["", f"{plan.proof.summary.rstrip('.')}."]
    troubled = [(part, part.reason.text) for part in plan.parts if part.reason]
    if troubled:
        lines.append("")
        troubled.sort(key=lambda entry: entry[0].delivered)
        for part, reason in troubled[:_MOST_LISTED]:
            lines.append(f"{part.job}: {count(part.cars, 'car')} {part.status}. {reason}")
        if rest := sum(part.cars for part, _ in troubled[_MOST_LISTED:]):
            lines.append(f"... and {count(rest, 'more car')}; --out lists every one.")
    return "\n".join(lines)
