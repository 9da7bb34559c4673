import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

OUTSIDE_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def outside_data():
    if not OUTSIDE_DATA.is_dir():
        pytest.skip("needs the real logs, polars and reference values in ../shared/data")
    return OUTSIDE_DATA


@pytest.fixture(params=[1, -1], ids=["starboard", "port"])
def side(request):
    """The sign of the wind angle. A test that takes this runs again as its mirror image."""
    return request.param
