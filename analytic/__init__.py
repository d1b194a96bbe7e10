"""Closed forms for rubber-cable ropes, one package per paper, in SI units.

A paper's package holds the forms to use. Its `printed` module holds formulas literally as
printed in the text we hold, slips included. Cables count from 1, and fields are arrays of
[station, cable]. docs/papers.md has the bibliography.
"""

from analytic import ageing, hoist, tilt, tube, winding
from analytic._rope import Field, Rope, mode_series

__all__ = ["Field", "Rope", "ageing", "hoist", "mode_series", "tilt", "tube", "winding"]
