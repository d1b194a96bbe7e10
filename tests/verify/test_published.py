"""The committed reports/ against a fresh run, and against what is promised of it."""

import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

from tests.verify.helpers import ROOT, ropecheck
from verify._files.baseline import read_results
from verify._report.files import report_files

REPORTS = ROOT / "reports"
PUBLISHED = read_results(REPORTS / "results.json")
BY_NAME = {(check.id, check.form): check for check in PUBLISHED.checks}
WORDS = {"id", "form", "title", "latex", "note", "scope", "functions", "expected", "tolerance"}


def test_a_fresh_run_gives_the_published_results(tmp_path):
    run = ropecheck(
        "verify", "--out", tmp_path, "--no-figures", "--against", REPORTS / "results.json"
    )
    assert run.returncode == 0, run.stdout + run.stderr
    fresh = read_results(tmp_path / "results.json")
    for old, new in zip(PUBLISHED.checks, fresh.checks, strict=True):
        assert old.model_dump(include=WORDS) == new.model_dump(include=WORDS)
    assert fresh.papers == PUBLISHED.papers
    assert [(s.id, s.title) for s in fresh.studies] == [(s.id, s.title) for s in PUBLISHED.studies]


def test_the_pages_and_tables_are_those_of_the_published_results(monkeypatch):
    monkeypatch.setattr("verify._report.figures.svg", lambda figure: "")
    files = report_files(PUBLISHED, workers=1)
    assert set(files) == set(json.loads((REPORTS / ".ropecheck.json").read_text())["files"])

    def comparable(text):  # the typesetting differs between versions of its library
        return re.sub(r"<math.*?</math>", "", text)

    for name, text in files.items():
        stored = (REPORTS / name).read_text(encoding="utf-8")
        assert name.endswith(".svg") or comparable(stored) == comparable(text), name


def test_the_report_is_small():
    assert (
        sum(path.stat().st_size for path in REPORTS.rglob("*") if "partial" not in path.parts) < 5e6
    )


def test_corrected_forms_are_confirmed_at_the_formal_order():
    for check in PUBLISHED.checks:
        assert check.verdict == check.expected != "inconclusive"
        if check.form == "corrected":
            assert check.verdict == "confirmed"
            assert max(check.error, check.solver_error) <= 1e-8
        if check.order and check.grids[0].scheme == "three-point":
            assert check.order == pytest.approx(2, abs=0.1)


def test_each_slip_has_its_counter_example_its_size_and_its_remedy():
    errata = (REPORTS / "errata.md").read_text(encoding="utf-8")
    slips = [check for check in PUBLISHED.checks if check.verdict in ("refuted", "unreadable")]
    assert "transcription" in errata
    assert len(slips) == errata.count("\n## ") > 0
    for slip in slips:
        assert BY_NAME[slip.id, "corrected"].verdict == "confirmed"
        assert slip.verdict == "unreadable" or (slip.counterexample and slip.real_rope_error)


def test_links_lead_somewhere_and_nothing_comes_from_the_network():
    class Page(HTMLParser):
        def __init__(self, name):
            super().__init__()
            self.ids, self.links = set(), []
            self.feed((REPORTS / name).read_text(encoding="utf-8"))

        def handle_starttag(self, tag, attrs):
            self.ids |= {value for name, value in attrs if name == "id"}
            self.links += [value for name, value in attrs if name in ("href", "src")]

    pages = {name: Page(name) for name in ("index.html", "errata.html")}
    for name, page in pages.items():
        for file, _, anchor in (link.partition("#") for link in page.links):
            assert (REPORTS / (file or name)).is_file()
            assert not anchor or anchor in pages[file or name].ids


_PROBE = """<script>addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  document.title = JSON.stringify({
    pictures: all("img").length,
    unloaded: all("img").filter((image) => !image.naturalWidth).length,
    formulas: all("math").filter((math) => math.getBoundingClientRect().height > 8).length,
    untypeset: all("math").filter((math) => math.textContent.includes("\\\\")).length,
    sideways: document.documentElement.scrollWidth > innerWidth,
    summary: document.querySelector("header").getBoundingClientRect().bottom,
  });
});</script>"""


@pytest.mark.parametrize("width", [1366, 500])
def test_the_page_in_a_browser(tmp_path, width):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if browser is None:
        pytest.skip("Chromium is not installed; Debian's package is `chromium`")
    page = shutil.copytree(REPORTS, tmp_path / "reports") / "index.html"
    page.write_text(page.read_text(encoding="utf-8") + _PROBE, encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update", "--dump-dom"]
    flags += [f"--user-data-dir={tmp_path / 'profile'}", f"--window-size={width},900"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    shown = subprocess.run(
        [browser, *flags, page.as_uri()], capture_output=True, timeout=120, check=True
    )
    found = json.loads(re.search(r"<title>(.*?)</title>", shown.stdout.decode())[1])
    assert found["pictures"] == sum(
        bool(item.figure) for item in (*PUBLISHED.checks, *PUBLISHED.studies)
    )
    assert found["formulas"] >= len(PUBLISHED.checks)
    assert (found["unloaded"], found["untypeset"], found["sideways"]) == (0, 0, False)
    assert width < 1000 or found["summary"] < 768, "the summary must fit the first screen"
