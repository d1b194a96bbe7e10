"""The three linear solvers are interchangeable."""

import numpy as np
import pytest

from discrete import Break, Clamp, Force, Grid, Patch, Problem, Rope, _multigrid, _newton, solve_on
from discrete._direct import banded_cholesky, sparse_lu


def wide(cables, closed, right):
    rng = np.random.default_rng(cables)
    build = Rope.closed if closed else Rope.flat
    return Problem(
        build(cables, rng.uniform(2e6, 5e6, cables), rng.uniform(1e6, 4e6, cables - 1 + closed)),
        8e3 * cables,
        left=right and Clamp(0, rng.normal(0, 1e-3, cables)),
        right=right and right(30),
        breaks=[Break(1, 0), Break(cables, 7), *(Break(cable, 3) for cable in range(5, 12))],
        patches=[Patch(2, 6, 0, [14, 15])],
    )


@pytest.mark.parametrize("method", [sparse_lu, _multigrid.multigrid])
@pytest.mark.parametrize("right", [Clamp, Force, None])
@pytest.mark.parametrize(("cables", "closed"), [(37, False), (40, False), (37, True), (40, True)])
def test_same_solution_as_the_band(monkeypatch, method, right, cables, closed):
    problem, forces = wide(cables, closed, right), []
    for inverse_of in (banded_cholesky, method):
        monkeypatch.setattr(_newton, "inverse_of", inverse_of)
        forces.append(solve_on(problem, Grid.graded(problem), 3).force(np.linspace(0, 30, 31)))
    assert forces[1] == pytest.approx(forces[0], abs=1e-5)


@pytest.mark.parametrize("cables", [50, 400])
def test_multigrid_needs_few_cycles_at_any_width(monkeypatch, cables):
    cycles, cg = [], _multigrid.cg
    monkeypatch.setattr(_multigrid, "cg", lambda *a, **k: cg(*a, **k, callback=cycles.append))
    monkeypatch.setattr(_newton, "inverse_of", _multigrid.multigrid)
    problem = Problem(Rope.flat(cables, 3e6, 2e6), 1e5, breaks=[Break(21, 0)])
    solve_on(problem, Grid.graded(problem), 4)
    assert 2 <= len(cycles) <= 16
