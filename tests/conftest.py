import os
import tempfile

import pytest

# The tests expect English, whatever the developer's computer speaks.
os.environ["LANGUAGE"] = "en"


@pytest.fixture(scope="session", autouse=True)
def own_temporary_folder(tmp_path_factory):
    """A click keeps its lock and its error log there, which the user's own doctor would show."""
    folder = str(tmp_path_factory.mktemp("temp"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TMPDIR", folder)
        patch.setattr(tempfile, "tempdir", folder)
        yield
