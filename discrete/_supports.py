"""Ends and cuts, as forces on the unknowns and constraints on them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from discrete._layout import nearest
from discrete._posing import Stretch, profile_of
from discrete._problem import Clamp, Fixed, Force
from discrete._rope import Array, Indices
from discrete._scheme import Scheme


class Supports(NamedTuple):
    """`held` unknowns keep their `start`, except that those of a `sliding` clamp move together."""

    applied: Array
    start: Array
    held: NDArray[np.bool_]
    sliding: Indices | None


def cut_faces(scheme: Scheme) -> tuple[Indices, Indices]:
    """The unknowns left and right of each break; the two are one where nothing is cut."""
    breaks = scheme.problem.breaks
    edges = nearest(scheme.grid.edges, [cut.x for cut in breaks])
    cables = np.array([cut.cable - 1 for cut in breaks], dtype=np.intp)
    left, right = scheme.unknowns.faces(edges, cables)
    return left, np.where([cut.loss > 0 for cut in breaks], right, left)


def supports(scheme: Scheme, stretch: Stretch, kept: Array) -> Supports:
    """`kept` is the force that each break still passes on."""
    problem, unknowns = scheme.problem, scheme.unknowns
    uniform = problem.rope.stiffness * stretch.strain
    applied, start = np.zeros(unknowns.size), np.zeros(unknowns.size)
    held = np.zeros(unknowns.size, dtype=bool)

    change = kept - uniform[[cut.cable - 1 for cut in problem.breaks]]
    left, right = cut_faces(scheme)
    np.add.at(applied, left, change)
    np.add.at(applied, right, -change)

    # An infinite end is cut off with its forces uniform, which is no departure at all.
    ends = ((problem.left, unknowns.outer_face(0), -1), (problem.right, unknowns.outer_face(-1), 1))
    for end, face, outwards in ends:
        profile = profile_of(problem, end)
        if profile is None:
            continue
        if isinstance(end, Force):
            applied[face] += outwards * (profile - uniform)
        else:
            held[face] = True
            start[face] = profile - (stretch(end.x) if isinstance(end, Fixed) else profile.mean())

    # With nothing else to hold the rope, a clamp or one unknown stays put as the gauge.
    clamps = [face for end, face, _ in ends if isinstance(end, Clamp)]
    both_held = all(isinstance(end, Fixed | Clamp) for end, _, _ in ends)
    if not held.any():
        held[np.argmin(scheme.half_width) * scheme.degree * unknowns.cables] = True
    return Supports(applied, start, held, clamps[-1] if clamps and both_held else None)
