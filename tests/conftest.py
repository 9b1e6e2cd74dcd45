import os
from dataclasses import replace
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
    from quakegrid.runner.cluster import Venue

    with Venue(workers=1).connect() as pool:
        yield pool.client


@pytest.fixture
def scheduler():
    from machines import bare_scheduler

    with bare_scheduler() as client:
        yield client


@pytest.fixture
def clean_run(client, tmp_path):
    """The results of a study in a folder of their own, with any trouble turned off."""
    import quakegrid

    def clean_run(study):
        (tmp_path / "armed").unlink(missing_ok=True)
        return quakegrid.run(study, tmp_path / "clean", client, report=False)

    return clean_run


@pytest.fixture
def assert_resumes(run, clean_run):
    """A run that stopped in the test's folder goes on to a clean run's results."""
    from specimens import assert_same

    def assert_resumes(study):
        clean = clean_run(study)
        assert_same(run(study).results, clean)

    return assert_resumes


@pytest.fixture
def run(client, tmp_path):
    """Run a study in the test's own folder, and return the `Run`."""
    from quakegrid import Study
    from quakegrid.api.run import execute
    from quakegrid.runner.cluster import Venue
    from quakegrid.store.results import loaded

    def run(study, *, retry=False, report=None, **loading):
        study, out = Study.load(study, **loading), tmp_path / "out"
        done = execute(study, out, Venue(client), retry=retry, report=report, warn=lambda _: None)
        return replace(done, results=loaded(done.results))

    return run


@pytest.fixture(scope="session")
def long_study(client, tmp_path_factory):
    """A study of many batches that lasts some seconds, and its results from a clean run."""
    import quakegrid

    study = {
        "name": "long",
        "fixed": {"system": "shear", "storeys": 8},
        "sample": {"size": 300, "parameters": {"floor_mass": {"uniform": ["20 t", "60 t"]}}},
        "records": {"synthetic": {"count": 2}},
        "analyses": ["modal", "history"],
    }
    return study, quakegrid.run(study, tmp_path_factory.mktemp("clean"), client, report=False)
