"""What a sample draws, against closed forms, and what it refuses."""

import math

import jsonschema
import numpy as np
import pytest
import yaml
from pytest import approx
from scipy import stats

from quakegrid import InputError, Study
from quakegrid.study import Plan
from quakegrid.study.expansion.draws import latin_hypercube
from quakegrid.study.json_schema import study_schema
from quakegrid.study.reading.yaml_text import parse_value
from quakegrid.study.stored import StoredStudy

MASS = {"normal": ["40 t", "4 t"]}
HEIGHT = {"normal": ["3 m", "10 cm"]}
BY_STOREY = {"per": "storey"}
DEPTH = {"normal": ["500 mm", "20 mm"]}
LAWS = {
    "floor_mass": MASS,
    "storey_height": HEIGHT,
    "yield_stress": {"lognormal": ["260 MPa", 0.5]},
    "elastic_modulus": {"lognormal": ["200 GPa", 0.3]},
    "bay_width": {"uniform": ["4 m", "8 m"]},
    "bays": {"uniform": [1, 4]},
}
PAIRS = {
    "floor_mass": {"storey_height": 0.7, "bay_width": -0.5},
    "yield_stress": {"elastic_modulus": 0.6, "bays": 0.4},
}


def study_with(parameters, storeys=3, size=1024, outer=None, **more):
    study = {
        "fixed": {"system": "mrf"},
        "sample": {"size": size, "seed": 3, "parameters": parameters, **more},
        "analyses": ["modal"],
    }
    if isinstance(storeys, list):
        study["grid"] = {"storeys": storeys}
    elif storeys:
        study["fixed"]["storeys"] = storeys
    return study | (outer or {})


def drawn(*arguments, **keys):
    grid = Study.load(study_with(*arguments, **keys)).grid
    return {name: np.array(grid.labels(name)) for name in grid.varied}


def pearson(one, other):
    return np.corrcoef(one, other)[0, 1]


@pytest.mark.parametrize(
    ("method", "masses"),
    [
        ("lhs", [33566.0214348, 45579.56463, 40218.8249858, 41598.705396, 37516.3957081]),
        ("sobol", [39203.7519834, 43913.9597823, 35919.2925511, 41154.8202639, 51255.0667779]),
    ],
)
def test_a_released_sample_keeps_its_draws(method, masses):
    laws = {
        "storeys": {"uniform": [2, 9]},
        "floor_mass": {"lognormal": ["40 t", 0.1]},
        "bay_width": {"normal": ["6 m", "0.2 m"]},
        "columns": {"choice": ["HEB300", "HEB400"]},
    }
    assert drawn(laws, None, 5, method=method)["floor_mass"].tolist() == masses


@pytest.mark.parametrize("method", ["lhs", "sobol"])
def test_correlations_are_those_of_a_gaussian_copula(method):
    values = drawn(LAWS, method=method, correlations=PAIRS)
    stress = values["yield_stress"]
    modulus = values["elastic_modulus"]
    assert pearson(values["floor_mass"], values["storey_height"]) == approx(0.7, abs=0.005)
    assert pearson(np.log(stress), np.log(modulus)) == approx(0.6, abs=0.005)
    lognormal = math.expm1(0.6 * 0.5 * 0.3) / math.sqrt(math.expm1(0.25) * math.expm1(0.09))
    assert pearson(stress, modulus) == approx(lognormal, abs=0.03)
    ranks = stats.spearmanr(values["floor_mass"], values["bay_width"]).statistic
    assert ranks == approx(6 / math.pi * math.asin(-0.25), abs=0.02)
    assert pearson(values["storey_height"], values["bay_width"]) == approx(0, abs=0.02)
    assert pearson(stress, values["bays"]) > 0.3


@pytest.mark.parametrize("size", [1, 2, 3, 64])
def test_correlations_only_change_the_order_of_each_parameters_values(size):
    apart = drawn(LAWS, size=size)
    together = drawn(LAWS, size=size, correlations=PAIRS)
    for name in LAWS:
        assert sorted(together[name]) == sorted(apart[name])


