import gc
import sys

import pytest

from quakegrid.runtime.importing import hidden, uncollected


@pytest.fixture
def module(tmp_path, monkeypatch):
    (tmp_path / "seldom_needed.py").write_text("ANSWER = 42")
    monkeypatch.syspath_prepend(tmp_path)
    yield "seldom_needed"
    sys.modules.pop("seldom_needed", None)


def test_a_package_is_hidden_only_meanwhile_and_only_if_it_is_not_imported(module):
    with hidden(module), pytest.raises(ImportError):
        __import__(module)
    found = __import__(module)
    with hidden(module):
        assert __import__(module) is found


def test_garbage_is_collected_again_whatever_an_import_raises():
    with pytest.raises(ImportError), uncollected():
        with uncollected():
            pass
        assert not gc.isenabled()
        raise ImportError
    assert gc.isenabled()
