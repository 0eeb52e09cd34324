"""Opens a workbook in headless LibreOffice, with our VBA reaching the real engine."""

import ast
import functools
import json
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pyopenvba import ExcelFile, VBAModuleKind

from tests.support.windows_xlwings import Excel, in_windows_process

_HERE = Path(__file__).parent
_SERVER_CLASS = """Option Explicit
Public Function CallUDF(moduleName, functionName, arguments, book)
    CallUDF = Exchange("['CallUDF'," & Encoded(Array(moduleName, functionName, arguments)) & "]")
End Function
Public Function Run(command, windowStyle, waits)
    Count "trial"
    Run = Abs(HasFault("moved"))
End Function
"""
# Headless, there is no mouse. This returns whether editing is cancelled.
_MOUSE = """Public Function DoubleClick(sheetName, address)
    Dim Cancel As Boolean
    ElspDoubleClick ThisWorkbook.Worksheets(sheetName).Range(address), Cancel
    DoubleClick = Cancel
End Function
"""


@functools.cache
def _python_with_uno():
    for python in filter(None, ["/usr/bin/python3", shutil.which("python3")]):
        probe = [python, "-c", "import uno"]
        if Path(python).exists() and not subprocess.run(probe, capture_output=True).returncode:
            return python
    return None


needs_libreoffice = pytest.mark.skipif(
    not (shutil.which("soffice") and _python_with_uno()),
    reason="needs LibreOffice Calc and its Python bridge (libreoffice-calc, python3-uno)",
)


def replace_xlwings(path):
    """Our own modules stay exactly as they were built."""
    source = (_HERE / "xlwings_stand_in.bas").read_text()
    source = source.replace("{python}", sys.executable).replace("{folder}", str(path.parent))
    with ExcelFile(path) as book:
        book.set_module("xlwings", source.replace("\n", "\r\n"))
        book.vba_project().delete_module("Dictionary")
        server = _SERVER_CLASS.replace("\n", "\r\n")
        book.vba_project().add_module("PythonServer", server, kind=VBAModuleKind.other)
        book.vba_project().add_module("Mouse", _MOUSE.replace("\n", "\r\n"))
        book.save()


@in_windows_process
def _answer(path, kind, request):
    if kind == "CallUDF":
        excel = Excel(path, same_server=True)
        return excel.server.CallUDF(*request, excel.book)
    excel = Excel(path.with_name("open.xlsx"))
    excel.click(re.fullmatch(r"import elsp_xl.excel.macros as m; m.(\w+)\(\)", request)[1])
    return excel.status


def drive(path, steps, answers=True):
    """Returns each step's result, and for each call of Python, Status or the function's name.

    Without `answers`, Python does not run, and a button's call is returned as the VBA made it.
    """
    command = [_python_with_uno(), _HERE / "office_driver.py", path, path.parent]
    request, draft, statuses = path.with_name("request.ready"), path.with_name("draft"), []
    options = {"input": json.dumps(steps), "text": True, "capture_output": True}
    with ThreadPoolExecutor(1) as thread:
        office = thread.submit(subprocess.run, command, **options)
        while not office.done():
            if not request.exists():
                time.sleep(0.005)
                continue
            kind, arguments = ast.literal_eval(request.read_text().strip())
            request.unlink()
            try:
                reply = _answer(path, kind, arguments) if answers else arguments
            except Exception as error:  # the VBA must never be left waiting
                reply = f"Python raised {error!r}"
            draft.write_text(f"{'number' if isinstance(reply, float) else 'text'}\n{reply}\n")
            draft.rename(path.with_name("reply"))
            statuses += [reply if kind == "RunPython" else arguments[1]]
    assert office.result().returncode == 0, office.result().stderr
    return json.loads(office.result().stdout), statuses
