"""Runs compiled work on a thread of its own.

The caller's thread stays in Python. There it takes Ctrl-C, draws the progress
bar, and runs the user's policy, which so never meets another thread.
"""

import contextlib
import queue
import sys
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from wcdp import _core
from wcdp._convert import as_int, as_seed, as_text

Setting: TypeAlias = ArrayLike | None
_Result = TypeVar("_Result")

_TICK_SECONDS = 0.1
_QUIET_SECONDS = 1.5
# An interrupted step that takes longer than this is left to end by itself.
_PATIENCE_SECONDS = 0.4


def _setting_text(value: object) -> str:
    if isinstance(value, np.ndarray):
        return ",".join(map(_setting_text, value.flat))
    if isinstance(value, list | tuple):
        return ",".join(map(_setting_text, value))
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if (
        isinstance(value, float | np.floating)
        and float(value).is_integer()
        and abs(int(value)) < 2**53
    ):
        return str(int(value))
    return str(value)


def settings_text(settings: Mapping[str, object]) -> dict[str, str]:
    """Write settings as the command's flags would have them."""
    return {
        as_text("a setting's name", name): as_text(name, _setting_text(value))
        for name, value in settings.items()
        if value is not None
    }


def make_options(seed: int | None, threads: int | None, settings: dict[str, str]) -> _core.Options:
    """Check the options that every job takes."""
    return _core.Options(
        None if seed is None else as_seed(seed),
        0 if threads is None else as_int("threads", threads, least=1),
        settings,
    )


class ProgressBar:
    """A bar on standard error, which appears once the work proves long."""

    def __init__(self, wanted: bool | None) -> None:
        if wanted is None:
            wanted = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._due = time.monotonic() + _QUIET_SECONDS if wanted else np.inf
        self._bar: Any = None

    def show(self, done: int, total: int, activity: str) -> None:
        """Draw it, unless that was done a moment ago."""
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _TICK_SECONDS
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(leave=False, bar_format="{desc}")
        # Work of unknown length has no bar.
        count = "{bar:20} {n}/{total_fmt} " if total > 0 else ""
        self._bar.bar_format = count + "[{elapsed}] {desc}"
        self._bar.n, self._bar.total = done, max(total, 1)
        self._bar.set_description_str(activity)

    def close(self) -> None:
        """Take it off the screen."""
        if self._bar is not None:
            self._bar.close()


class Job:
    """One piece of compiled work."""

    def __init__(self, progress: bool | None = None) -> None:
        self.watch = _core.Watch()
        self._progress = progress
        # None in either says that its writer has stopped.
        self._requests: queue.SimpleQueue[Callable[[], Any] | None] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[tuple[Any] | None] = queue.SimpleQueue()

    def on_caller(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Return a function for the work to call, which has this one run by the caller."""

        def relay(*arguments: Any) -> Any:
            self._requests.put(lambda: function(*arguments))
            reply = self._replies.get()
            if reply is None:
                self._replies.put(None)
                raise RuntimeError("the caller has stopped waiting")
            return reply[0]

        return relay

    def run(self, work: Callable[[], _Result]) -> _Result:
        """Do the work. Any exception on the caller's thread ends it.

        A KeyboardInterrupt gets what the work then returns as its attribute `partial`.
        """
        result: Future[_Result] = Future()

        def do_work() -> None:
            try:
                result.set_result(work())
            except BaseException as error:
                result.set_exception(error)
            self._requests.put(None)

        # No daemon: Python must not shut down under it.
        thread = threading.Thread(target=do_work, name="wcdp", daemon=False)
        try:
            thread.start()
            self._serve()
        except BaseException as error:
            self.watch.interrupt()
            self._replies.put(None)
            if thread.is_alive():
                thread.join(_PATIENCE_SECONDS)
            if isinstance(error, KeyboardInterrupt) and result.done() and not result.exception():
                vars(error)["partial"] = result.result()
            raise
        thread.join()
        return result.result()

    def _serve(self) -> None:
        with contextlib.closing(ProgressBar(self._progress)) as bar:
            while True:
                bar.show(*self.watch.progress())
                try:
                    request = self._requests.get(timeout=_TICK_SECONDS)
                except queue.Empty:
                    continue
                if request is None:
                    return
                self._replies.put((request(),))
