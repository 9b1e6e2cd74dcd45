"""The manual's examples run, and its generated page is current."""

import json
import re
import runpy
from pathlib import Path

import pytest

from quakegrid import Study
from quakegrid.study import Plan

ROOT = Path(__file__).parents[2]
PAGES = "\n".join(path.read_text() for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")))


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES, re.DOTALL)


def test_the_reference_is_current():
    page = runpy.run_path(str(ROOT / "docs" / "reference.py"))["page"]()
    assert (ROOT / "docs" / "reference.md").read_text() == page + "\n", "run `make docs`"


@pytest.mark.parametrize("text", blocks("yaml"), ids=lambda text: text.split()[1])
def test_example_studies_are_valid(tmp_path, text):
    (tmp_path / "example.yaml").write_text(text)
    assert Plan(Study.load(tmp_path / "example.yaml")).warnings == []


def test_python_examples_and_notebooks_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    programs = blocks("python")
    for path in ROOT.glob("notebooks/*.ipynb"):
        cells = [c for c in json.loads(path.read_text())["cells"] if c["cell_type"] == "code"]
        assert not any(cell["outputs"] for cell in cells)
        programs.append("\n".join("".join(cell["source"]) for cell in cells))
    for program in programs:
        names = {}
        exec(program, names)
        assert (names["results"].status_modal == "ok").all()
