"""Running a search off the GUI thread.

The thread touches neither Qt nor FreeCAD. It writes to its own Job, which the panel reads from a timer, so an
answer that nobody waits for any more is dropped with its Job.
"""

from __future__ import annotations

import gc
import threading
from contextlib import contextmanager
from typing import Any, Callable, Iterator

_lock = threading.Lock()
_running = 0
_was_collecting = True


class Job:
    """Calls `work(progress, cancel)` on a thread. Once `done`, there is an `answer` or an `error`."""

    def __init__(self, work: Callable[..., Any]) -> None:
        self.progress = (0.0, "")
        self.answer: Any = None
        self.error: Exception | None = None
        self.stopped = False
        self._thread = threading.Thread(target=self._run, args=(work,), name="KinSyn search", daemon=True)
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    def stop(self) -> None:
        """Ask the work to end with what it has. This does not wait."""
        self.stopped = True

    def _report(self, fraction: float, text: str = "") -> None:
        self.progress = (fraction, text)

    def _run(self, work: Callable[..., Any]) -> None:
        with _collector_paused():
            try:
                self.answer = work(self._report, lambda: self.stopped)
            except Exception as error:  # noqa: BLE001 - handed to the panel, which shows it
                self.error = error


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Python collects cycles on whichever thread allocates, and Qt and Coin objects must not die on this one."""
    global _running, _was_collecting
    with _lock:
        if not _running:
            _was_collecting = gc.isenabled()
            gc.disable()
        _running += 1
    try:
        yield
    finally:
        with _lock:
            _running -= 1
            if not _running and _was_collecting:
                gc.enable()
