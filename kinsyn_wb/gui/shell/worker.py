"""Run a search on a background thread, so that the window stays alive.

The thread touches neither Qt nor FreeCAD. It writes only to its own Job, which the panel reads from a timer. So when
the panel loses interest in a search, it simply forgets the Job, and a late answer can do no harm.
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
    """Calls `work(progress, cancel)` on a new thread. Once the job is `done`, it has an `answer` or an `error`.

    `progress` holds the latest report: a fraction from 0 to 1, and a text. `stopped` says that it was asked to end
    early.
    """

    def __init__(self, work: Callable[..., object]) -> None:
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

    def _run(self, work: Callable[..., object]) -> None:
        with _collector_paused():
            try:
                self.answer = work(self._report, lambda: self.stopped)
            except Exception as error:  # noqa: BLE001 - handed to the panel, which shows it
                self.error = error


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Switch Python's garbage collector off while any job is running.

    Python collects cycles on whichever thread allocates, and Qt and Coin objects must be destroyed on the GUI thread.
    """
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
