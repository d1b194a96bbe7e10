"""The three linear solvers are interchangeable."""

from dataclasses import replace

import numpy as np
import pytest

from discrete import (
    Break,
    Clamp,
    Force,
    Grid,
    Problem,
    Rope,
    _linear,
    _multigrid,
    _newton,
    solve_on,
)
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


@pytest.mark.parametrize(
    ("rope", "degree", "expected"),
    [
        (Rope.flat(300, 3e6, 2e6), 2, "banded_cholesky"),
        (Rope.closed(300, 3e6, 2e6), 2, "banded_cholesky"),
        (Rope.flat(4, 3e6, 2e6), 14, "banded_cholesky"),
        (Rope.flat(40, 3e6, 2e6), 14, "multigrid"),
        (Rope.closed(41, 3e6, 2e6), 14, "multigrid"),
        (Rope.layered(9, 9, 3e6, 2e6), 8, "sparse_lu"),
    ],
)
def test_each_shape_of_problem_gets_its_method(monkeypatch, rope, degree, expected):
    class Chosen(Exception):
        pass

    def chosen(_):
        raise Chosen

    monkeypatch.setattr(_linear, expected, chosen)
    problem = Problem(rope, 1e5, breaks=[Break(2, 0)])
    with pytest.raises(Chosen):
        solve_on(problem, Grid.graded(problem), degree)


@pytest.mark.parametrize("closed", [False, True])
def test_multigrid_copes_with_a_crack_and_uneven_rubber(monkeypatch, closed):
    cycles, cg = [], _multigrid.cg
    monkeypatch.setattr(_multigrid, "cg", lambda *a, **k: cg(*a, **k, callback=cycles.append))
    monkeypatch.setattr(_newton, "inverse_of", _multigrid.multigrid)
    problem = replace(wide(150, closed, Force), patches=())
    problem = replace(problem, breaks=[Break(cable, 3) for cable in range(20, 90)])
    solve_on(problem, Grid.graded(problem), 3)
    assert len(cycles) <= 18
