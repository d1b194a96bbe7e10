"""What the papers need and do not give: the rubber's shape factor, and the forces in a splice.

These forms are derived here, and are checked like the papers' own.
"""

from analytic.belt._section import ring_concentration, section_coupling, shape_factor
from analytic.belt._splice import Lap, one_step, two_steps

__all__ = ["Lap", "one_step", "ring_concentration", "section_coupling", "shape_factor", "two_steps"]
