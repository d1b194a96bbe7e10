"""A sparse finite-difference solver for cables joined by rubber in shear, in SI units.

`solve` reaches a tolerance on grids of its own choosing; `solve_on` uses the grid and the scheme
that it is given. `wind` solves the radial problem of a bobbin, and `CrossSection` the rubber
between the cords.
"""

from discrete._adaptive import solve
from discrete._grid import Grid
from discrete._newton import solve_on
from discrete._problem import Break, Clamp, Fixed, Force, Patch, Problem, Softening, Strain
from discrete._rope import ProblemError, Rope
from discrete._section import CrossSection
from discrete._solution import Peak, Solution
from discrete._splice import Splice
from discrete._winding import Winding, wind

__all__ = [
    "Break",
    "Clamp",
    "CrossSection",
    "Fixed",
    "Force",
    "Grid",
    "Patch",
    "Peak",
    "Problem",
    "ProblemError",
    "Rope",
    "Softening",
    "Solution",
    "Splice",
    "Strain",
    "Winding",
    "solve",
    "solve_on",
    "wind",
]
