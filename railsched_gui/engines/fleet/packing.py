"""Trains needed over one track, where some cars stay together: bin packing.

First fit decreasing (Johnson 1973) gives trains enough, in O(blocks * trains), and counting the
blocks of each length or more a number that is needed. Without blocks the two agree.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from railsched_gui.engines.fleet.demand import Arc, Demand, Shipment


class Traffic:
    """The cars that cross one track in one direction."""

    def __init__(self, room: int, shipments: Iterable[Shipment]) -> None:
        self.room = room
        self.cars = 0
        self.blocks: list[int] = []
        for shipment in shipments:
            self.cars += shipment.cars
            if shipment.together:
                self.blocks.append(shipment.cars)

    def enough(self) -> int:
        """Trains that certainly carry it all: loose cars fill the gaps between the blocks."""
        return max(-(-self.cars // self.room), len(set(first_fit(self.blocks, self.room))))

    def needed(self) -> int:
        """Trains that no packing can do without."""
        least, longer = -(-self.cars // self.room), 0
        for length, blocks in sorted(Counter(self.blocks).items(), reverse=True):
            longer += blocks
            least = max(least, -(-longer // (self.room // length)))
        return least


def first_fit(blocks: Sequence[int], room: int) -> list[int]:
    """The train each block goes on: the longest first, each on the first train with room."""
    free: list[int] = []
    chosen = [0] * len(blocks)
    train, previous = 0, None
    for block in sorted(range(len(blocks)), key=lambda block: -blocks[block]):
        length = blocks[block]
        if length != previous:
            train, previous = 0, length
        while train < len(free) and free[train] < length:
            train += 1
        if train == len(free):
            free.append(room)
        free[train] -= length
        chosen[block] = train
    return chosen


def traffic_by_track(demand: Demand, capacity: int) -> dict[Arc, Traffic]:
    crossing: dict[Arc, list[Shipment]] = defaultdict(list)
    for shipment in demand.shipments:
        for arc in shipment.arcs:
            crossing[arc].append(shipment)
    return {arc: Traffic(demand.room(arc, capacity), found) for arc, found in crossing.items()}
