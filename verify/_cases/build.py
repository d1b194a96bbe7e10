"""A case file at one point of [vary], as a problem for the solver."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

import numpy as np

import discrete
from verify._cases import schema
from verify._cases.damage_row import Damage
from verify._cases.file import CaseFile
from verify._cases.reader import POSITIVE, Reader, require_within, whole_number
from verify._cases.vary import Point
from verify._common import limits, wording
from verify._common.errors import InputError
from verify._formulas.arithmetic import Array, Budget

Extent = tuple[float, float]


class Built(NamedTuple):
    problem: discrete.Problem
    stations: Array | None
    tolerance: float
    strength: Array | None


@contextmanager
def blaming(case: CaseFile, point: Point) -> Iterator[None]:
    """Make the solver's refusals bad input, and say at which point of [vary] they arose."""
    where = f" (with {wording.parameters(point)})" if point else ""
    try:
        yield
    except discrete.ProblemError as error:
        raise InputError(f"{case.name}: {error}{where}") from error
    except InputError as error:
        raise InputError(f"{error}{where}") from error


def build(
    case: CaseFile, point: Point, damage: Sequence[Damage] = (), cables: range | None = None
) -> Built:
    """`cables` are the numbers of those that stand in for an infinitely wide rope."""
    spec, read = case.spec, Reader(case, point, Budget(), cables.start if cables else 1)
    rope = _rope(read, spec.rope, cables)
    left, right = _end(read, "left", spec.left, rope), _end(read, "right", spec.right, rope)
    extent = (-np.inf if left is None else left.x, np.inf if right is None else right.x)
    with case.at("right.x"):
        if extent[0] >= extent[1]:
            raise ValueError(f"must lie right of the left end, at {extent[0]:.12g}")

    output = spec.output
    problem = discrete.Problem(
        rope,
        _load(read, spec, rope.cables),
        left=left,
        right=right,
        breaks=_breaks(read, damage, rope.cables, extent),
        patches=[
            _patch(read, f"patches[{k}]", t, rope, extent) for k, t in enumerate(spec.patches, 1)
        ],
        strains=[
            _strain(read, f"strains[{k}]", t, rope, extent) for k, t in enumerate(spec.strains, 1)
        ],
        softening=_softening(read, spec.rope.softening),
    )
    stations = strength = None
    if output.stations is not None:
        with case.at("output.stations"):
            if len(output.stations) * rope.cables > limits.FIELD_VALUES:
                raise ValueError(f"stations × cables may be {limits.FIELD_VALUES:,} at most")
        stations = read.each("output.stations", output.stations, len(output.stations), *extent)
    if spec.rope.strength is not None:
        strength = read.each("rope.strength", spec.rope.strength, rope.cables, POSITIVE)
    return Built(
        problem, stations, read.one("output.tolerance", output.tolerance, POSITIVE, 0.5), strength
    )


def _rope(read: Reader, table: schema.Rope, stand_in: range | None) -> discrete.Rope:
    if not isinstance(table.cables, str):
        cables = read.whole("rope.cables", table.cables, 2, limits.CABLES)
    elif stand_in is None:
        raise InputError(
            f"{read.case.name}: rope.cables: only `check` takes a rope that is {table.cables}; "
            "give a number"
        )
    else:
        cables = len(stand_in)

    def per_layer(key: str, low: float = POSITIVE) -> Array:
        given = getattr(table, key)
        layers = cables - 1 + table.closed
        return np.ones(layers) if given is None else read.each(f"rope.{key}", given, layers, low)

    if table.coupling is not None:
        coupling = per_layer("coupling", 0)
    else:
        width = per_layer("pitch") - per_layer("diameter")
        with read.case.at("rope.pitch"):
            if (width <= 0).any():
                raise ValueError("must exceed the diameter")
        coupling = (
            per_layer("shear_modulus") * per_layer("thickness") * per_layer("shape_factor") / width
        )
    stiffness = read.each("rope.stiffness", table.stiffness, cables, POSITIVE)
    return (discrete.Rope.closed if table.closed else discrete.Rope.flat)(
        cables, stiffness, coupling
    )


def _end(
    read: Reader, side: str, table: schema.HeldEnd | None, rope: discrete.Rope
) -> discrete.Fixed | discrete.Clamp | discrete.Force | None:
    if table is None:
        return None
    x, profile = read.one(f"{side}.x", table.x), None
    if table.profile is not None:
        profile = read.each(f"{side}.profile", table.profile, rope.cables)
    if table.tilt is not None:
        pitch = read.case.spec.rope.pitch
        with read.case.at(f"{side}.tilt"):
            if pitch is None or read.case.spec.rope.closed:
                raise ValueError("needs rope.pitch, and a rope that is not closed")
        across = np.cumsum([0, *read.each("rope.pitch", pitch, rope.layers, POSITIVE)])
        profile = read.one(f"{side}.tilt", table.tilt) * (across - across[-1] / 2)
    if table.kind == "force":
        return discrete.Force(x, profile)
    return (discrete.Fixed if table.kind == "fixed" else discrete.Clamp)(
        x, 0.0 if profile is None else profile
    )