@pytest.mark.parametrize("method", ["lhs", "sobol"])
@pytest.mark.parametrize(
    ("correlation", "over_one", "tolerance"),
    [
        (0, 6, 0.01),
        (0.5, 6 * (1 + 5 * 0.5), 0.01),
        (-0.15, 6 * (1 - 5 * 0.15), 0.02),
        ({"adjacent": 0.8}, 6 * 1.8 / 0.2 - 2 * 0.8 * (1 - 0.8**6) / 0.2**2, 0.01),
    ],
)
def test_the_variance_of_a_sum_over_the_storeys(method, correlation, over_one, tolerance):
    law = MASS | BY_STOREY | {"correlation": correlation}
    masses = drawn({"floor_mass": law}, 6, method=method)["floor_mass"]
    assert masses.sum(axis=1).var() == approx(over_one * 4e3**2, rel=tolerance)
    strata = np.sort((1024 * stats.norm(40e3, 4e3).cdf(masses)).astype(int), axis=0)
    assert (np.arange(1024) == strata.T).all()


def test_values_by_storey_are_correlated_with_other_parameters():
    laws = {
        "floor_mass": MASS | BY_STOREY | {"correlation": 0.5},
        "storey_height": HEIGHT | BY_STOREY | {"correlation": 0.32},
        "bay_width": {"normal": ["6 m", "20 cm"]},
    }
    values = drawn(laws, correlations={"floor_mass": {"storey_height": 0.6, "bay_width": 0.3}})
    found = np.corrcoef(np.column_stack([values[name] for name in laws]).T)
    assert found[:3, 3:6] == approx(0.6 * (0.4 + 0.6 * np.eye(3)), abs=0.01)
    assert found[:3, 6] == approx(0.3, abs=0.01)


@pytest.mark.parametrize("size", [4, 50])
def test_a_taller_building_leaves_the_others_their_values(size):
    laws = {"floor_mass": MASS | BY_STOREY | {"correlation": 0.5}, "storey_height": HEIGHT}
    pairs = {"floor_mass": {"storey_height": 0.3}}
    low = Study.load(study_with(laws, [2, 3], size, correlations=pairs)).grid
    tall = Study.load(study_with(laws, [2, 3, 12], size, correlations=pairs)).grid
    assert list(low) == list(tall)[: 2 * size]
    assert tall[2 * size]["floor_mass"][:3] == low[size]["floor_mass"]


@pytest.mark.parametrize(
    ("laws", "outer"),
    [
        ({"storeys": {"uniform": [1, 5]}}, {}),
        ({"tall": {"uniform": ["3 m", "15 m"]}}, {"derived": {"storeys": "round(tall / 3)"}}),
        ({}, {"buildings": {f"b{n}": {"storeys": n} for n in range(1, 6)}}),
    ],
)
def test_each_variant_gets_a_value_for_each_of_its_storeys(laws, outer):
    study = Study.load(study_with(laws | {"floor_mass": MASS | BY_STOREY}, None, 10, outer))
    assert {variant["storeys"] for variant in study.grid} == {1, 2, 3, 4, 5}
    assert all(len(set(variant["floor_mass"])) == variant["storeys"] for variant in study.grid)
    assert Plan(study).storeys == 5


def test_a_formula_scatters_a_list_storey_by_storey():
    outer = {
        "fixed": {"system": "mrf", "storeys": 3, "nominal": ["50 t", "40 t", "20 t"]},
        "derived": {"floor_mass": "nominal * scatter"},
    }
    laws = {"scatter": {"correlation": "50%", "lognormal": [1, 0.1], **BY_STOREY}}
    for variant in Study.load(study_with(laws, None, 5, outer)).grid:
        assert variant["floor_mass"] == approx(np.multiply(variant["scatter"], [5e4, 4e4, 2e4]))


@pytest.mark.parametrize(
    ("shape", "sizes", "area"),
    [
        ("RECT", {"width": "0.8 * depth", "depth": DEPTH}, lambda d: 0.8 * d * d),
        ("BOX", {"width": DEPTH, "thickness": "2 cm"}, lambda d: 4 * 0.02 * (d - 0.02)),
        ("chs", {"diameter": DEPTH, "wall": "1/2 in"}, lambda d: math.pi * 0.0127 * (d - 0.0127)),
        (
            "I",
            {"flange": "20 mm", "web": "10 mm", "width": "bay_width / 20", "depth": DEPTH},
            lambda d: 2 * 0.3 * 0.02 + 0.01 * (d - 0.04),
        ),
    ],
)
def test_a_section_has_its_drawn_dimensions(shape, sizes, area):
    grid = Study.load(study_with({"beams": {shape: sizes}}, size=8)).grid
    name = next(f"beams_{key}" for key, size in sizes.items() if size is DEPTH)
    strata = 8 * stats.norm(0.5, 0.02).cdf(grid.values(name))
    assert sorted(strata.astype(int)) == list(range(8))
    for variant in grid:
        assert variant["beams"].area == approx(area(variant[name]), rel=1e-5)


