"""The geometry of [tube], against a section rolled up step by step. M is half the cables."""

import numpy as np

from analytic import tube
from analytic.tube import printed
from verify._catalogue import geometry, ropes
from verify._catalogue.entry import Entry
from verify._harness.model import Bounds, Case, Experiment, Quantities, Quantity
from verify._harness.references import by_refinement


def _cases(rng: np.random.Generator) -> list[Case]:
    return [{"M": 30, "t": ropes.ST3150.pitch, "L": 10}] + [
        {"M": M, "t": ropes.log_uniform(rng, 0.008, 0.03), "L": ropes.log_uniform(rng, 0.3, 40)}
        for M in (2, 3, 4, 7, 16, 61)
    ]


def _shape(case: Case) -> tuple[int, float, float]:
    return case["M"], case["t"], case["L"]


def _measure(case: Case, steps: int) -> Quantities:
    angle, cables = geometry.closing_angle(case["M"]), np.arange(1, case["M"] + 1)
    involute, chord = geometry.tube_elongations(*_shape(case), steps)
    places, _ = geometry.rolled(case["M"], case["t"], angle, steps)
    across = np.hypot(places[-1, 0] + places[0, 0], places[-1, 1] - places[0, 1])
    return {
        "involute_elongation": Quantity(involute, x=cables, x_label="cable"),
        "chord_elongation": Quantity(chord, x=cables, x_label="cable"),
        "angle": Quantity(angle, "rad"),
        "radius": Quantity(across / 2, "m"),
    }


SHAPE = Experiment("tube.shape", _cases, by_refinement(_measure, geometry.STEPS, "polyline"))

_INVOLUTE = (
    r"\varepsilon_{1,i}=\frac{\sqrt{\bigl[\frac{2\pi}M%s\sum_{j=1}^{i-1}(i-j)\bigr]^2+L^2}-L}L"
)
_UP = r"[\cos\frac a2-\cos((i-\frac12)a)]^2"

ENTRIES = [
    Entry("tube.angle", "The bend at each cable", SHAPE).holds(
        r"a=\pi/M",
        lambda c: {"angle": printed.turning_angle(c["M"])},
        printed.turning_angle,
        note="With M half the cables, although R and (1) beside it count them all.",
    ),
    Entry("tube.radius", "The radius of the tube", SHAPE)
    .approximates(
        "printed",
        r"R=\frac{tM}{2\pi}",
        lambda c: {"radius": printed.radius(c["M"], c["t"])},
        printed.radius,
        approximate_within=0.11,
        mapped_over={"M": "half the cables"},
        note="With M all the cables. Their centres make a polygon, of which this is the limit.",
    )
    .derived(
        r"R=\frac t{2\sin(a/2)}", lambda c: {"radius": tube.radius(c["M"], c["t"])}, tube.radius
    ),
    Entry("tube.1", "Elongation along involutes (1)", SHAPE)
    .fails(
        _INVOLUTE % "i",
        lambda c: {"involute_elongation": printed.involute_elongation(c["M"], c["L"])},
        printed.involute_elongation,
        note="The factor i should be the pitch t: the bracket must be a length.",
    )
    .corrected(
        _INVOLUTE % "t",
        lambda c: {"involute_elongation": tube.involute_elongation(*_shape(c))},
        tube.involute_elongation,
    ),
    Entry("tube.11", "Elongation along chords (11)", SHAPE)
    .fails(
        rf"\varepsilon_{{2,i}}=\frac{{R^2\{{{_UP}+[(i-\frac32)\frac tR-\sin((i-\frac12)a)]^2\}}"
        rf"+L^2-L}}L",
        lambda c: {"chord_elongation": printed.chord_elongation(*_shape(c))},
        printed.chord_elongation,
        note="The root is lost, the flat position is i - 1/2, and the second branch, for angles "
        "beyond π/2, is not needed.",
    )
    .corrected(
        rf"\varepsilon_{{2,i}}=\frac{{\sqrt{{R^2\{{{_UP}+[(i-\frac12)\frac tR-\sin((i-\frac12)a)]^2"
        rf"\}}+L^2}}-L}}L",
        lambda c: {"chord_elongation": tube.chord_elongation(*_shape(c))},
        tube.chord_elongation,
        note="With R the radius of the polygon, so that the middle cables are not stretched.",
    ),
    Entry("tube.chord-is-shorter", "Chords stretch the cables less than involutes", SHAPE).holds(
        r"0\le\varepsilon_{2,i}\le\varepsilon_{1,i}",
        lambda c: {"chord_elongation": Bounds(0, tube.involute_elongation(*_shape(c)))},
        tube.involute_elongation,
    ),
]
