"""Random irregular ropes, from a seed."""

import numpy as np

from discrete import Break, Clamp, Fixed, Force, Patch, Problem, Rope, Softening, Strain

ENDS = [(a, b) for a in (Fixed, Clamp, Force, None) for b in (Fixed, Clamp, Force, None)]


def irregular(seed, softening=False):
    rng = np.random.default_rng(seed)
    cables = int(rng.integers(3, 10))
    closed = bool(rng.integers(2))
    stiffness = rng.uniform(1e6, 6e6, cables)
    rope = (Rope.closed if closed else Rope.flat)(
        cables, stiffness, rng.uniform(5e5, 8e6, cables - 1 + closed)
    )
    length, load = 10 ** rng.uniform(-1, 2), 7e3 * cables

    def end(kind, x):
        if kind is Force:
            return Force(x, load * rng.dirichlet(np.full(cables, 5.0)))
        return kind and kind(x, 2e-3 * x + rng.normal(0, 2e-4, cables))

    kinds = ENDS[seed % len(ENDS)]
    return Problem(
        rope,
        None if kinds == (Fixed, Fixed) else load,
        left=end(kinds[0], 0.0),
        right=end(kinds[1], length),
        breaks=[
            Break(int(rng.integers(1, cables + 1)), rng.uniform(0, length), loss)
            for loss in (1, 0.4, 1)
        ],
        patches=[Patch(*np.sort(rng.uniform(0, length, 2)), rng.uniform(0.1, 3), [1, 2])],
        strains=[Strain(*np.sort(rng.uniform(0, length, 2)), rng.normal(0, 5e-4, cables))],
        softening=Softening(5e-4, rng.uniform(0.1, 2)) if softening else None,
    )


def ill_conditioned(seed):
    """Cables, rubber and lengths that each span orders, and breaks a hair apart."""
    rng = np.random.default_rng([seed, 1])
    cables, closed = int(rng.integers(4, 25)), bool(rng.integers(2))
    stiffness = 3e6 * 10 ** rng.uniform(-1.5, 1.5, cables)
    coupling = 2e6 * 10 ** rng.uniform(-3, 3, cables - 1 + closed)
    length = 10 ** rng.uniform(-2, 4)
    first = length * rng.uniform(0.1, 0.5)
    places = [first, first, first + length * 10 ** rng.uniform(-8, -1)]
    left, right = ENDS[seed % len(ENDS)]
    return Problem(
        (Rope.closed if closed else Rope.flat)(cables, stiffness, coupling),
        None if left is right is Fixed else 7e3 * cables,
        left=left and left(0.0),
        right=right and (Fixed(length, 2e-3 * length) if right is Fixed else right(length)),
        breaks=[
            Break(int(i) + 1, x) for i, x in zip(rng.permutation(cables), places, strict=False)
        ],
        patches=[Patch(first, 0.8 * length, 10 ** rng.uniform(-4, 2))],
    )


def stations(problem, count=60):
    places = [cut.x for cut in problem.breaks]
    low = problem.left.x if problem.left else min(places) - 20
    high = problem.right.x if problem.right else max(places) + 20
    near = np.clip(np.add.outer(places, [-0.3, -0.02, 0.02, 0.3]), low, high)
    return np.union1d(np.linspace(low, high, count), near)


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
