"""A break one metre from the drum of a 1,200 m hoist rope, and in a short test piece."""

from analytic import Rope, hoist

coupling = hoist.coupling(shear_modulus=1e6, pitch=0.015, diameter=0.008)
rope = Rope(cables=10, stiffness=3.4e6, coupling=coupling)
load = 7.8e3
drum, vessel = hoist.Clamp(0), hoist.Force(1200)

for loss in (1, 0.3):
    gap = hoist.gap(rope, broken=4, at=1, load=load, left=drum, right=vessel, loss=loss)
    peak = hoist.break_field(rope, 4, 1, load, drum, vessel, x=1, loss=loss).force.max()
    print(f"loss {loss}: gap {1e3 * gap:.2f} mm, peak {peak / load:.3f} P")

relaxed = hoist.between_fixed_ends(rope, 4, 1, load, hoist.Clamp(0), hoist.Clamp(2))
print(f"2 m between fixed ends: the load falls by {1 - relaxed.load / load:.1%}")
