"""Requests for trains that cannot be met."""

from railsched_gui.model.base import limits
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.fleet.wording import size_text


def too_many_calls(question: FleetQuestion, most: int) -> InputError:
    text = f"The trains would have more than {most:,} calls in all."
    return InputError([Fault(text, "Use longer trains, or fewer.", value=size_text(question))])


def too_slow(question: FleetQuestion) -> InputError:
    text = f"The trains would still be running after {limits.MAX_DAYS:,} days."
    return InputError([Fault(text, "Use a higher speed.", value=f"{question.speed:g}")])


def no_cars(trains: int) -> InputError:
    text = "There is no car that a new train could carry, so there is nothing to time trains for."
    remedy = "Add jobs that have a route, or use longer trains."
    return InputError([Fault(text, remedy, value=str(trains))])
