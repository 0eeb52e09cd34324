"""Makes standard output and standard error fit for accents."""

import io
import os
import stat
import sys
from contextlib import suppress


def prepare_streams() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            # A Windows pipe has a legacy code page, which lacks many letters.
            stream.reconfigure(encoding=_code_page_of_reader(stream), errors="backslashreplace")


def _code_page_of_reader(stream: io.TextIOWrapper) -> str | None:
    """`more` and PowerShell read a pipe in the console's code page, but Python writes Windows'.

    A program that takes both streams has no console behind them, and gets Python's choice.
    """
    is_chosen = sys.flags.utf8_mode or "PYTHONIOENCODING" in os.environ
    if sys.platform == "win32" and not is_chosen:
        with suppress(OSError):
            if stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode):
                return os.device_encoding(2)
    return None
