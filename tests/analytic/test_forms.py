"""What the catalogue's checks do not reach: refusals, and statements made in its notes."""

import numpy as np
import pytest

from analytic import Rope, ageing, hoist, tilt, tube, winding

ROPE = Rope(5, 3.4e6, 1.9e6)


@pytest.mark.parametrize(
    "call",
    [
        lambda: Rope(1, 1, 1),
        lambda: Rope(2.5, 1, 1),
        lambda: Rope(3, -1, 1),
        lambda: Rope(3, 1, np.nan),
        lambda: ageing.half_gap(ROPE, 0, 1),
        lambda: ageing.half_gap(ROPE, 6, 1),
        lambda: ageing.coupling(1e6, 0.02, 0.008, 0.008),
        lambda: ageing.strip_field(ROPE, 1, 1, [ageing.Zone(1, 1)], 0),
        lambda: ageing.zoned_field(ROPE, 2, 1, [ageing.Zone(2, 1), ageing.Zone(1, 1)], 0),
        lambda: ageing.zoned_field(ROPE, 2, 1, [], -0.5),
        lambda: ageing.outer_strip(ROPE, 1, 0, 1, -0.5),
        lambda: hoist.gap(ROPE, 2, 5, 1, hoist.Clamp(0), hoist.Clamp(4)),
        lambda: hoist.gap(ROPE, 2, 0, 1, hoist.Force(0)),
        lambda: hoist.gap(ROPE, 2, 0, 1, loss=2),
        lambda: hoist.unbroken_field(ROPE, 1, hoist.Clamp(1), hoist.Clamp(0), 0.5),
        lambda: tilt.tilted_field(ROPE, 0.015, 5, 1, 6, near=0.01),
        lambda: tube.break_field(ROPE, 6, 1, 0),
        lambda: tube.twisting_moment(tube.break_field(ROPE, 1, 1, 0), "random", 1),
        lambda: winding.reduced_rings([1, -1], 0.01, 60),
        lambda: winding.tension_law(3, 1, 1, friction_turns=3),
    ],
)
def test_nonsense_is_refused(call):
    with pytest.raises(ValueError, match=r"must|cannot|needs"):
        call()


def test_the_note_on_the_force_force_constants_mends_them():
    rng, at = np.random.default_rng(1), 0.6
    ends = [hoist.Force(x, rng.normal(0, 900, 5)) for x in (-0.4, 1.7)]
    u0, beta = -hoist.gap(ROPE, 2, at, 7e3, *ends), ROPE.decay_rates
    k = u0 * ROPE.mode_shapes(2) / 5
    ends_part = [ROPE.amplitudes(end.profile) / (ROPE.stiffness * beta) for end in ends]
    zeta = [part * np.exp(beta * (end.x - at)) for part, end in zip(ends_part, ends, strict=True)]
    below = np.exp(beta * (2 * -0.4 - at)) - np.exp(beta * (2 * 1.7 - at))
    a = (k * (1 - np.exp(2 * beta * (1.7 - at))) + zeta[0] - zeta[1]) / below
    b = a * np.exp(2 * beta * -0.4) - ends_part[0] * np.exp(beta * -0.4)
    mended = hoist.printed.field(ROPE, hoist.printed.Constants(a, b, a, b), at, 7e3, [-0.3, 0.5])
    assert mended.force == pytest.approx(
        hoist.break_field(ROPE, 2, at, 7e3, *ends, [-0.3, 0.5]).force
    )


def test_a_break_in_a_clamp_is_read_inside_the_rope():
    left, right = hoist.Clamp(0), hoist.Clamp(2)
    near, far = (hoist.break_field(ROPE, 2, at, 7e3, left, right, at) for at in (0, 2))
    assert near.displacement[0, 1] > 0
    assert far.displacement == pytest.approx(-near.displacement)


def test_the_rings_approach_the_continuum_at_first_order():
    """With ϖ = 60, R = 1.4 and χ = 1, the limit of δ θ at the core is 0.026698."""
    bobbin = winding.Bobbin(1, 1, 1, 1, 1, 3600, 1)
    (limit,) = winding.continuum_pressure(bobbin, 1.4, lambda _: 1, 1)
    assert limit == pytest.approx(0.026698, abs=5e-7)
    for rings, excess in ((40, 0.20), (320, 0.024)):
        found = winding.reduced_rings(np.ones(rings), 0.4 / rings, 60)
        assert 0.4 / rings * found.pressure[0] / limit - 1 == pytest.approx(excess, rel=0.03)


def test_only_the_option_keeps_turns_out_of_compression():
    linear, slack = (
        winding.reduced_rings(np.ones(40), 0.01, 60, compression=allowed).tension.min()
        for allowed in (True, False)
    )
    assert linear == pytest.approx(-0.017, abs=0.003)
    assert slack == 0
