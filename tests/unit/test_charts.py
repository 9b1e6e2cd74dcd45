"""A chart's SVG shows its data where its axes say, and matplotlib draws the same."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from quakegrid.report.charts.chart import Area, Chart, Line, Panel, Rule, Schedule
from quakegrid.report.charts.scales import Scale, scales_of
from quakegrid.report.charts.svg import svg
from quakegrid.report.figures.from_chart import figure_of

RED = "#ff0000"


def elements(chart, kind):
    return ElementTree.fromstring(svg(chart)).findall(f".//{{*}}{kind}")


def red_path(chart):
    return next(own for own in elements(chart, "path") if own.get("stroke") == RED).get("d")


@pytest.mark.parametrize("log", [False, True])
def test_points_stand_at_the_ticks_of_their_values(log):
    chart = Chart.of([Panel("", "x", "y", [Line([1, 2, 5], [20, 40, 30], RED)], log_x=log)])
    ticks = {own.text: own for own in elements(chart, "text")}
    points = np.array(re.findall(r"[ML]([\d.]+) ([\d.]+)", red_path(chart)), float)
    assert points[:, 0] == approx([float(ticks[x].get("x")) for x in "125"], abs=0.11)
    baselines = [float(ticks[y].get("y")) for y in ("20", "40", "30")]
    assert points[:, 1] + 3 == approx(baselines, abs=0.11)
    assert points[1, 1] < points[0, 1]


def test_a_missing_value_breaks_a_line():
    line = Line([0, 1, np.nan, 2, 3, 4], [0, 1, 1, 2, np.inf, 4], RED)
    assert re.findall("[ML]", red_path(Chart.of([Panel("", "", "", [line])]))) == [*"MLMM"]


@pytest.mark.parametrize("values", [[], [np.nan], [0.0], [3.0, 3.0], [-2.0], [1e-300, 1e300]])
def test_any_values_give_a_picture(values):
    marks = [Line(values, values, 0, label="a", dots=True), Area(values, values, 0, 0.5)]
    panel = Panel("", "", "", marks, x_limits=(0, None), by_storey=True, legend=True)
    chart = Chart.of([panel] * 5)
    assert len(elements(chart, "clipPath")) == 5
    assert not re.search(b"nan|inf", svg(chart))


def test_names_stay_text():
    name = "</text><script>alert(1)</script> & $_\x01"
    panel = Panel(name, name, name, [Rule(1, True, 0, label=name)], legend=True)
    chart = Chart([panel, Schedule([name], [[name]])], 10, 3, (1, 2), name)
    assert [own.text for own in elements(chart, "text")].count(name[:-1] + " ") == 7
    assert not elements(chart, "script")


def test_ticks_are_round_and_storeys_whole():
    assert Scale(-0.02, 0.93).ticks(5) == approx([0, 0.2, 0.4, 0.6, 0.8])
    assert Scale(0.9, 3.1).ticks(6, whole=True) == [1, 2, 3]
    assert Scale(-1.1, 0.4, log=True).ticks(5) == approx([0.1, 0.2, 0.5, 1, 2])


def test_a_drawing_has_one_scale():
    x, y = scales_of(Panel("", "", "", [Line([0, 6], [0, 30], 0)], to_scale=True), 200, 100)
    assert x.span / 200 == approx(y.span / 100)
    assert x.low < 0 < 6 < x.high and y.low < 0 < 30 < y.high


def test_matplotlib_draws_the_same_data():
    marks = [Area([1, 2, 2], [1, 1, 2], 0, 0.2), Line([1, 2], [3, 4], 1, label="_mine")]
    panel = Panel("title", "x", "y", [*marks, Rule(1.5, True, RED)], log_x=True, legend=True)
    figure = figure_of(Chart.of([panel]), "a note")
    (axes,) = figure.axes
    assert axes.lines[0].get_xydata().tolist() == [[1, 3], [2, 4]]
    assert axes.lines[1].get_xdata() == [1.5, 1.5]
    assert (len(axes.patches), axes.get_xscale(), axes.get_title()) == (1, "log", "title")
    assert (len(axes.get_legend().texts), figure.get_suptitle()) == (1, "a note")
