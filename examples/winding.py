"""Thirty-six turns of an ST3150 rope on a bobbin of 2 m radius."""

from analytic import winding

bobbin = winding.Bobbin(
    core_radius=2.0,
    thickness=0.022,
    pitch=0.015,
    cables=20,
    rubber_modulus=3e6,
    longitudinal=3434,
    transverse=3434 / 60**2,
)
tensions = winding.tension_law(36, first=155e3, last=103e3, friction_turns=3, friction=0.12)

for compression in (True, False):
    turns = winding.wind(bobbin, tensions, compression=compression)
    core, least = turns.pressure[0] / 1e6, turns.tension.min() / 1e3
    print(f"compression {compression}: {core:.3f} MPa on the core, least tension {least:.1f} kN")