def test_a_draw_that_is_no_section_is_refused_unless_it_is_skipped():
    laws = {"columns": {"BOX": {"width": "300 mm", "wall": {"uniform": ["100 mm", "200 mm"]}}}}
    with pytest.raises(InputError, match=r"columns: the walls of BOX300x1.* `skip` such draws"):
        Plan(Study.load(study_with(laws, size=4)))
    skip = {"skip": "columns_wall > '150 mm'"}
    assert Plan(Study.load(study_with(laws, 3, 4, skip))).variants == 2


def test_a_formula_within_braces_keeps_its_comma():
    beams = parse_value("{RECT: {width: max(0.25, depth / 2), depth: {uniform: [0.4, 0.6]}}}")
    for variant in Study.load(study_with({"beams": beams}, size=4)).grid:
        assert variant["beams_width"] == approx(max(0.25, variant["beams_depth"] / 2))


def test_two_sections_may_follow_one_draw_of_ones_own():
    laws = {
        "size": DEPTH,
        "columns": {"RECT": {"width": "size", "depth": "width"}},
        "beams": {"RECT": {"width": "30 cm", "depth": "1.2 * size"}},
    }
    study = Study.load(study_with(laws, size=4))
    assert Plan(study).warnings == []
    for variant in study.grid:
        assert variant["columns"].area == approx(variant["size"] ** 2, rel=1e-5)
        assert variant["beams"].area == approx(0.36 * variant["size"], rel=1e-5)


EVERYTHING = """
fixed: {system: mrf}
grid: {stories: [2, 3]}
sample:
  per: record
  parameters:
    yield_stress: {lognormal: [260 MPa, 0.07]}
    story_height: {normal: [3 m, 10 cm], per: story, correlation: {adjacent: 0.5}}
    beams:
      RECT: {width: depth / 2, height: {normal: [500 mm, 20 mm]}}
      per: storey
      correlation: 0.5
    columns: {BOX: {width: 300 mm, wall: {uniform: [15 mm, 20 mm]}}}
  correlations:
    yield_stress: {yield_stress: 1, columns.wall: -0.4, story_height: 0.2}
    beams_height: {story_height: 0.3}
records: {synthetic: {count: 6}}
analyses: [history]
"""


@pytest.mark.parametrize("overrides", [{}, {"columns": "HEB300"}, {"storey_height": "3 m"}])
def test_a_stored_study_has_the_same_variants(overrides):
    study = Study.load(yaml.safe_load(EVERYTHING), overrides=overrides)
    assert study.grid.shape == (2, 6)
    assert list(Study.load(study.to_dict()).grid) == list(study.grid)
    assert list(StoredStudy.read(study.to_dict(), {}, None).grid) == list(study.grid)


def test_the_schema_knows_the_keys():
    validator = jsonschema.Draft202012Validator(study_schema())
    validator.validate(yaml.safe_load(EVERYTHING))
    slips = {"per: record": "seed: 1", "wall:": "wal:", "adjacent": "near", "-0.4": "-4"}
    slips["0.07]"] = "0.07], per: storey"
    for right, wrong in slips.items():
        assert not validator.is_valid(yaml.safe_load(EVERYTHING.replace(right, wrong))), wrong


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        (
            {
                "floor_mass": {"storey_height": 0.9, "bay_width": 0.9},
                "storey_height": {"bay_width": -0.9},
                "yield_stress": {"bays": 0.2},
            },
            r"of `bay_width`, `floor_mass`, `storey_height` cannot all hold.* not positive "
            r"definite \(its least eigenvalue is -0.8\).* 0.55 times each",
        ),
        ({"floor_mass": {"bays": 1}}, "not positive definite"),
        ({"floor_mass": {"bays": 1.2}}, "out of range"),
        ({"floor_mass": {"floor_mass": 0.5}}, "with itself is 1"),
        ({"floor_mass": {"bays": 0.2}, "bays": {"floor_mass": 0.3}}, "has 0.2 already"),
        ({"floor_mas": {"bays": 0.2}}, "did you mean 'floor_mass'"),
        ({"floor_mass": {"storeys": 0.2}}, "`storeys` has no distribution"),
        ([["floor_mass", "bays", 0.2]], "write each pair like"),
    ],
)
def test_wrong_correlations_are_refused(pairs, message):
    with pytest.raises(InputError, match=message):
        drawn(LAWS, size=4, correlations=pairs)


