"""Local search over who waits: a train that waits is given its way, and the others make room.

A heuristic. Every timetable that it keeps is free of conflicts and of needless waits, and scores no
lower than the one before; among equals the least waiting counts. Its choices are seeded.
"""

from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.single_track.harm import OnSameTrains, Rerouted
from railsched_gui.engines.single_track.meets import Meets

_TRIES_PER_TRAIN = 25
"""After so many without a gain, for each train that waits, the search ends."""
_MOST_DISPLACED = 4


def improve(meets: Meets, harm: OnSameTrains | Rerouted, budget: Budget, random: Random) -> None:
    best, idle, refused = (*harm.score, -_waiting(meets)), 0, set[object]()
    while not budget.spent():
        waiting = [name for name, path in meets.paths.items() if path.waits_for]
        if idle >= _TRIES_PER_TRAIN * len(waiting):
            return
        idle += 1
        if _give_its_way(meets, random.choice(waiting), random):
            meets.shorten_waits()
            paths = meets.paths
            moved = sorted(n for n, was in meets.changed.items() if was.delays != paths[n].delays)
            if moved and (change := tuple((n, paths[n].delays) for n in moved)) not in refused:
                score = (*harm.tried(paths, moved), -_waiting(meets))
                if score >= best:
                    idle *= score == best
                    best, refused = score, set()
                    harm.keep()
                    meets.keep()
                    continue
                refused.add(change)
        meets.undo()


def _waiting(meets: Meets) -> int:
    return sum(path.delays[-1] for path in meets.paths.values())


def _give_its_way(meets: Meets, name: str, random: Random) -> bool:
    near = set(meets.paths[name].waits_for)
    if random.random() < 0.5:
        near |= {other for each in near for other in meets.paths[each].waits_for}
        near |= {other for other, path in meets.paths.items() if name in path.waits_for}
    others = sorted(other for other in near - {name} if not meets.trains[other].fixed)
    displaced = random.sample(others, min(len(others), random.randint(1, _MOST_DISPLACED)))
    if random.random() < 0.5:
        return meets.one_after_another([name, *displaced]) is None
    meets.lift(displaced)
    if meets.one_after_another([name]):
        return False
    meets.reset(displaced)
    return meets.first_come_first_served(displaced, favoured=name)
