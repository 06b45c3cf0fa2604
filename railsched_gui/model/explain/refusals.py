"""Why an override cannot be honoured."""

from enum import Enum
from typing import NamedTuple

from railsched_gui.model.base.wording import count, listing, nouns_once
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.scenario import Scenario


class Objection(Enum):
    """Each is a sentence that names fields of `Refusal`."""

    NOT_PLANNED = "Job {job} is not being planned. See Problems."
    WITHDRAWN = "Job {job} is withdrawn. Restore it in the Changes tab first."
    ARRIVED = "Job {job} has reached {goal}, or is on the last leg there."
    CANCELLED = "{cannot}: it is cancelled."
    NO_SUCH_TRAIN = "{cannot}: it is not planned."
    GONE = "{cannot}: it left {station}, its last pick-up, before now."
    NOT_AMONG_FIRST = "{cannot}: only the first {trains} are planned."
    STRANDED = "{cannot}: its cars are stranded where they may not change trains."
    NO_ROOM = "{cannot}: that way has no room for {cars}."
    NO_ROOM_TOGETHER = "{cannot}: that way has no room for {cars} together."
    TOO_LONG = "{cannot}: it is too long for train {train} from {station}."
    TOO_HEAVY = "{cannot}: it is too heavy for train {train} from {station}."
    TRACK_TOO_WEAK = "{cannot}: the track that train {train} takes from {station} does not bear it."
    REFUSED = "{cannot}: train {train} does not take such cars."
    SIDING = "{cannot}: the siding at {station} has no room for it to wait."
    CUT_OFF = "{cannot}: it misses the {number:,} min cut-off for the {time} from {station}."
    KEPT_OFF = "{cannot}: it would need a train that it is kept off."
    TRANSFER = (
        "{cannot}: it would need a change of train that the Transfers setting does not allow."
    )
    LEFT = "{cannot}: the train left {station} at {time}, before now."
    NOT_READY = "{cannot}: the train leaves {station} at {time}, before the cars are ready there."
    WRONG_WAY = "{cannot}: from {station} the train neither reaches {goal} nor connects for it."
    NO_PICK_UP = (
        "{cannot}: the train does not pick up at {station}, and no way to {goal} includes it."
    )
    TOO_LITTLE_ROOM = "{cannot}: that way has room for only {number:,} of its {wanted:,} cars."
    OTHER_PINS = "{cannot}: the room is taken by your pins for {jobs}."


class Refusal(NamedTuple):
    """The facts that its objection speaks of. `number` counts cars, trains or minutes."""

    objection: Objection
    station: str = ""
    time: int = 0
    number: int = 0
    wanted: int = 0
    jobs: tuple[str, ...] = ()
    train: str = ""

    def text(self, scenario: Scenario, override: Override) -> str:
        job = scenario.job_named.get(override.job)
        verb = "pinned to" if override.kind is OverrideKind.PIN else "kept off"
        words = self._asdict() | {
            "job": override.job,
            "goal": job and job.destination,
            "cannot": f"Job {override.job} cannot be {verb} train {override.train}",
            "time": scenario.clock.show(self.time),
            "cars": count(self.number, "car"),
            "trains": count(self.number, "train"),
            "jobs": listing(self.jobs),
        }
        return nouns_once(self.objection.value.format_map(words))
