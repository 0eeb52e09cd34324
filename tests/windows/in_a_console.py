"""Run by .ci/windows as a Mexican user: the command's language, and its accents in a pipe."""

import os
import subprocess
import sys
from pathlib import Path

from elsp_xl.examples import catalogue

if __name__ == "__main__":
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("LANG", "LC_"))}
    problem = Path(catalogue.__file__).with_name("paper.json")
    command = [sys.executable, "-m", "elsp_xl", "inspect", problem]
    said = subprocess.run(command, env=environment, capture_output=True).stdout.decode("cp1252")
    assert "Ocupan el 90.1" in said and "producción" in said, said
    # As in `elsp-xl inspect FILE | more`, where standard error is still the console.
    script = "import subprocess, sys; sys.exit('producción'.encode('cp850') not in "
    script += "subprocess.run(sys.argv[1:], stdout=subprocess.PIPE).stdout)"
    hidden = subprocess.CREATE_NO_WINDOW
    subprocess.check_call(
        [sys.executable, "-c", script, *command], env=environment, creationflags=hidden
    )
