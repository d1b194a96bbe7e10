"""This tree beside release 0.1.0, each compiled as an install would leave it."""

import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]

_FIRST_RELEASE = "af82c98"
_PACKAGES = ("analytic", "discrete", "verify")


@contextmanager
def trees() -> Iterator[tuple[Path, Path]]:
    """The old and the new. Python finds the packages of the folder that it is run in."""
    with tempfile.TemporaryDirectory() as folder:
        old, new, archive = (Path(folder, name) for name in ("old", "new", "old.zip"))
        command = ["git", "archive", "--output", archive, _FIRST_RELEASE, *_PACKAGES, "examples"]
        subprocess.run(command, cwd=ROOT, check=True)
        shutil.unpack_archive(archive, old)
        for package in _PACKAGES:
            shutil.copytree(ROOT / package, new / package)
        shutil.copytree(old / "examples", new / "examples")  # the same files for both
        compileall.compile_dir(folder, quiet=1)
        yield old, new


def solving(tree: Path, name: str, size: int, tolerance: float) -> list[float]:
    """Seconds and GB."""
    arguments = ["benchmarks.speed.loads", name, str(size), str(tolerance)]
    return json.loads(_python(tree, arguments, status=0))


def command(tree: Path, arguments: str, status: int) -> float:
    start = time.perf_counter()
    _python(tree, ["verify", *arguments.split()], status)
    return time.perf_counter() - start


def _python(tree: Path, arguments: list[str], status: int) -> str:
    run = subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=tree,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        check=False,
    )
    if run.returncode != status:
        raise RuntimeError(f"{' '.join(arguments)} in {tree.name}:\n{run.stderr}")
    return run.stdout
