"""Drives headless LibreOffice. It runs under a Python that has UNO, not under the tests' own.

Usage: office_driver.py WORKBOOK FOLDER, with steps as JSON on standard input and their results as
JSON on standard output. It talks to its own LibreOffice over a pipe.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
import uuid
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

ALWAYS_RUN_MACROS = 4
PATIENCE_SECONDS = 90


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext(
        "com.sun.star.bridge.UnoUrlResolver", local
    )
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext(
                "com.sun.star.frame.Desktop", context
            )
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def step(document, action, *arguments):
    if action == "buttons":
        shapes = document.Sheets.getByName(arguments[0]).DrawPage
        return [shape.Control.Label for shape in shapes]
    if action == "macro":
        address = f"vnd.sun.star.script:VBAProject.{arguments[0]}?language=Basic&location=document"
        return document.getScriptProvider().getScript(address).invoke(arguments[1:], (), ())[0]
    cell = document.Sheets.getByName(arguments[0]).getCellRangeByName(arguments[1])
    if action == "type":
        cell.setFormula(arguments[2])
    else:
        document.calculate()
    return cell.getDataArray()[0][0]


def main(workbook, folder):
    pipe, profile = uuid.uuid4().hex, Path(folder, "profile").as_uri()
    flags = ["--headless", "--norestore", f"-env:UserInstallation={profile}"]
    command = [shutil.which("soffice"), *flags, f"--accept=pipe,name={pipe};urp;"]
    office = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True
    )
    # A macro that stops at a dialog would otherwise wait for ever.
    watchdog = threading.Timer(PATIENCE_SECONDS, os.killpg, (office.pid, signal.SIGKILL))
    watchdog.daemon = True
    watchdog.start()
    desktop = connect(pipe)
    try:
        options = (PropertyValue(Name="MacroExecutionMode", Value=ALWAYS_RUN_MACROS),)
        document = desktop.loadComponentFromURL(Path(workbook).as_uri(), "_blank", 0, options)
        print(json.dumps([step(document, *entry) for entry in json.load(sys.stdin)]))
        document.close(True)
    finally:
        desktop.terminate()
        office.wait(60)


if __name__ == "__main__":
    main(*sys.argv[1:])
