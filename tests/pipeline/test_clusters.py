"""Profiles, and the job scripts that they give."""

import shlex
import subprocess

import pytest

from machines import posix, profile
from quakegrid import InputError, StudyWarning
from quakegrid.runner.scripts import driver_script, worker_script
from quakegrid.study.reading.profile import load_profile
from quakegrid.study.reading.shipped import shipped_profiles
from specimens import invoke, small_study, write_study

pytestmark = posix

NASTY = "a b; touch owned $(touch owned) `touch owned` 'x\""


@pytest.mark.parametrize(
    ("system", "lines"),
    [
        (
            "slurm",
            [
                "#SBATCH -p long",
                "#SBATCH -A ours",
                "#SBATCH --cpus-per-task=4",
                "#SBATCH -t 01:30:00",
                "#SBATCH --mem=8192M",
            ],
        ),
        (
            "pbs",
            [
                "#PBS -q long",
                "#PBS -A ours",
                "#PBS -l select=1:ncpus=4:mem=8192MB",
                "#PBS -l walltime=01:30:00",
            ],
        ),
        (
            "sge",
            [
                "#$ -q long",
                "#$ -P ours",
                "#$ -pe smp 4",
                "#$ -l h_rt=01:30:00",
                "#$ -l m_mem_free=2048M",
            ],
        ),
        ("lsf", ["#BSUB -q long", '#BSUB -P "ours"', "#BSUB -n 4", "#BSUB -W 01:30"]),
    ],
)
def test_a_worker_s_script(tmp_path, system, lines):
    keys = {
        "cores": 4,
        "memory": "8 GiB",
        "walltime": "1:30:00",
        "queue": "long",
        "account": "ours",
    }
    script = worker_script(load_profile(profile(tmp_path, system=system, **keys)))
    assert set(lines) <= set(script.splitlines())
    words = shlex.split(script.strip().splitlines()[-1])
    assert {"tls://SCHEDULER", "--lifetime=4860s", "--tls-key=$scratch/key"} <= set(words)
    subprocess.run(["bash", "-n"], input=script, text=True, check=True)


@pytest.mark.parametrize("system", ["slurm", "pbs", "sge", "lsf"])
def test_values_stay_text_in_a_script(tmp_path, system):
    python = tmp_path / "my python"
    python.write_text('#!/bin/bash\nprintf "%s\\n" "$NOTE" "$PWD" "$@"\n')
    python.chmod(0o755)
    (folder := tmp_path / NASTY).mkdir()
    own = load_profile(
        profile(
            tmp_path,
            system=system,
            python=str(python),
            environment={"NOTE": NASTY},
            modules=[NASTY],
        )
    )
    for script, expected in (
        (driver_script(own, [NASTY], folder), [NASTY, str(folder), "-m", "quakegrid", NASTY]),
        (worker_script(own), [NASTY]),
    ):
        done = subprocess.run(["bash"], input=script, text=True, capture_output=True, cwd=tmp_path)
        assert done.stdout.splitlines()[: len(expected)] == expected
    assert not list(tmp_path.rglob("owned"))
    with pytest.raises(InputError, match="line break"):
        driver_script(own, ["a\ntouch owned"], folder)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"queue": "a\ntouch owned"}, "queue: .*cannot stand in a directive"),
        ({"directives": ["--qos=a\ntouch owned"]}, "line break"),
        ({"environment": {"A;B": "1"}}, "cannot name a variable"),
        ({"memory": 8}, "implausible"),
        ({"wall_time": "1 h"}, "did you mean 'walltime'"),
    ],
)
def test_a_wrong_profile_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        load_profile(profile(tmp_path, **keys))


@pytest.mark.parametrize("name", shipped_profiles())
def test_a_dry_run_shows_both_scripts_and_does_nothing(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    shown = invoke("submit", "demo", "--cluster", name, "--set", "pga=0.3 g", "--dry-run").stdout
    assert f"-m quakegrid run --out=out/demo --cluster={name} '--set=pga=0.3 g' -- demo" in shown
    assert "distributed.cli.dask_worker" in shown
    assert not list(tmp_path.iterdir())


def test_a_profile_that_a_case_can_outlast_is_warned_of(tmp_path):
    def warned(timeout, **keys):
        study = write_study(tmp_path, small_study(**timeout))
        return invoke("submit", study, "--cluster", profile(tmp_path, **keys), "--dry-run").stderr

    assert "`timeout` of 3600 s outlasts a worker" in warned({})
    assert not warned({"timeout": "45 min"})
    assert not warned({}, walltime="2 h")


def test_a_bare_wall_time_that_slurm_would_read_as_minutes_is_warned_of(tmp_path):
    with pytest.warns(StudyWarning, match="is in seconds"):
        assert load_profile(profile(tmp_path, walltime=120)).walltime == 120
