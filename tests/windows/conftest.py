"""These tests need Windows, or Wine: see .ci/windows."""

import sys

import pytest

collect_ignore_glob = [] if sys.platform == "win32" else ["test_*.py"]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A user's own folders, with an awkward name."""
    folder = tmp_path_factory.mktemp("José Muñoz")
    with pytest.MonkeyPatch.context() as patch:
        for name in "LOCALAPPDATA", "APPDATA":
            (folder / name).mkdir()
            patch.setenv(name, str(folder / name))
        yield folder
