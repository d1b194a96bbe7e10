"""[hoist]: one break in a finite rope, between any pair of ends.

`load` is the force P per cable, and an end that is None lies infinitely far away.
"""

from analytic.hoist import printed
from analytic.hoist._break import Relaxed, between_fixed_ends, break_field, coupling, gap
from analytic.hoist._ends import Clamp, Force, unbroken_field

__all__ = [
    "Clamp",
    "Force",
    "Relaxed",
    "between_fixed_ends",
    "break_field",
    "coupling",
    "gap",
    "printed",
    "unbroken_field",
]
