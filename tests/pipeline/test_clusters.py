"""A real SLURM, and the scripts for the other queues."""

import json
import os
import shlex
import subprocess
import sys

import pytest

import quakegrid
from own_models import LANGUAGES, assert_as_alone, frame_study
from quakegrid import InputError
from quakegrid.runner.scripts import driver_script, worker_script
from quakegrid.store import Folder
from quakegrid.study.reading.profile import load_profile
from quakegrid.study.reading.shipped import shipped_profiles
from specimens import assert_same, invoke, quakegrid_process, small_study, until, write_study

NASTY = "a b; touch owned $(touch owned) `touch owned` 'x\""


def profile(folder, **keys):
    (folder / "profile.yaml").write_text(
        json.dumps({"system": "slurm", "memory": "1500 MB", **keys})
    )
    return folder / "profile.yaml"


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


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    """A profile for it. Its jobs carry this test's name, so that only they are cancelled."""
    if not os.environ.get("QUAKEGRID_SLURM"):
        pytest.skip("needs a SLURM of its own: run the tests under .ci/with-slurm, as root")
    monkeypatch.chdir(tmp_path)
    keys = {
        "host": "127.0.0.1",
        "jobs": {"max": 2},
        "walltime": "10 min",
        "directives": [f"--comment={tmp_path}"],
    }
    yield lambda **more: profile(
        tmp_path, driver={"walltime": "10 min", "memory": "1 GB"}, **keys | more
    )
    for job in jobs(tmp_path):
        subprocess.run(["scancel", job], check=True)


def jobs(folder, *filters):
    listed = subprocess.run(
        ["squeue", "-h", "-o", "%i %k", *filters], text=True, capture_output=True, check=True
    )
    return [line.split()[0] for line in listed.stdout.splitlines() if line.endswith(f" {folder}")]


def test_slurm_gives_the_local_dataset_though_a_job_is_cancelled(tmp_path, slurm, long_study):
    (study, clean), out = long_study, tmp_path / "out"
    driver = quakegrid_process(
        "run", write_study(tmp_path, study), "-o", out, "--cluster", slurm(), "--no-report"
    )
    until(lambda: len(list(Folder(out).cases.glob("*.npz"))) > 2 or driver.poll() is not None)
    running = jobs(tmp_path, "--states=RUNNING")
    subprocess.run(["scancel", *running], check=True)
    until(lambda: set(jobs(tmp_path)) - set(running), every=0.3)
    assert driver.communicate()[0].startswith("long: 900 cases (900 computed, 0 reused, 0 failed)")
    assert_same(quakegrid.open_results(out), clean)
    assert "tls://127.0.0.1" in (tmp_path / f"slurm-{running[0]}.out").read_text()
    until(lambda: not jobs(tmp_path), every=0.3)


def test_submit_queues_the_driver(tmp_path, slurm, client):
    submitted = invoke(
        "submit", write_study(tmp_path, small_study()), "--cluster", slurm(), "--no-report"
    )
    assert submitted.stdout.startswith("Submitted batch job")
    until(lambda: not jobs(tmp_path), every=0.5)
    assert invoke("status", "out/study").stdout.splitlines()[:2] == [
        "study: finished",
        "2 of 2 cases done, 0 failed",
    ]
    assert_same(
        quakegrid.open_results("out/study"),
        quakegrid.run(small_study(), "clean", client, report=False),
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_model_on_slurm_matches_its_stand_alone_run(tmp_path, slurm, language):
    """Its files are gone before any job starts, so they can only have travelled."""
    study = quakegrid.Study.load(frame_study(tmp_path / "project", language))
    moved = (tmp_path / "project").rename(tmp_path / "elsewhere")
    results = quakegrid.run(study, "out", cluster=slurm(), report=False)
    assert list(tmp_path.glob("slurm-*.out"))
    assert_as_alone(results, moved, language)


def test_a_queue_that_refuses_the_job_is_told(tmp_path, slurm):
    wrong = slurm(queue="nowhere")
    refused = invoke("run", write_study(tmp_path, small_study()), "-o", "out", "--cluster", wrong)
    assert (refused.exit_code, "nvalid partition" in refused.stderr) == (2, True)


def test_doctor(tmp_path, slurm):
    done = subprocess.run(
        [sys.executable, "-m", "quakegrid", "doctor", "--cluster", slurm(), "--wait", "150"],
        text=True,
        capture_output=True,
    )
    assert [line.split()[0] for line in done.stdout.splitlines()] == ["ok"] * 5
