import pytest

from tests.formats.samples import write
from verified.api.loading import load


@pytest.fixture
def read(tmp_path):
    """Load a file of this name and content, with any angles and targets."""
    return lambda name, content, **options: load(
        write(tmp_path, name, content), **{"angles": 1, "targets": 1} | options
    )
