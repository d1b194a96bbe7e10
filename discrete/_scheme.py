"""The equilibrium of the cables, p_i' + Σ shear + line load = 0, differenced on one grid.

Values in cells are arrays of [cell, point, cable] or [cell, point, layer].
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from discrete._grid import Grid
from discrete._layout import Layout, nearest
from discrete._lobatto import lobatto
from discrete._matrix import Matrix
from discrete._numbering import narrowest
from discrete._problem import Problem
from discrete._rope import Array, Indices, ProblemError


class State(NamedTuple):
    """A departure from uniform stretch.

    Strain and slip are carried beside the displacement, not derived from it, so that a small
    correction to a large displacement still counts in them.
    """

    displacement: Array
    strain: Array
    slip: Array

    def moved(self, step: "State", size: float = 1.0) -> "State":
        return State(*(mine + size * theirs for mine, theirs in zip(self, step, strict=True)))


class Scheme:
    def __init__(self, problem: Problem, layout: Layout, grid: Grid, degree: int) -> None:
        rope, edges = problem.rope, grid.edges
        self.problem, self.layout, self.grid, self.degree = problem, layout, grid, degree
        self.rule = lobatto(degree)
        self.half_width = np.diff(edges)[:, None, None] / 2
        self.weights = self.half_width * self.rule.weights[:, None]
        self.first, self.second = (rope.links - 1).T

        stretch = np.searchsorted(layout.sections, (edges[:-1] + edges[1:]) / 2)
        self.coupling = layout.coupling[stretch, None]
        self.imposed = layout.strain[stretch, None]
        cut = np.zeros((grid.cells * degree + 1, rope.cables), dtype=bool)
        cut[degree * _section_edges(layout, edges)] = layout.cut
        self.unknowns = narrowest(cut, degree, self.first, self.second)

        signs, layers = np.tile([-1.0, 1.0], rope.layers), np.repeat(np.arange(rope.layers), 2)
        shape = (rope.cables, rope.layers)
        self._incidence = csr_array((signs, (rope.links.ravel() - 1, layers)), shape=shape)
        self._line_load: Array | float = 0.0
        if problem.line_load is not None:
            x = edges[:-1, None] + self.half_width[..., 0] * (1 + self.rule.points)
            self._line_load = problem.line_load(x.ravel()).reshape(*x.shape, rope.cables)

    def state(self, displacement: Array) -> State:
        u = displacement[self.unknowns.in_cells]
        strain = self.rule.derivative @ (u - u[:, :1]) / self.half_width
        return State(displacement, strain, u[..., self.second] - u[..., self.first])

    def tangent(self, slip: Array) -> Array:
        """The slope of shear against slip."""
        law = self.problem.softening
        if law is None:
            return self.coupling
        return self.coupling * np.where(np.abs(slip) > law.slip, law.factor, 1.0)

    def shear(self, slip: Array) -> Array:
        law = self.problem.softening
        if law is None:
            return self.coupling * slip
        within = np.clip(slip, -law.slip, law.slip)
        return self.coupling * (within + law.factor * (slip - within))

    def tension(self, state: State) -> Array:
        return self.problem.rope.stiffness * (state.strain + self.imposed)

    def force_gradient(self, state: State) -> Array:
        """p', as equilibrium has it."""
        return self._on_cables(self.shear(state.slip)) - self._line_load

    def resistance(self, tension: Array, gradient: Array) -> Array:
        """The force that each cell needs at each of its points: -p and +p at its two ends."""
        return (self.rule.derivative.T * self.rule.weights) @ tension + self.weights * gradient

    def nodal_forces(self, state: State) -> Array:
        return self._gather(self.resistance(self.tension(state), self.force_gradient(state)))

    def stiffness_times(self, step: State, tangent: Array) -> Array:
        tension = self.problem.rope.stiffness * step.strain
        return self._gather(self.resistance(tension, self._on_cables(tangent * step.slip)))

    def matrix(self, tangent: Array, held: NDArray[np.bool_]) -> Matrix:
        axial = self.problem.rope.stiffness / self.half_width
        return Matrix(self.unknowns, held, axial, self.weights * tangent, self.first, self.second)

    def _on_cables(self, in_layers: Array) -> Array:
        summed = self._incidence @ in_layers.reshape(-1, in_layers.shape[-1]).T
        return np.asarray(summed.T.reshape(*in_layers.shape[:2], -1))

    def _gather(self, in_cells: Array) -> Array:
        total = np.bincount(self.unknowns.in_cells.ravel(), in_cells.ravel(), self.unknowns.size)
        return np.asarray(total, dtype=float)


def _section_edges(layout: Layout, edges: Array) -> Indices:
    found = nearest(edges, layout.sections)
    for x in layout.sections[np.abs(edges[found] - layout.sections) > layout.resolution]:
        raise ProblemError(f"the grid has no edge at x = {x:g}, where the rope changes")
    for end, at_edge in ((layout.low, found[0] == 0), (layout.high, found[-1] == len(edges) - 1)):
        if np.isfinite(end) != at_edge:
            raise ProblemError(
                "a grid must stop at a finite end, and run on towards an infinite one"
            )
    return found
