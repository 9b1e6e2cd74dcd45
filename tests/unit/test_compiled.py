import os
import subprocess
import sys

SCRIPT = """
import numpy as np
from quakegrid.engines.native.march import step_loads
step_loads(np.ones(5), 2, 1)
print(sum(step_loads.stats.cache_hits.values()), step_loads.stats.cache_path)
"""


def test_kernels_are_cached_with_no_writable_install_or_home(tmp_path):
    (tmp_path / "file").touch()
    nowhere = str(tmp_path / "file" / "below")
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), nowhere)
    environment = os.environ | homes | {"TMPDIR": str(tmp_path)}
    first, second = (
        subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True).split()
        for _ in range(2)
    )
    assert (first[0], second[0]) == ("0", "1")
    assert second[1].startswith(str(tmp_path))
