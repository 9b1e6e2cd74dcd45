import numpy as np
import pytest

import quakegrid
from quakegrid import InputError, Study
from quakegrid.study import Plan
from quakegrid.study.reading.yaml_text import parse_value
from specimens import small_study

FRAMES = {
    "fixed": {"system": "mrf", "storeys": 2},
    "grid": {"length": ["12 m", "60 ft"], "bay_width": ["4 m", "6 m"]},
    "derived": {"bays": "round(length / bay_width)"},
    "analyses": ["modal"],
}


def variants(study, name, **loading):
    return [variant[name] for variant in Study.load(study, **loading).grid]


def test_a_derived_parameter_gives_the_cases_that_its_values_would(run):
    derived = run(FRAMES).results
    assert derived.bays.dims == ("length", "bay_width")
    assert derived.bays.values.tolist() == [[3, 2], [5, 3]]
    assert derived.length.values.tolist() == [12, 18.288]
    assert derived.length.attrs["units"] == "m"
    given = {"fixed": FRAMES["fixed"] | {"bays": 5, "bay_width": "4 m"}, "analyses": ["modal"]}
    again = run(given)
    assert again.counts["computed"] == 0
    assert derived.T_1.sel(length=18.288, bay_width=4) == again.results.T_1


def test_fits_skip_and_the_report_see_it(run, tmp_path):
    study = small_study(
        grid={"storeys": [1, 2, 3, 4]},
        derived={"period": "rate * height", "height": "storeys * storey_height"},
        skip="height > 10",
        fits={"line": {"y": "T_1", "model": "a * height"}},
    )
    study["fixed"]["rate"] = 0.05
    results = run(study).results
    np.testing.assert_allclose(results.T_1, [0.15, 0.3, 0.45, np.nan])
    fitted = quakegrid.fit(tmp_path / "out", "T_1", "a * period")
    assert fitted.predict(period=0.2) == pytest.approx(0.2)
    assert "frames" in dict(quakegrid.figures(results))


def test_it_follows_a_sample_and_buildings():
    study = small_study(
        grid={},
        buildings={"low": {"height": "6 m"}, "tall": {"height": "30 m"}},
        sample={"size": 3, "parameters": {"storey_height": {"uniform": ["3.1 m", "3.2 m"]}}},
        derived={"storeys": "ceil(height / storey_height)"},
    )
    assert variants(study, "storeys") == [2, 2, 2, 10, 10, 10]


def test_rounding_is_not_thrown_by_the_last_bit():
    study = small_study(grid={}, derived={"storeys": "ceil(4.2 / 0.6) + floor(0.3 / 0.1)"})
    assert variants(study, "storeys") == [10]


def test_a_comma_within_braces_does_not_cut_a_formula():
    derived = parse_value("{bays: max(1, min(storeys - 2, 4)), period: 0.1 * storeys}")
    assert variants(small_study(grid={"storeys": [2, 9]}, derived=derived), "bays") == [1, 4]


def test_the_stored_study_derives_the_same():
    stored = Study.load(FRAMES).to_dict()
    assert stored["derived"] == FRAMES["derived"]
    assert variants(stored, "bays") == [3, 2, 5, 3]


def test_set_takes_the_place_of_the_formula_or_of_its_input():
    assert variants(FRAMES, "bays", overrides={"length": "24 m"}) == [6, 4]
    study = small_study(derived={"period": "0.1 * storeys"})
    assert variants(study, "period", overrides={"period": 1}) == [1, 1]


def test_a_derived_hazard_gives_each_variant_its_own_site(run):
    study = small_study(derived={"pga": "0.1 * storeys"}, analyses=["static"])
    derived = run(study).results.V_code.sel(storeys=3)
    given = small_study(analyses=["static"], fixed=study["fixed"] | {"pga": 0.3})
    assert derived == run(given).results.V_code.sel(storeys=3)


def test_a_value_that_cannot_be_is_no_error_where_it_is_skipped(run):
    study = small_study(
        grid={"count": [1, 3]}, derived={"storeys": "count - 1"}, skip="storeys < 1"
    )
    assert run(study).results.status_modal.values.tolist() == ["skipped", "ok"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"derived": {"bays": "length / bay_width"}}, "length is 18.288.*4.572.*use round"),
        ({"derived": {"bays": "round(lenght / bay_width)"}}, "derived.bays: `lenght` has no value"),
        ({"derived": {"bays": "round(length / 0)"}}, "derived.bays: where length is 12"),
        ({"derived": {"bays": "round(length / 100)"}}, "whole number from 1"),
        ({"derived": {"bayz": "round(length)"}}, "did you mean 'bays'"),
        ({"derived": {"storeys": "round(length)"}}, "is given twice"),
        ({"derived": {"bays": "round(n * length)", "n": "bays"}}, "circle"),
        ({"derived": {"bays": "round(length * floor_mass)"}}, "`floor_mass` is not one value"),
        ({"derived": {"bays": "__import__('os')"}}, "there is no function"),
        ({"derived": {"link_length": "length / 20"}}, "grid.length: is varied, but no system"),
        ({"grid": {"length": ["12 m", "40 t"]}}, "another kind of unit"),
        ({"grid": {"length": ["12 m", "18 metrez"]}}, "not a known unit"),
        ({"grid": {"level": ["0.1 g"]}, "derived": {"pga": "2 * level"}}, "is a ratio to g"),
    ],
)
def test_a_wrong_formula_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        Plan(Study.load(FRAMES | changes))


def test_a_name_of_your_own_keeps_its_meaning_once_it_is_a_parameter(tmp_path):
    def study(name):
        return {
            "fixed": {"system": "shear", "storeys": 3},
            "grid": {name: [1, 40]},
            "derived": {"floor_mass": f"1000 * {name}"},
            "analyses": ["modal"],
        }

    with pytest.warns(quakegrid.StudyWarning, match="grid.mass_factor.*name of your own"):
        taken = quakegrid.run(study("mass_factor"), tmp_path / "taken", workers=1, report=False)
    free = quakegrid.run(study("weight"), tmp_path / "free", workers=1, report=False)
    assert (taken.T_1.values == free.T_1.values).all()
    assert list(quakegrid.open_results(tmp_path / "taken").mass_factor) == [1, 40]


def test_a_parameter_that_a_formula_uses_acts_beside_another_of_its_age(tmp_path):
    study = {
        "fixed": {"system": "shear", "storeys": 1},
        "grid": {"stiffness_factor": [1, 0.25]},
        "derived": {"strength_factor": "stiffness_factor"},
        "analyses": ["modal"],
    }
    whole, soft = quakegrid.run(study, tmp_path, workers=1, report=False).T_1.values
    assert soft / whole == pytest.approx(2)
