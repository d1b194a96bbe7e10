"""What it takes to run something again, with nothing that names a person, a host or a folder."""

import hashlib
import json
import platform
import shlex
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import scipy.linalg  # noqa: F401  (its BLAS is listed only once it is loaded)
from threadpoolctl import threadpool_info

from verify._files.text import printable

_LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "matplotlib",
    "pydantic",
    "pint",
    "jinja2",
    "latex2mathml",
)


def digest_of(inputs: Any) -> str:
    return hashlib.sha256(json.dumps(inputs, sort_keys=True, default=repr).encode()).hexdigest()


def provenance(arguments: Sequence[str], inputs: Any, seed: int | None = None) -> dict[str, Any]:
    """`arguments` are those that decide the results: not the output folder, nor the workers."""
    blas = {
        f"{library['internal_api']} {library['version']} ({library.get('architecture', 'any')})"
        for library in threadpool_info()
        if library["user_api"] == "blas"
    }
    return {
        "ropecheck": version("ropecheck"),
        "python": platform.python_version(),
        "libraries": {name: version(name) for name in _LIBRARIES},
        "blas": sorted(blas),
        "seed": seed,
        "inputs_sha256": digest_of(inputs),
        "command": shlex.join(["ropecheck", *map(printable, arguments)]),
    }


def provenance_file(record: dict[str, Any]) -> dict[str, str]:
    return {"provenance.json": json.dumps(record, indent=1) + "\n"}
