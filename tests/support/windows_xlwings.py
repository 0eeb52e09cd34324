"""Loads xlwings' real Windows engine, converters and UDF server on any system.

Only pywin32 and the Windows parts of ctypes are stand-ins. `install` changes xlwings for good, so
it belongs in a process of its own: see `in_windows_process`.
"""

import atexit
import ctypes
import importlib
import sys
from datetime import UTC, datetime
from unittest.mock import MagicMock, patch

from tests.support import com_excel
from tests.support.open_book import OpenBook, activate, in_process_with

_PYWIN32 = (
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui"),
    *("win32process", "win32timezone", "win32com", "win32com.client", "win32com.server"),
    *("win32com.server.dispatcher", "win32com.server.policy", "win32com.server.util"),
)


def install():
    import xlwings as xw

    modules = {
        name: MagicMock(name=name, __path__=[], __file__=name, __spec__=None) for name in _PYWIN32
    }
    for name, module in modules.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(modules[parent], child, module)
    modules["pywintypes"].TimeType = datetime
    modules["pywintypes"].com_error = com_excel.ComError
    modules["win32timezone"].TimeZoneInfo.utc = lambda: UTC
    modules["win32con"].configure_mock(MB_OK=0, MB_YESNO=4, MB_ICONWARNING=0, MB_ICONINFORMATION=0)
    modules["win32com.server.util"].unwrap = _not_a_wrapped_object
    client = modules["win32com.client"]
    client.Dispatch = lambda excel_object, **_: excel_object
    client.CDispatch = client.DispatchBaseClass = type("Dispatched", (), {})
    # On Windows, importing xlwings has loaded these with the real pywin32.
    if real := sys.modules.get("xlwings._xlwindows"):
        atexit.unregister(real.cleanup)
    for name in "_xlwindows", "udfs", "com_server":
        sys.modules.pop(f"xlwings.{name}", None)
    sys.modules.update(modules)
    dlls = {name: MagicMock() for name in ("oledll", "windll", "PyDLL")}
    with patch.multiple(ctypes, create=True, **dlls):
        engine = importlib.import_module("xlwings._xlwindows")
        udfs = importlib.import_module("xlwings.udfs")
    atexit.unregister(engine.cleanup)
    activate(engine, on_mac=False)
    xw.func, xw.arg, xw.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    sys.modules.pop("elsp_xl.excel.functions", None)


def _not_a_wrapped_object(value):
    raise TypeError(type(value))


class Excel(OpenBook):
    """A workbook that is open in the stand-in, and called as our VBA calls Python."""

    def __init__(self, path, spanish=False, same_server=False):
        super().__init__(path, spanish)
        self.server = importlib.import_module("xlwings.com_server").XLPython()
        if not same_server:
            importlib.import_module("elsp_xl.excel.sent_sheets")._latest.clear()
        self.escape_is_down, self.is_in_front = False, True

    def click(self, action):
        keys, processes = sys.modules["win32api"], sys.modules["win32process"]
        keys.GetAsyncKeyState = lambda key: -32768 * (key == 0x1B and self.escape_is_down)
        keys.MessageBox = self._message_box
        sys.modules["win32gui"].GetForegroundWindow = lambda: 1 if self.is_in_front else 2
        processes.GetWindowThreadProcessId = lambda window: (1, 1000 + window)
        with patch("xlwings._xlwindows.get_xl_app_from_hwnd", lambda _: self.app):
            self.run_python(action, "--hwnd=1")

    def _message_box(self, _window, text, _title, style):
        self.message_boxes.append(text)
        return (6 if self.says_yes else 7) if style & 4 else 1

    def call(self, function, *arguments):
        return self.server.CallUDF("elsp_xl.excel.functions", function, arguments, self.book)


in_windows_process = in_process_with(install)
