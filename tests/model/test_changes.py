from hypothesis import given
from hypothesis import strategies as st

from railsched_gui.model.operations.changes import ChangeKind, changes_between
from railsched_gui.model.plan import Part, Ride, Status


def part(cars, train, status=Status.ON_TIME, job="J", arrive=60):
    return Part(job, cars, (Ride(train, "A", 0, "B", arrive),) if train else (), status)


def listed(before, after):
    return [(change.kind, change.job, change.cars) for change in changes_between(before, after)]


def test_only_the_cars_that_differ_are_listed():
    before = [part(3, "T1"), part(2, "T2", Status.LATE), part(1, "", Status.UNDELIVERED)]
    after = [part(1, "T1"), part(2, "T3"), part(2, "T2", Status.LATE), part(1, "T4", Status.LATE)]
    assert listed(before, after) == [(ChangeKind.RESCUED, "J", 1), (ChangeKind.MOVED, "J", 2)]


def test_a_delay_is_listed_only_when_it_makes_cars_late():
    assert listed([part(2, "T1")], [part(2, "T1", arrive=90)]) == []
    late = part(2, "T1", Status.LATE, arrive=900)
    assert listed([part(2, "T1")], [late]) == [(ChangeKind.LATE, "J", 2)]


def test_stranded_added_and_removed_cars():
    before = [part(1, "T1"), part(1, "T1", job="Old")]
    after = [part(1, "T1", Status.STRANDED), part(2, "T1", job="New")]
    assert listed(before, after) == [
        (ChangeKind.STRANDED, "J", 1),
        (ChangeKind.ADDED, "New", 2),
        (ChangeKind.REMOVED, "Old", 1),
    ]


PARTS = st.lists(st.builds(part, st.integers(1, 4), st.sampled_from("12"), st.sampled_from(Status)))


@given(PARTS, PARTS)
def test_the_changes_account_for_the_difference_in_cars_on_time(before, after):
    def on_time(each):
        return each is not None and each.status is Status.ON_TIME

    gained = sum(
        c.cars * (on_time(c.after) - on_time(c.before)) for c in changes_between(before, after)
    )
    had, has = (sum(each.cars for each in side if on_time(each)) for side in (before, after))
    assert gained == has - had
