"""Getting the kernels compiled by Numba, beside the search and once for a process.

Loading Numba takes most of a second, which only a long search repays. The first time after
installing there is nothing to load: this module then runs as a child process and fills Numba's
cache, and finishes that even if the search ends first.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from pickle import UnpicklingError
from queue import Empty, SimpleQueue
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from railsched_gui.engines.common.child import python_child

_MODULES = "negotiation", "pricing", "gradient", "loading"
_POLL_SECONDS = 0.05


class _NotCached(Exception):
    pass


class Compiler:
    """`compiled` fills with kernels once `start` is called. Those missing when `done` never come.

    `slow` says that they were not in the cache.
    """

    def __init__(self) -> None:
        self.compiled: dict[Callable[..., Any], Any] = {}
        self.started = self.slow = self.done = False
        self._lock = threading.Lock()

    def start(self) -> None:
        with self._lock:
            if not self.started:
                self.started = True
                threading.Thread(target=self._load_all, name="kernels").start()

    def _load_all(self) -> None:
        news: SimpleQueue[bytes] | None = None
        try:
            for name in _MODULES:
                while not self._load(name, cached_only=True):
                    self.slow, news = True, news or _compile_in_child()
                    line = _next_line(news)
                    if not threading.main_thread().is_alive():
                        return
                    if not line:
                        self._load(name, cached_only=False)
                        news.put(line)
                        break
        except (ImportError, OSError):
            # Numba does not run here.
            pass
        finally:
            self.done = True

    def _load(self, name: str, *, cached_only: bool) -> bool:
        try:
            kernel, compiled = _build(name, cached_only=cached_only)
        except _NotCached:
            return False
        self.compiled[kernel] = compiled
        return True


COMPILER = Compiler()


def _compile_in_child() -> SimpleQueue[bytes]:
    """The queue gets a line as each kernel is ready, and an empty one at the end."""
    news: SimpleQueue[bytes] = SimpleQueue()

    def relay() -> None:
        with suppress(OSError), python_child(__name__) as child:
            for line in child.stdout or ():
                news.put(line)
        news.put(b"")

    threading.Thread(target=relay, daemon=True).start()
    return news


def _next_line(news: SimpleQueue[bytes]) -> bytes:
    while threading.main_thread().is_alive():
        with suppress(Empty):
            return news.get(timeout=_POLL_SECONDS)
    return b""


def _build(name: str, *, cached_only: bool) -> tuple[Callable[..., Any], Any]:
    import numba
    from numba.core import event

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if cached_only and threading.current_thread() is loader:
                raise _NotCached

        def on_end(self, _: object) -> None:
            pass

    kernel, options = _prepared(name)
    compiled, loader = numba.njit(nogil=True, **options)(kernel), threading.current_thread()
    # It fails where no folder can be written to.
    with suppress(RuntimeError):
        compiled.enable_caching()
    hints = get_type_hints(kernel, include_extras=True)
    signature = tuple(_typed(hint) for key, hint in hints.items() if key != "return")
    with event.install_listener("numba:compile", Refusal()):
        try:
            compiled.compile(signature)
        except (AttributeError, EOFError, ImportError, UnpicklingError):
            # Numba unpickles its cache even if that is damaged, or of an older Railsched.
            for stale in Path(compiled.stats.cache_path).glob(f"{name}.*.nb[ci]"):
                stale.unlink(missing_ok=True)
            compiled.compile(signature)
    compiled.disable_compile()
    return kernel, compiled


@cache
def _prepared(name: str) -> tuple[Callable[..., Any], dict[str, Any]]:
    """A module's kernel and its options, with the functions that it calls made known to Numba."""
    from numba.extending import register_jitable

    module = import_module(f"{__package__}.{name}")
    # Counting references to arrays would cost more than the arithmetic, and few kernels need it.
    options = {"error_model": "numpy", "_nrt": getattr(module, "ALLOCATES", False)}
    for group, inlined in (("INLINED", True), ("CALLED", False)):
        for function in getattr(module, group, ()):
            register_jitable(forceinline=inlined, no_cfunc_wrapper=True, **options)(function)
    return module.KERNEL, options | {"no_cfunc_wrapper": True}


def _typed(hint: Any) -> Any:
    """An array has one dimension unless it is annotated with another number."""
    from numba import from_dtype, typeof, types

    if hint in (int, float, bool):
        return typeof(hint())
    if hasattr(hint, "_fields"):
        fields = get_type_hints(hint, include_extras=True).values()
        return types.BaseTuple.from_types([_typed(each) for each in fields], hint)
    array, dimensions = get_args(hint) if get_origin(hint) is Annotated else (hint, 1)
    element = get_args(array)[-1]
    return types.Array(from_dtype((*get_args(element), element)[0]), dimensions, "C")


if __name__ == "__main__":
    for each in _MODULES:
        _build(each, cached_only=False)
        with suppress(OSError):
            print(each, flush=True)
