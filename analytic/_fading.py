"""How a mode fades on its way to an end, in decaying exponentials that never overflow."""

import numpy as np

from analytic._rope import Array


def fading(beta: Array, distance: Array | float, span: float, held: bool) -> tuple[Array, Array]:
    """A mode and its slope at a distance from its source, up to a factor that callers fix.

    The end lies `span` away, which may be infinite. If it is `held` the mode vanishes there, as
    sinh β(span - distance); otherwise its slope does, and it is the cosh.
    """
    direct = np.exp(-beta * distance)
    like_sinh = -direct * np.expm1(-2 * beta * (span - distance))
    like_cosh = 2 * direct - like_sinh
    return (like_sinh, -beta * like_cosh) if held else (like_cosh, -beta * like_sinh)


def from_displacement(beta: Array, distance: Array, span: float, held: bool) -> tuple[Array, Array]:
    """The fading mode whose displacement at its source is 1."""
    value, slope = fading(beta, distance, span, held)
    at_source, _ = fading(beta, 0.0, span, held)
    return value / at_source, slope / at_source


def from_slope(
    beta: Array, distance: Array | float, span: float, held: bool
) -> tuple[Array, Array]:
    """The fading mode whose slope at its source is 1."""
    value, slope = fading(beta, distance, span, held)
    _, at_source = fading(beta, 0.0, span, held)
    return value / at_source, slope / at_source
