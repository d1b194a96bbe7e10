"""Reading a case file, and all that can be found wrong with it before any value is known."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from verify._cases.schema import COORDINATES, Spec
from verify._cases.units import SI_UNITS, require_dimension
from verify._cases.values import Value
from verify._common.errors import InputError
from verify._files.text import decoded, read_bytes
from verify._formulas.names import names_used, require_known
from verify._formulas.parse import NAME
from verify._formulas.tree import Node, walk

CaseSource = str | os.PathLike[str] | Mapping[str, Any]
"""The path of a case file, or its tables as a dictionary."""


@dataclass(frozen=True)
class CaseFile:
    name: str
    data: Mapping[str, Any]
    spec: Spec
    let: dict[str, Node]

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Give the file and the place to any complaint made within."""
        try:
            yield
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"{self.name}: {place}: {error}") from error

    def values(self, *tables: str) -> Iterator[tuple[str, Value]]:
        """Every value of these tables, with its place."""
        for table in tables:
            yield from _values(table, getattr(self.spec, table))

    def label(self, name: str) -> str:
        """A name of [vary] for an axis, with its unit where the file shows what it measures."""
        shown = [v for _, v in _values(name, self.spec.vary[name]) if v.unit]
        shown += [v for _, v in self.values(*ROPE_TABLES) if v.node == Node("name", name)]
        dimension = shown[0].dimension if shown else None
        return f"{name} ({(SI_UNITS[dimension] or '–') if dimension else 'SI'})"


ROPE_TABLES = ("rope", "load", "left", "right", "breaks", "patches", "strains", "output")


def read_case(source: CaseSource) -> CaseFile:
    name, data = (
        ("case", dict(source))
        if isinstance(source, Mapping)
        else (str(source), _toml(Path(source)))
    )
    if data.get("format", 1) != 1 or data.get("format") is True:
        raise InputError(f"{name}: format: this ropecheck reads format 1, not {data['format']!r}")
    try:
        spec = Spec.model_validate(data)
    except ValidationError as error:
        raise InputError(f"{name}: {_first_complaint(error)}") from None
    case = CaseFile(name, data, spec, {key: value.node for key, value in spec.let.items()})
    _require_sound_names(case)
    return case


def _toml(path: Path) -> dict[str, Any]:
    text = decoded(read_bytes(path), str(path))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause = "it nests too deeply" if isinstance(error, RecursionError) else error
        raise InputError(f"{path}: this is not valid TOML: {cause}") from error


def _first_complaint(error: ValidationError) -> str:
    first = error.errors()[0]
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in first["loc"])
    place, context = "".join(steps).removeprefix("."), first.get("ctx", {})
    causes = {
        "missing": "this is missing",
        "value_error": str(context.get("error")),
        "list_type": f"must be a list of tables, each headed [[{place}]]",
        "dict_type": "must be a table",
        "too_long": f"there may be {context.get('max_length', 0):,} at most",
    }
    cause = causes.get(first["type"], first["msg"].replace("Input should", "must"))
    return f"{place}: {cause}" if place else cause


def _values(place: str, item: Any) -> Iterator[tuple[str, Value]]:
    if isinstance(item, Value):
        yield place, item
    elif isinstance(item, list):
        for k, part in enumerate(item, start=1):
            yield from _values(f"{place}[{k}]", part)
    elif isinstance(item, dict):
        for key, part in item.items():
            yield from _values(f"{place}.{key}", part)
    elif isinstance(item, BaseModel):
        for key, field in type(item).model_fields.items():
            yield from _values(f"{place}.{field.alias or key}", getattr(item, key))


def _require_sound_names(case: CaseFile) -> None:
    spec = case.spec
    coordinates = COORDINATES[spec.check.quantity] if spec.check else ()
    defined = [*(("vary", name) for name in spec.vary), *(("let", name) for name in spec.let)]
    for table, name in defined:
        with case.at(f"{table}.{name[:40]}"):
            if not re.fullmatch(NAME, name) or name in ("pi", "π"):
                raise ValueError("a name is made of letters, digits and _, and is not pi")
            if name in coordinates or (table == "let" and name in spec.vary):
                raise ValueError(
                    f"this name is taken by {'the formula' if name in coordinates else '[vary]'}"
                )

    everything = [value.node for _, value in case.values("let", "check", *ROPE_TABLES)]
    indices = {
        part.parts[1].text for node in everything for part in walk(node) if part.kind == "series"
    }
    for place, value in case.values("let"):
        with case.at(place):
            # A formula that comes later, from Python, may bring any index.
            later = () if spec.check and spec.check.formula else names_used(value.node, case.let)
            require_known(value.node, case.let, {*spec.vary, *indices, *later, "i", "j", "x"})
    for place, value in case.values("vary"):
        with case.at(place):
            own = re.split(r"[.\[]", place)[1]
            not_yet = list(spec.vary)[list(spec.vary).index(own) :]
            for name in (name for name in names_used(value.node, case.let) if name in not_yet):
                raise ValueError(
                    f"only earlier names of [vary] may be used here, and {name!r} is not one"
                )
            require_known(value.node, case.let, spec.vary)
    for place, value in case.values("check", *ROPE_TABLES):
        with case.at(place):
            own_names = coordinates if place.startswith("check") else filter(None, [value.index])
            require_known(value.node, case.let, {*spec.vary, *own_names})
    _require_sound_units(case)


def _require_sound_units(case: CaseFile) -> None:
    """Expressions carry no dimensions, but a bare name is held to the unit that it was given."""
    measured = {}
    for place, value in case.values("vary", "let"):
        if value.unit and value.dimension:
            measured[re.split(r"[.\[]", place)[1]] = value.dimension
            with case.at(place):
                if value.unit in (*case.spec.vary, *case.let) and value.unit != "m":
                    raise ValueError(
                        f"{value.unit!r} is both a unit and a name; a product needs its *"
                    )
    for place, value in case.values(*ROPE_TABLES):
        if value.node.kind == "name" and value.node.text in measured:
            with case.at(place):
                require_dimension(value.node.text, measured[value.node.text], value.dimension)