def _load(read: Reader, spec: schema.Spec, cables: int) -> float | None:
    ends = [end for end in (spec.left, spec.right) if end is not None]
    held = [end.kind for end in ends] == ["fixed", "fixed"]
    with read.case.at("load"):
        if spec.load is None:
            if held or any(end.kind == "force" and end.profile is not None for end in ends):
                return None
            raise ValueError(
                "this is missing; only two fixed ends or an end's own forces replace it"
            )
        if held:
            raise ValueError("both ends are fixed, so their profiles set the load: leave it out")
    if spec.load.per_cable is not None:
        return cables * read.one("load.per_cable", spec.load.per_cable)
    assert spec.load.total is not None
    return read.one("load.total", spec.load.total)


def _span(read: Reader, place: str, table: schema.Span, extent: Extent) -> tuple[float, float]:
    start = read.one(f"{place}.from", table.start, *extent)
    stop = read.one(f"{place}.to", table.stop, *extent)
    with read.case.at(f"{place}.to"):
        if stop <= start:
            raise ValueError(f"must lie beyond `from`, at {start:.12g}")
    return start, stop


def _patch(
    read: Reader, place: str, table: schema.Patch, rope: discrete.Rope, extent: Extent
) -> discrete.Patch:
    first, last = read.first, read.first + rope.layers - 1
    layers = [read.whole(f"{place}.layers", j, first, last) - first + 1 for j in table.layers or ()]
    factor = read.one(f"{place}.factor", table.factor, 0)
    return discrete.Patch(*_span(read, place, table, extent), factor, layers or None)


def _strain(
    read: Reader, place: str, table: schema.Strain, rope: discrete.Rope, extent: Extent
) -> discrete.Strain:
    values = read.each(f"{place}.values", table.values, rope.cables)
    return discrete.Strain(*_span(read, place, table, extent), values)


def _softening(read: Reader, table: schema.Softening | None) -> discrete.Softening | None:
    if table is None:
        return None
    slip = read.one("rope.softening.slip", table.slip, POSITIVE)
    return discrete.Softening(slip, read.one("rope.softening.factor", table.factor, POSITIVE))


def listed_breaks(read: Reader) -> Iterator[Damage]:
    """The file's own, with a range of cables taken one by one."""
    for k, table in enumerate(read.case.spec.breaks, start=1):
        place = f"breaks[{k}]"
        if isinstance(table.cable, schema.Cables):
            low = read.whole(
                f"{place}.cable.from", table.cable.start, -limits.CABLES, limits.CABLES
            )
            high = read.whole(f"{place}.cable.to", table.cable.stop, low, limits.CABLES)
            cables: Sequence[float] = range(low, high + 1)
        else:
            cables = [read.one(f"{place}.cable", table.cable)]
        x, loss = read.one(f"{place}.x", table.x), read.one(f"{place}.loss", table.loss)
        yield from (Damage(f"{read.case.name}: {place}.", cable, x, loss) for cable in cables)


def _cable_at(read: Reader, across: float, cables: int) -> int:
    """Each cable has the strip that reaches half a pitch to each side of it."""
    table = read.case.spec.rope
    if table.pitch is None or table.closed:
        raise ValueError("a position across the belt needs rope.pitch, and a flat rope")
    pitch = read.each("rope.pitch", table.pitch, cables - 1, POSITIVE)
    widths = (np.append(pitch[0], pitch) + np.append(pitch, pitch[-1])) / 2
    edges = np.round(np.cumsum(widths), 12)
    if not 0 <= across <= edges[-1]:
        raise ValueError(f"{across:g} m is outside the belt, which is {edges[-1]:g} m wide")
    return int(np.searchsorted(edges[:-1], across, side="right")) + 1


def _breaks(
    read: Reader, damage: Sequence[Damage], cables: int, extent: Extent
) -> list[discrete.Break]:
    breaks: dict[tuple[int, float], discrete.Break] = {}
    for place, cable, x, loss, across in chain(listed_breaks(read), damage):
        try:
            key = "across"
            cable += 0 if across is None else _cable_at(read, across, cables)
            key = "cable"
            number = whole_number(cable, read.first, read.first + cables - 1)
            key = "loss"
            require_within(np.array([loss]), 0, 1)
            key = "x"
            if not extent[0] <= x <= extent[1]:
                raise ValueError(
                    f"{wording.told_apart(x, *extent)} m is outside the rope, which runs from "
                    f"{wording.told_apart(extent[0], x)} to {wording.told_apart(extent[1], x)}"
                )
            if (number, x) in breaks:
                raise ValueError(f"cable {number} already has a break at {x:.12g} m")
            if len(breaks) == limits.BREAKS:
                raise ValueError(f"there may be {limits.BREAKS:,} breaks at most")
        except ValueError as error:
            raise InputError(f"{place}{key}: {error}") from error
        breaks[number, x] = discrete.Break(number - read.first + 1, x, loss)
    return list(breaks.values())
