"""How the user stops a search: Esc on Windows, or another click, which a Mac lets through."""

import hashlib
import importlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import gettempdir
from typing import Any

from filelock import FileLock, Timeout

from elsp_xl.workbook.live import native

IsAsked = Callable[[], bool]

_ESCAPE = 0x1B


@contextmanager
def sole_run(book: Any) -> Iterator[IsAsked | None]:
    """Yields whether a stop is asked for; or None if a run is going on, and asks that to stop."""
    name = hashlib.sha256(f"{book.app.hwnd} {book.name}".encode()).hexdigest()[:16]
    request = Path(gettempdir(), f"elsp-xl-{name}.stop")
    # The system lifts the lock when its process ends, so a crash leaves none behind.
    lock = FileLock(request.with_suffix(".lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        request.touch()
        yield None
        return
    try:
        request.unlink(missing_ok=True)
        yield request.exists if native.ON_MAC else _escape_key(book.app)
    finally:
        lock.release()


def _escape_key(app: Any) -> IsAsked:
    keys, windows, processes = map(
        importlib.import_module, ("win32api", "win32gui", "win32process")
    )
    excel = app.pid
    with suppress(Exception):  # else a workbook that was not upgraded opens VBA's Debug box
        app.api.EnableCancelKey = 0
    keys.GetAsyncKeyState(_ESCAPE)  # it also tells of a press since the last call

    def is_pressed() -> bool:
        if not keys.GetAsyncKeyState(_ESCAPE):
            return False
        front = windows.GetForegroundWindow()
        return bool(front) and processes.GetWindowThreadProcessId(front)[1] == excel

    return is_pressed
