"""[tube]: a flat rope rolled into a tube, a break in that tube, and the twisting moment.

The transition is symmetric, so its forms take `half`, a rope of half the cables, numbered from
the middle outwards, and x counts from the middle of the transition. `load` is always the force
per cable.
"""

from analytic.tube import printed
from analytic.tube._break import break_field, half_gap, neighbours_share, twisting_moment
from analytic.tube._geometry import chord_elongation, involute_elongation, radius
from analytic.tube._transition import (
    coupling,
    least_load,
    middle_least_load,
    peak_bounds,
    peak_force,
    shear_flow,
    similar_length,
    transition_field,
)

__all__ = [
    "break_field",
    "chord_elongation",
    "coupling",
    "half_gap",
    "involute_elongation",
    "least_load",
    "middle_least_load",
    "neighbours_share",
    "peak_bounds",
    "peak_force",
    "printed",
    "radius",
    "shear_flow",
    "similar_length",
    "transition_field",
    "twisting_moment",
]
