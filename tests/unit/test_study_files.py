"""Study files as people write them: spellings, limits, samples and the schema."""

import json
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml
from pytest import approx
from scipy import stats

from quakegrid import InputError, Study
from quakegrid.study import Plan
from quakegrid.study.json_schema import study_schema
from quakegrid.study.reading.shipped import shipped_studies
from specimens import STUDIES, small_study

CLEAN = """fixed: {system: mrf, soil: II, beams: IPE300, storey_height: 3.5 m, floor_mass: 40 t}
grid: {storeys: [2, 3], bay_width: [4.5 m, 6.25 m], damping: [0.02, 0.05]}
skip: storeys > 2 and bay_width > 5
analyses: [spectral]
"""
CASUAL = """fixed: {system: MRF, soil: 2, beams: ipe 300, story_height: 3,5 m, floor_mass: 40 tonf}
grid: {stories: [۲, ۳], bay_width: [4,5 m, 6,25 m], damping: [0,02, 5%]}
skip: stories > 2 and bay_width > 5
analyses: spectral
"""


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "study.yaml").write_bytes(text.encode(encoding))
    return Study.load(tmp_path / "study.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_casual_file_has_the_cases_of_a_clean_one(tmp_path, encoding):
    clean, casual = (Plan(load(tmp_path, text, encoding)) for text in (CLEAN, CASUAL))
    assert np.array_equal(clean.cases["spectral"].keys, casual.cases["spectral"].keys)


def test_errors_of_every_kind_come_at_once(tmp_path):
    text = """nmae: a
fixed:
  system: mfr
  storeys: 3
  storeys: 3
  storey_height: [3 m, 3 m]
  floor_mas: 40 t
records: {synthetic: {count: 1}, scael: code}
analyses: [modal, spectarl]
fits: {f: {y: M_v, model: a * T1x}}
"""
    with pytest.raises(InputError) as refusal:
        load(tmp_path, text)
    expected = {
        1: "'name'",
        3: "mrf",
        5: "twice",
        6: "2 values",
        7: "'floor_mass'",
        8: "'scale'",
        9: "'spectral'",
        10: "T1x",
    }
    problems = str(refusal.value).splitlines()
    assert len(problems) == len(expected)
    for line, words in expected.items():
        assert any(f"line {line}:" in problem and words in problem for problem in problems)


def bomb():
    lines = ["a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]"]
    return "\n".join(lines + [f"a{i}: &a{i} [{f'*a{i - 1}, ' * 10}]" for i in range(1, 12)])


HUGE = {"from": "3 m", "to": "9 m", "count": 100_000}


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * 3_000_000, "limit of 2 MB"),
        ("a: " + "[" * 5000, "30 levels"),
        ("a: &a [*a]", "30 levels"),
        (bomb(), "1,000,000 values"),
        (json.dumps(small_study(grid={"storeys": [201]})), "limit of 200"),
        (
            json.dumps(small_study(grid={"bay_width": HUGE, "storey_height": HUGE})),
            "10,000,000,000 variants",
        ),
    ],
    ids=range(6),
)
def test_a_limit_is_named(tmp_path, text, limit):
    with pytest.raises(InputError, match=limit):
        load(tmp_path, text)


def sampled(parameters, **more):
    return Study.load(
        small_study(sample={"size": 64, "seed": 3, "parameters": parameters, **more})
    ).grid


LAWS = {
    "yield_stress": {"lognormal": {"median": "260 MPa", "dispersion": 0.07}},
    "bay_width": {"uniform": {"from": "4 m", "to": "8 m"}},
    "storey_height": {"normal": {"mean": "3 m", "std": "10 cm"}},
    "bays": {"uniform": [1, 4]},
    "soil": {"choice": ["I", 2]},
}


@pytest.mark.parametrize("method", ["Latin hypercube", "sobol"])
def test_a_sample_has_one_point_in_each_stratum(method):
    grid = sampled(LAWS, method=method)
    laws = [stats.lognorm(0.07, scale=260e6), stats.uniform(4, 4), stats.norm(3, 0.1)]
    for name, law in zip(LAWS, laws, strict=False):
        assert sorted((64 * law.cdf(grid.values(name))).astype(int)) == list(range(64))
    assert np.bincount(grid.values("bays")).tolist() == [0, 16, 16, 16, 16]
    assert grid.values("soil").count("II") == 32
    assert grid.shape == (2, 64)


def test_a_sample_follows_its_seed_alone():
    first = sampled(LAWS).values("bay_width")
    assert sampled(dict(reversed(LAWS.items()))).values("bay_width") == first
    assert sampled(LAWS, seed=4).values("bay_width") != approx(first)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"storeys": {"uniform": [1, 5]}}, "varied twice"),
        ({"damping": {"gauss": {}}}, "not a distribution"),
        ({"soil": {"normal": [1, 2]}}, "use `choice`"),
        ({"damping": {"uniform": [0.1, 0.05]}}, "less than"),
    ],
)
def test_a_wrong_sample_is_refused(parameters, message):
    with pytest.raises(InputError, match=message):
        sampled(parameters)


def test_the_schema_takes_our_studies_and_refuses_a_slip():
    validator = jsonschema.Draft202012Validator(study_schema())
    template = Path(__file__).parents[2] / "pipeline/quakegrid/cli/template.yaml"
    for path in (*shipped_studies().values(), *STUDIES.glob("*.yaml"), template):
        validator.validate(yaml.safe_load(path.read_text()))
    for slip in ({"fixed": {"floor_mas": 1}}, {"grid": {"system": ["mfr"]}}, {"analyses": ["x"]}):
        assert not validator.is_valid(small_study(**slip))
