"""Closed forms for rubber-cable ropes, in SI units: a package per paper, and `belt` for our own.

A paper's package holds the forms to use. Its `printed` module holds formulas literally as
printed in the text we hold, slips included. Cables count from 1, and fields are arrays of
[station, cable]. docs/papers.md has the bibliography.
"""

from analytic import ageing, belt, hoist, tilt, tube, winding
from analytic._rope import Field, Rope, mode_series

__all__ = ["Field", "Rope", "ageing", "belt", "hoist", "mode_series", "tilt", "tube", "winding"]
