"""The report's pages, as HTML that works offline and as Markdown."""

import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup

from verify._common.wording import figure, parameters, percent
from verify._report.topics import chapters, counts, surprises
from verify._report.wording import case_of, counterexample, covered, size_of, upshot
from verify._results.records import CheckResult, Results


def stem(check: CheckResult) -> str:
    return f"{check.id}.{check.form}"


def pages(results: Results, figures: bool) -> dict[str, str]:
    parts = chapters(results)
    context = {
        "results": results,
        "chapters": parts,
        "slips": [topic for chapter in parts for topic in chapter.slips],
        "surprises": surprises(results),
        "present": {check.id: check.verdict for check in reversed(results.checks)},
        "counts": counts(results),
        "provenance": list(_flattened(results.provenance)),
        "rerun": partial(_rerun, results),
        "figures": figures,
    }
    # The report on one formula of a user's is its own erratum.
    context["with_errata"] = bool(
        results.papers or results.checks[1:] or results.checks[0].expected
    )
    names = ["index.html", "README.md"] + ["errata.html", "errata.md"] * bool(
        context["with_errata"]
    )
    files = {name: _render(name if results.papers else f"own-{name}", context) for name in names}
    for chapter in parts if results.papers else ():
        files[f"{chapter.key}.md"] = _render("chapter.md", context | {"chapter": chapter})
    return files


def _flattened(provenance: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for name, value in provenance.items():
        if isinstance(value, dict):
            value = [f"{key} {item}" for key, item in value.items()]
        yield name, ", ".join(value) if isinstance(value, list) else str(value)


def _rerun(results: Results, check: CheckResult) -> str:
    provenance = results.provenance
    if not results.papers:
        return f"{provenance['command']} --case {check.shown_case}"
    return f"ropecheck verify {check.id} --seed {provenance['seed']} --case {check.shown_case}"


def _render(name: str, context: dict[str, Any]) -> str:
    text = _environment(html=name.endswith(".html")).get_template(name).render(context)
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


@cache
def _environment(html: bool) -> Environment:
    environment = Environment(
        loader=PackageLoader("verify._report"),
        autoescape=html,
        finalize=None if html else _markdown_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    words = (figure, parameters, percent, case_of, counterexample, covered, upshot)
    say = {word.__name__: word for word in words}
    environment.globals |= {"say": say, "stem": stem, "size_of": size_of}
    environment.filters |= {"mathml": _mathml, "code": _code, "raw": Markup}
    return environment


def _mathml(latex: str) -> Markup:
    """Parts set apart by \\quad become separate elements, so that a long line can wrap."""
    parts = (convert(rf"\displaystyle {part}") for part in latex.split(r"\quad"))
    return Markup(" ".join(parts).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))


def _markdown_text(value: Any) -> str:
    """Text stays text, unless a template marks it as Markdown."""
    if isinstance(value, Markup):
        return str(value)
    text = " ".join(str(value).split()).replace("&", "&amp;").replace("<", "&lt;")
    return re.sub(r"([\\`*\[\]|$~>#]|(?<!\w)_|_(?!\w))", r"\\\1", text)


def _code(text: str) -> Markup:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if "`" in text else ""
    return Markup(f"{fence}{padding}{' '.join(text.split())}{padding}{fence}")
