import os
from pathlib import Path

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def records():
    """The folder of recorded motions, which cannot be shipped."""
    if not os.environ.get("QUAKEGRID_RECORDS"):
        pytest.skip("needs recorded motions: set QUAKEGRID_RECORDS (see records/README.md)")
    return Path(os.environ["QUAKEGRID_RECORDS"]).resolve()


@pytest.fixture(scope="session")
def client():
    from quakegrid.runner import Venue

    with Venue(workers=1).connect() as client:
        yield client


@pytest.fixture
def run(client, tmp_path):
    """Run a study in the test's own folder, and return the `Run`."""
    from quakegrid import Study, api
    from quakegrid.runner import Venue

    def run(study, *, retry=False, report=None, **loading):
        loaded = Study.load(study, **loading)
        out, venue = tmp_path / "out", Venue(client)
        return api.execute(loaded, out, venue, retry=retry, report=report, warn=lambda _: None)

    return run
