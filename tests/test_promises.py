"""What a release offered keeps working. Add to tests/released/, and never change what is there."""

import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest
import typer

import verify
from verify._catalogue import KEYS, PAPER_KEYS
from verify._cli.commands import app
from verify._files.baseline import read_results

RELEASES = sorted((Path(__file__).parent / "released").iterdir())


def surface():
    """Each public name with its parameters, and each command with its flags."""

    def parameters(member):
        if not (inspect.isfunction(member) or inspect.ismethod(member)):
            return []
        return [name for name in inspect.signature(member).parameters if name != "self"]

    papers = [f"analytic.{key}" for key in KEYS] + [f"analytic.{k}.printed" for k in PAPER_KEYS]
    found = {}
    for module in map(import_module, ["analytic", *papers, "discrete", "verify"]):
        for name in module.__all__:
            member, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(member)
            if inspect.isclass(member):
                fields = (
                    [f.name for f in dataclasses.fields(member)]
                    if dataclasses.is_dataclass(member)
                    else []
                )
                found[path] = [n for n in getattr(member, "_fields", fields) if n[0] != "_"]
                own = [
                    n
                    for n in vars(member)
                    if n[0] != "_" and n not in found[path] and "model_" not in n
                ]
                found |= {f"{path}.{n}": parameters(getattr(member, n)) for n in own}
    for name, command in typer.main.get_command(app).commands.items():
        found |= {
            f"ropecheck {name} {flag}": []
            for p in command.params
            for flag in p.opts
            if flag[0] == "-"
        }
    return found


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_names_parameters_and_flags_remain(release):
    today = surface()
    for name, parameters in json.loads((release / "api.json").read_text()).items():
        assert today[name][: len(parameters)] == parameters, name


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_stored_files_open_whole(release):
    stored = json.loads((release / "results.json").read_text(encoding="utf-8"))
    assert (
        read_results(release / "results.json").model_dump(mode="json", exclude_unset=True) == stored
    )
    assert verify.solve(release / "solve.toml").gaps == pytest.approx([0.0049570305], rel=1e-6)
    assert verify.check(release / "check.toml").repairs[0].formula == "P*M/(EF*below)"


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_stored_baseline_still_selects_its_checks_and_their_verdicts_stand(release):
    ids = {check.id for check in read_results(release / "results.json").checks}
    run = verify.verify(sorted(ids), against=release / "results.json", workers=1)
    assert ids <= {id_ for id_, _ in run.verdicts}
    assert not [change for change in run.changes if "verdict" in change]
