"""How many workers a machine gets by default."""

from types import SimpleNamespace

import pytest

from quakegrid.runner.cluster import default_workers
from quakegrid.runner.standby import STANDBY
from quakegrid.runtime import resources

GB = 10**9


@pytest.fixture
def machine(tmp_path, monkeypatch):
    STANDBY.dismiss()

    def machine(cores, total, free, cgroup="0::/", files=None, queue=False, **environment):
        (tmp_path / "membership").write_text(cgroup)
        for name, text in (files or {}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        memory = SimpleNamespace(total=total, available=free)
        monkeypatch.setattr(resources, "MEMBERSHIP", tmp_path / "membership")
        monkeypatch.setattr(resources, "CGROUPS", tmp_path)
        monkeypatch.setattr(resources, "open_files", lambda: 1024)
        monkeypatch.setattr(resources, "allowed_cores", lambda: list(range(cores)))
        monkeypatch.setattr("psutil.virtual_memory", lambda: memory)
        monkeypatch.setattr("shutil.which", lambda name: queue and name == "sbatch")
        for name in (*resources._JOB_IDS, *resources._JOB_CORES):
            monkeypatch.delenv(name, raising=False)
        for name, value in environment.items():
            monkeypatch.setenv(name, value)

    return machine


def test_a_laptop_gets_as_many_as_its_free_memory_holds(machine):
    machine(16, 8 * GB, 4 * GB)
    assert default_workers() == 9
    machine(16, 8 * GB, GB // 2)
    assert default_workers() == 1


def test_a_login_node_gets_a_few_and_a_workstation_all(machine):
    machine(128, 512 * GB, 400 * GB, queue=True)
    assert default_workers() == 4
    machine(128, 512 * GB, 400 * GB)
    assert default_workers() == 128


def test_few_open_files_allow_few_workers(machine, monkeypatch):
    machine(128, 512 * GB, 400 * GB)
    monkeypatch.setattr(resources, "open_files", lambda: 256)
    assert default_workers() == 32


def test_a_job_gets_the_cores_that_it_was_given(machine):
    machine(128, 512 * GB, 400 * GB, queue=True, SLURM_JOB_ID="7", SLURM_CPUS_PER_TASK="12")
    assert default_workers() == 12


@pytest.mark.parametrize(
    ("cgroup", "files"),
    [
        (
            "0::/slurm/job_7/step_0",
            {
                "slurm/job_7/step_0/memory.max": "max",
                "slurm/job_7/step_0/cpu.max": "max 100000",
                "slurm/job_7/memory.max": 4 * GB,
                "slurm/job_7/memory.current": 3 * GB,
                "slurm/job_7/memory.stat": f"anon {GB}\nactive_file {GB}\ninactive_file {GB}",
                "slurm/cpu.max": "950000 100000",
            },
        ),
        (
            "4:memory:/slurm/job_7/step_0\n2:cpu,cpuacct:/slurm\n1:name=systemd:/",
            {
                "memory/slurm/job_7/step_0/memory.limit_in_bytes": 2**63 - 4096,
                "memory/slurm/job_7/memory.limit_in_bytes": 4 * GB,
                "memory/slurm/job_7/memory.usage_in_bytes": 3 * GB,
                "memory/slurm/job_7/memory.stat": (
                    f"total_active_file {GB}\ntotal_inactive_file {GB}"
                ),
                "cpu,cpuacct/cpu.cfs_quota_us": -1,
                "cpu,cpuacct/cpu.cfs_period_us": 100_000,
                "cpu,cpuacct/slurm/cpu.cfs_quota_us": 950_000,
                "cpu,cpuacct/slurm/cpu.cfs_period_us": 100_000,
            },
        ),
    ],
    ids=["version 2", "version 1"],
)
def test_the_limits_of_an_outer_cgroup_count(machine, cgroup, files):
    machine(128, 512 * GB, 400 * GB, cgroup, files)
    assert resources.memory() == (4 * GB, 3 * GB, 0)
    assert (resources.cores(), default_workers()) == (10, 7)
