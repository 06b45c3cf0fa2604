"""A time that is typed as people say it."""

from PySide6.QtWidgets import QLineEdit

from railsched_gui.controller.core.controller import Controller
from railsched_gui.model.base.times import DAY, Clock
from railsched_gui.model.base.typed_text import BadText, TypedTime, parse_time
from railsched_gui.model.operations.day_in_hand import day_in_hand
from railsched_gui.views.kit.form import BadField


def likely_now(controller: Controller) -> int:
    """The playhead, but not before now, nor before the first day on which a train runs."""
    now = controller.session.document.operations.now
    return max(
        now or 0, day_in_hand(controller.session.running, now) * DAY, int(controller.playback.time)
    )


class TimeField(QLineEdit):
    def __init__(self, clock: Clock, minutes: int | None) -> None:
        super().__init__("" if minutes is None else clock.show(minutes))
        self._clock, self._midnight = clock, (minutes or 0) // DAY * DAY

    def minutes(self) -> int:
        """A bare time of day falls on the day that the field first showed."""
        typed = self._typed()
        return typed.minutes + (0 if typed.day_named else self._midnight)

    def minutes_after(self, previous: int) -> int:
        return self._typed().after(previous)

    def _typed(self) -> TypedTime:
        try:
            return parse_time(self.text(), self._clock.start_date)
        except BadText as error:
            raise BadField(self, str(error)) from None
