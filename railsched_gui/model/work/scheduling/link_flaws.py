"""What is wrong between tasks: a name that is not there, a cycle, and all that waits for them."""

from collections.abc import Collection, Iterator, Sequence

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.work.scheduling.precedence import Precedence
from railsched_gui.model.work.yard import Task

_MOST_NAMED = 12


def link_flaws(tasks: Sequence[Task]) -> Iterator[Flaw]:
    if not any(task.after for task in tasks):
        return
    names = Names(task.name for task in tasks)
    for position, task in enumerate(tasks):
        for unknown in (name for name in task.after if names.match(name) is None):
            remedy = names.did_you_mean(unknown) or "Add that task, or correct the name."
            if "," in unknown:
                remedy = "Put a semicolon between the names of tasks."
            yield _flaw(tasks, position, f"waits for {unknown}, which is not a task.", remedy)
    for cycle in Precedence(tasks).cycles():
        others = [tasks[position].name for position in (*cycle[1:], cycle[0])]
        if len(others) > _MOST_NAMED:
            others[_MOST_NAMED - 2 : -1] = [f"a chain of {len(others) - _MOST_NAMED + 1:,} more"]
        chain = ", which waits for ".join(others) if cycle[1:] else "itself"
        yield _flaw(tasks, cycle[0], f"waits for {chain}: a cycle.", "Remove one of these links.")


def held_up(tasks: Sequence[Task], flawed: Collection[int]) -> Iterator[Flaw]:
    """For each task that waits, directly or not, for one of those at these positions."""
    links, reached, seen = Precedence(tasks), list(flawed), set(flawed)
    for earlier in reached:
        for later in links.following[earlier]:
            if later not in seen:
                seen.add(later)
                reached.append(later)
                text = f"waits for {tasks[earlier].name}, which is left out."
                yield _flaw(tasks, later, text, "Mend that task first.")


def _flaw(tasks: Sequence[Task], position: int, text: str, remedy: str) -> Flaw:
    task = tasks[position]
    flaw = Flaw("after", "; ".join(task.after), f"Task {task.name} {text}", remedy)
    return flaw._replace(ref=Ref(Kind.TASK, task.name), position=position)
