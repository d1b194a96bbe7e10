"""Equilibrium on one grid by Newton's method, which for linear rubber is iterative refinement."""

from collections.abc import Callable

import numpy as np

from discrete._grid import Grid
from discrete._layout import lay_out, require_room
from discrete._linear import inverse_of
from discrete._partial import with_partial_breaks
from discrete._posing import require_one_body, uniform_stretch
from discrete._problem import Problem
from discrete._rope import Array, ProblemError
from discrete._scheme import Scheme, State
from discrete._solution import Solution
from discrete._supports import Supports, supports

HIGHEST_DEGREE = 20
_BALANCE = 1e-11
_MOST_STEPS = 100


def solve_on(problem: Problem, grid: Grid, degree: int = 1) -> Solution:
    """Solve on the given grid: degree 1 is the three-point scheme, and higher ones are Lobatto."""
    return solve_balanced(problem, grid, degree, _BALANCE)


def solve_balanced(problem: Problem, grid: Grid, degree: int, balance: float) -> Solution:
    """Stop once the nodes together are out of balance by `balance` times the largest force."""
    if degree not in range(1, HIGHEST_DEGREE + 1):
        raise ProblemError(f"the degree must be from 1 to {HIGHEST_DEGREE}, not {degree}")
    require_room(grid.cells * degree * problem.rope.cables)

    def solve(posed: Problem, kept: Array) -> Solution:
        layout = lay_out(posed)
        stretch = uniform_stretch(posed, layout)
        require_one_body(posed, layout)
        scheme = Scheme(posed, layout, grid, degree)
        state, imbalance = _equilibrium(scheme, supports(scheme, stretch, kept), balance)
        return Solution(scheme, stretch, state, imbalance)

    return with_partial_breaks(problem, solve)


def _equilibrium(scheme: Scheme, supported: Supports, balance: float) -> tuple[State, float]:
    """The state of equilibrium, and the sum of the forces left unbalanced."""

    def residual_of(state: State) -> Array:
        return supported.applied - scheme.nodal_forces(state)

    state = scheme.state(supported.start)
    residual = residual_of(state)
    tangent = scheme.tangent(state.slip)
    correction = _corrector(scheme, supported, tangent)
    previous = np.inf
    for _ in range(_MOST_STEPS):
        step = correction(residual)
        size = 1.0 if scheme.problem.softening is None else _step_size(residual_of, state, step)
        state = state.moved(step, size)
        del step
        residual = residual_of(state)
        imbalance = float(np.abs(residual[~supported.held]).sum())
        if supported.sliding is not None:
            imbalance += abs(float(residual[supported.sliding].sum()))
        if imbalance <= balance * np.abs(scheme.tension(state)).max():
            break
        if not np.array_equal(tangent, scheme.tangent(state.slip)):
            tangent = scheme.tangent(state.slip)
            del correction  # two factorisations need not be held at once
            correction, previous = _corrector(scheme, supported, tangent), np.inf
        elif not imbalance < previous / 2:
            break
        else:
            previous = imbalance
    if not np.isfinite(imbalance):
        raise ProblemError("the forces overflow double precision")
    return state, imbalance


def _corrector(scheme: Scheme, supported: Supports, tangent: Array) -> Callable[[Array], State]:
    """The step that removes a residual, for rubber of the given slope."""
    inverse = inverse_of(scheme.matrix(tangent, supported.held))

    def while_held(residual: Array) -> Array:
        return inverse(np.where(supported.held, 0.0, residual))

    if supported.sliding is None:
        return lambda residual: scheme.state(while_held(residual))

    # As one unknown, a clamp would ruin the band; so its unit slide is solved for separately.
    slide = np.zeros(scheme.unknowns.size)
    slide[supported.sliding] = 1.0
    slide -= while_held(scheme.stiffness_times(scheme.state(slide), tangent))
    sliding = scheme.state(slide)
    resistance = slide @ scheme.stiffness_times(sliding, tangent)
    return lambda residual: scheme.state(while_held(residual)).moved(
        sliding, float(slide @ residual / resistance)
    )


def _step_size(residual_of: Callable[[State], Array], state: State, step: State) -> float:
    """Shorten a step that overshoots the least energy along it, lest Newton's method cycle."""

    def descent(size: float) -> float:
        return float(residual_of(state.moved(step, size)) @ step.displacement)

    allowed, size = -0.5 * abs(descent(0.0)), 1.0
    while size > 1e-6 and descent(size) < allowed:
        size /= 2
    return size
