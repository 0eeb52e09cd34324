import pytest

from tests.support.results import without_charts


@pytest.fixture(autouse=True)
def _quickly():
    with without_charts():
        yield
