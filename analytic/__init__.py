"""Closed forms for rubber-cable ropes, one package per paper, in SI units.

A paper's package holds the forms to use. Its `printed` module holds the same formulas
literally as printed in the text we hold, slips included. Cables count from 1, and fields are
arrays of [station, cable]. docs/papers/ has the bibliography.
"""

from analytic._rope import Field, Rope

__all__ = ["Field", "Rope"]
