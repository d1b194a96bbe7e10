"""Sixty cables rolled into a tube over 10 m, and a break in that tube."""

from analytic import Rope, tube

pitch, length, load = 0.015, 10.0, 7.8e3
coupling = tube.coupling(shear_modulus=1e6, thickness=0.022, clearance=0.007)
half = Rope(cables=30, stiffness=3.4e6, coupling=coupling)

lower, upper = tube.peak_bounds(half, pitch, length, load)
print(f"peak in the transition: {lower / load:.2f} to {upper / load:.2f} P")
elongation = tube.involute_elongation(half.cables, pitch, length)
print(f"no cable is compressed above {tube.least_load(half, elongation, length):.0f} N per cable")

whole = Rope(cables=60, stiffness=3.4e6, coupling=coupling)
field = tube.break_field(whole, broken=1, load=load, x=0)
print(f"a break: its neighbours take {tube.neighbours_share(whole):.1%} of the lost force")
for lay in ("alternating", "paired"):
    (moment,) = tube.twisting_moment(field, lay, moment_per_force=0.001)
    print(f"{lay} lay: twisting moment {abs(moment):.1f} N m")
