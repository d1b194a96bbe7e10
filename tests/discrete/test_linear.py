"""The three linear solvers are interchangeable."""

import numpy as np
import pytest

from discrete import Break, Clamp, Force, Grid, Problem, Rope, _multigrid, _newton, solve_on
from discrete._direct import banded_cholesky, sparse_lu
from tests.discrete.strategies import wide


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
