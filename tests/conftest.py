import os
import random
import signal
from pathlib import Path

import pytest

from deap_asp import datasets
from deap_asp.kernels.compiling import rehearsing, uncompiled

DATA = Path(os.environ.get("DEAP_ASP_DATA", Path(__file__).parents[2] / "shared" / "data"))


@pytest.fixture(scope="session", autouse=True)
def _heeding_ctrl_c():
    """A shell starts a background job with the signal ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    os.environ["DEAP_ASP_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session", autouse=True)
def _compiled_kernels():
    """Kernels are tried compiled even with an empty cache, and on no core but the test's own."""
    uncompiled.SECONDS_A_LINE = 0
    rehearsing.core_count = lambda: 1


@pytest.fixture(autouse=True)
def _seeded():
    random.seed(0)


@pytest.fixture(scope="session")
def stapler():
    return datasets.stapler()


@pytest.fixture(scope="session")
def data():
    """The folder of benchmark instances, which is not part of the project."""
    if not DATA.is_dir():
        pytest.skip("the benchmark data is absent; set DEAP_ASP_DATA to its folder")
    return DATA
