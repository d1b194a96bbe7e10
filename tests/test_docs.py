"""The examples in the README, in docs/ and in examples/ are run, and say what they print."""

import re
import runpy
import shlex
import shutil
import tomllib

import pytest

import analytic
import discrete
import verify
from tests.verify.helpers import EXAMPLES, ROOT, ropecheck
from verify._catalogue import KEYS
from verify._common import limits
from verify._formulas.functions import FUNCTIONS

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_the_examples_of_a_page(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for language, text in re.findall(r"^```(\w+)\n(.*?)^```", PAGES[page], re.M | re.S):
        if language == "python":
            (tmp_path / "block.py").write_text(text, encoding="utf-8")
            runpy.run_path("block.py")
        elif language == "toml":
            case = tomllib.loads(text)
            assert (
                verify.check(case).verdict == "confirmed"
                if "check" in case
                else verify.solve(case).converged
            )
        elif language == "console":
            command, *shown = text.splitlines()
            printed = ropecheck(*shlex.split(command.removeprefix("$ ropecheck"))).stdout
            assert set(shown) - {"..."} <= set(printed.splitlines())
    for target in re.findall(r"\]\((?!https:)([^)#]+)", PAGES[page]):
        assert (page.parent / target).exists()


@pytest.mark.parametrize(
    ("key", "shown"),
    [
        ("ageing", "three strips: peak 1.500 P"),
        ("hoist", "the load falls by"),
        ("tilt", "fades over 3.32 m"),
        ("tube", "take 66.7%"),
        ("winding", "least tension 0.0 kN"),
    ],
)
def test_the_example_of_a_paper(key, shown, capsys):
    runpy.run_path(str(EXAMPLES / f"{key}.py"))
    assert shown in capsys.readouterr().out


def test_every_public_name_is_in_the_docs():
    text = PAGES[ROOT / "docs" / "python.md"] + PAGES[ROOT / "docs" / "papers.md"]
    packages = [verify, discrete, analytic, *(getattr(analytic, key) for key in KEYS)]
    assert not [
        name
        for package in packages
        for name in package.__all__
        if not re.search(rf"[`.]{name}\b", text)
    ]


def test_the_reference_states_the_limits_and_the_functions():
    text = PAGES[ROOT / "docs" / "case-files.md"]
    stated = {name: value for name, value in vars(limits).items() if name.isupper()}
    unstated = {name for name, value in stated.items() if f"{value:,}" not in text}
    assert unstated == {"MAGNITUDE", "CORNERS", "REPAIR_OPERATIONS"}
    assert all(re.search(rf"\b{name.removeprefix('a')}\b|\b{name}\b", text) for name in FUNCTIONS)
