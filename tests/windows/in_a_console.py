"""Run by .ci/windows as a Mexican user: the command's language, and its accents in a pipe."""

import os
import subprocess
import sys
from pathlib import Path

PROBLEM = Path(__file__).parents[2] / "elsp_xl" / "examples" / "paper.json"
# As in `elsp-xl inspect FILE | more`, where standard error is still the console.
PIPE = """
import subprocess, sys
said = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE).stdout.decode("cp850")
sys.exit(not ("Ocupan el 90.1" in said and "producción" in said))
"""

if __name__ == "__main__":
    subprocess.check_call(
        [sys.executable, "-c", PIPE, sys.executable, "-m", "elsp_xl", "inspect", PROBLEM],
        env={k: v for k, v in os.environ.items() if not k.startswith(("LANG", "LC_"))},
        creationflags=subprocess.CREATE_NO_WINDOW,
    )