@pytest.mark.parametrize(
    ("laws", "message"),
    [
        ({"floor_mass": MASS | {"correlation": 0.5}}, "add `per: storey`"),
        ({"floor_mass": MASS | {"per": "bay"}}, "takes only `per: storey`"),
        ({"floor_mass": MASS | {"pre": "storey"}}, "`pre` cannot stand beside"),
        ({"floor_mass": MASS | BY_STOREY | {"correlation": [0.5]}}, "one number for any two"),
        ({"floor_mass": MASS | BY_STOREY | {"correlation": -0.6}}, "floor_mass: .* over 3 storeys"),
        ({"yield_stress": LAWS["yield_stress"] | BY_STOREY}, "does not take a value for each"),
        ({"beams": {"IPE": {"depth": DEPTH}}}, "no shape that can be drawn"),
        ({"beams": {"RECT": {"depth": DEPTH}}}, "lacks its `width`"),
        ({"beams": {"RECT": {"depth": DEPTH, "widht": "3 cm"}}}, "did you mean 'width'"),
        ({"beams": {"RECT": {"depth": DEPTH, "width": 400}}}, "RECT.width: a bare .* `400 mm`"),
        ({"beams": {"RECT": {"depth": DEPTH, "width": "0,8 * depth"}}}, "with decimal points"),
        ({"beams": {"RECT": {"depth": DEPTH, "width": "depth - 5 cm"}}}, "lengths in metres"),
        ({"beams": {"RECT": {"depth": DEPTH, "width": "3 cm"}, "pre": 1}}, "`pre` cannot stand"),
        ({"beams": {"choise": ["IPE300"]}}, "did you mean 'choice'"),
        ({"beams": {"RECT": {"depth": "50 cm", "width": "30 cm"}}}, "draws none"),
        ({"beams": {"RECT": {"depth": "width", "width": "depth"}}}, "in a circle"),
    ],
)
def test_a_wrong_draw_is_refused(laws, message):
    with pytest.raises(InputError, match=message):
        drawn(laws, size=4)


def test_a_paired_plan_grows_with_the_sample_alone():
    outer = {"records": {"synthetic": {"count": 300}, "scale": [1, 2]}, "analyses": ["history"]}
    plan = Plan(Study.load(study_with({"floor_mass": MASS}, 1, 600, outer, per="record")))
    assert plan.cases["history"].keys.shape == (600, 2)
    assert np.bincount(plan.paired).tolist() == [2] * 300
    assert plan.warnings == []
    few = Plan(Study.load(study_with({"floor_mass": MASS}, 1, 5, outer, per="record")))
    assert "5 draws leave some of 300 records unused" in few.warnings[0]


@pytest.mark.parametrize(
    ("outer", "more", "message"),
    [
        ({}, {}, "sample.size: is required"),
        ({}, {"per": "record"}, "no records to draw for"),
        ({}, {"per": "storey"}, "beside a parameter's distribution"),
        (
            {
                "records": {"synthetic": {}},
                "fits": {"f": {"y": "T_1", "model": "a * floor_mass", "mean_over": "record"}},
            },
            {"per": "record"},
            "use `mean_over: sample`",
        ),
    ],
)
def test_a_wrong_pairing_is_refused(outer, more, message):
    with pytest.raises(InputError, match=message):
        Study.load(study_with({"floor_mass": MASS}, 2, None, outer, **more))


@pytest.mark.parametrize(("size", "width", "seed"), [(1, 1, 0), (7, 3, 1), (1000, 12, 2**40)])
def test_our_hypercube_has_scipy_s_points(size, width, seed):
    expected = stats.qmc.LatinHypercube(width, seed=seed).random(size)
    assert np.array_equal(latin_hypercube(size, width, seed), expected)
