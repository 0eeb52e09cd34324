"""Plays Excel and its VBA against xlwings' real DLL, real COM and the Python that setup has made.

The command lines are those that xlwings.bas builds, in XLPyCommand and ExecuteWindows.
"""

import ctypes
import subprocess
import time
from contextlib import suppress

import pythoncom
import win32con
import win32event
import win32gui

from elsp_xl.excel import places
from tests.support.open_book import OpenBook
from tests.windows.served import NAMED_ARGUMENTS, address, served
from tests.windows.variants import BY_REFERENCE, OBJECT, Variant, invoke, plain, variant

_GET_OBJECT, _OBJECT_MODEL = 0x3D, -16
_DISPATCH = bytes.fromhex("0004020000000000C000000000000046")
_PATIENCE_SECONDS = 400
_objects_by_window = {}


def _get_object(window, _message, flags, wanted):
    if ctypes.c_long(wanted).value != _OBJECT_MODEL:
        return 0
    pointer = ctypes.c_void_p(address(_objects_by_window[window]))
    return ctypes.WinDLL("oleacc").LresultFromObject(_DISPATCH, flags, pointer)


def _make_windows(book):
    """xlwings finds Excel from --hwnd, through these three."""
    windows = [0]
    for name in "XLMAIN", "XLDESK", "EXCEL7":
        kind = win32gui.WNDCLASS()
        kind.lpszClassName, kind.lpfnWndProc = name, {_GET_OBJECT: _get_object}
        with suppress(win32gui.error):  # by an earlier test
            win32gui.RegisterClass(kind)
        style = win32con.WS_CHILD if windows[-1] else win32con.WS_VISIBLE
        windows.append(
            win32gui.CreateWindow(name, name, style, 0, 0, 9, 9, windows[-1], 0, 0, None)
        )
        _objects_by_window[windows[-1]] = book
    return windows[1]


class ComExcel(OpenBook):
    """Use it in a `with`, which ends its function server."""

    def __init__(self, path):
        super().__init__(path)
        self._served, self._python = served(self.book), places.excel_python()
        self._paths = f"false;{path};{path};;;;".replace("\\", "\\\\").replace("&", "^&")
        self.app.Hwnd, self._has_server = _make_windows(self._served), False

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self._has_server:
            self._activate(mode=-1)
        win32gui.DestroyWindow(self.app.Hwnd)

    def trial(self):
        """The status of what our VBA runs before it starts the server."""
        return subprocess.call(f'"{self._python}" -B -c "import pythoncom"')

    def call(self, function, *arguments):
        held = variant(list(arguments))
        return invoke(
            self._activate(mode=1),
            "CallUDF",
            *map(variant, ("elsp_xl.excel.functions", function)),
            Variant(BY_REFERENCE, data=ctypes.addressof(held)),
            Variant(OBJECT, data=address(self._served)),
        )

    def blocks(self):
        return [list(block) for block in super().blocks()]

    def _activate(self, mode):
        dll = ctypes.WinDLL(str(self._python.parent.parent / places.DLL_NAMES[1]))
        paths = self._paths.replace("'", "\\'")
        command = (
            f'cmd.exe  /K ""{self._python}" -B -c "import sys, os;import xlwings.utils;'
            f'xlwings.utils.prepare_sys_path(\\"{paths}\\");import xlwings; '
            "xlwings.serve('$(CLSID)')\"\""
        )
        result = Variant()
        if dll.XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs", "replace"), mode):
            raise OSError(plain(result))
        self._has_server = mode > 0
        return result.data

    def click(self, action):
        """Returns what xlwings' VBA would show in an error box."""
        python, log = self._python, self._python.parents[2] / "click.log"
        command = (
            f'cmd.exe /C {python.drive} & cd "{python.parent}" & "{python}" -B -c "import '
            f'xlwings.utils;xlwings.utils.prepare_sys_path(\\"{self._paths}\\"); import '
            f'elsp_xl.excel.macros as m; m.{action}()"  --wb="{self.book.Name}" --from_xl=1 '
            f'--app="C:\\Office16\\Microsoft Excel" --hwnd="{self.app.Hwnd}" 2> "{log}" '
        )
        shim = python.parents[1] / "Lib/site-packages/zz-stand-in.pth"
        script = f"try: exec({NAMED_ARGUMENTS!r}, {{}})\nexcept ImportError: pass"
        shim.write_text(f"import sys; exec({script!r})\n")
        try:
            status = self._serve(
                subprocess.Popen(command, creationflags=subprocess.CREATE_NO_WINDOW)
            )
            return log.read_text(errors="replace") or f"status {status}" if status else ""
        finally:
            shim.unlink()
            log.unlink(missing_ok=True)

    def _serve(self, process):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while win32event.MsgWaitForMultipleObjects([int(process._handle)], 0, 200, 0x4FF):
            pythoncom.PumpWaitingMessages()
            if box := ctypes.windll.user32.FindWindowW("#32770", "elsp-xl"):
                self.message_boxes.append(win32gui.GetDlgItemText(box, 0xFFFF))
                answer = win32con.IDYES if self.says_yes else win32con.IDOK
                win32gui.SendMessage(box, win32con.WM_COMMAND, answer, 0)
            if time.monotonic() > deadline:
                raise TimeoutError("the click does not end")
        return process.wait()
