"""Steps of the primal-dual method: the arithmetic of `linear.first_order`, in the same order."""

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints


def take_steps(
    cars: Floats,
    duals: Floats,
    new_cars: Floats,
    new_duals: Floats,
    first_cars: Floats,
    first_duals: Floats,
    car_step: Floats,
    dual_step: Floats,
    limits: Floats,
    highest: Floats,
    adds: Floats,
    shares: Floats,
    demand: Ints,
    starts: Ints,
    first: Ints,
    stop: Ints,
    slots: int,
    begin: int,
    end: int,
) -> None:
    """`adds` has one criterion after another, and `shares` one measure after another."""
    columns = len(cars)
    measures, floors = len(shares) // columns, len(adds) // columns - 1
    demand_row, floor_row = measures * slots, len(duals) - floors
    sums, usage = np.zeros((slots + 1, measures)), np.empty(len(duals))
    boarding, alighting = np.empty((slots + 1, measures)), np.empty((slots + 1, measures))
    # Unsigned, so that no index needs a test for counting from the end.
    since, until = np.empty(len(first), np.uint32), np.empty(len(first), np.uint32)
    for span in range(len(first)):
        since[span], until[span] = first[span], stop[span]
    for step in range(begin, end):
        pull = 1 / (step + 2)
        for measure in range(measures):
            total = 0.0
            for slot in range(slots):
                total += duals[measure * slots + slot]
                sums[slot + 1, measure] = total
                boarding[slot, measure] = alighting[slot, measure] = 0.0
        for row in range(demand_row, len(duals)):
            usage[row] = 0.0
        for column in range(columns):
            low, high = np.uint64(starts[column]), np.uint64(starts[column + 1])
            profit = adds[floors * columns + column] - duals[demand_row + demand[column]]
            for floor in range(floors):
                profit += duals[floor_row + floor] * adds[floor * columns + column]
            for measure in range(measures):
                charge = 0.0
                for span in range(low, high):
                    charge += sums[until[span], measure] - sums[since[span], measure]
                profit -= charge * shares[measure * columns + column]
            new_cars[column] = max(cars[column] + car_step[column] * profit, 0.0)
            ahead = 2 * new_cars[column] - cars[column]
            cars[column] = (1 - pull) * ahead + pull * first_cars[column]
            if ahead:
                usage[demand_row + demand[column]] += ahead
                for floor in range(floors):
                    usage[floor_row + floor] -= ahead * adds[floor * columns + column]
                for measure in range(measures):
                    amount = ahead * shares[measure * columns + column]
                    for span in range(low, high):
                        boarding[since[span], measure] += amount
                        alighting[until[span], measure] += amount
        for measure in range(measures):
            total = 0.0
            for slot in range(slots):
                total += boarding[slot, measure] - alighting[slot, measure]
                usage[measure * slots + slot] = total
        for row in range(len(duals)):
            moved = duals[row] + dual_step[row] * (usage[row] - limits[row])
            new_duals[row] = min(max(moved, 0.0), highest[row])
            duals[row] = (1 - pull) * (2 * new_duals[row] - duals[row]) + pull * first_duals[row]


KERNEL = take_steps
ALLOCATES = True
