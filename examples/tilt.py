"""Tilted ends, a tilt together with a break, and a twisted rope."""

from analytic import Rope, hoist, tilt

pitch, length, total = 0.015, 5.0, 78e3
rope = Rope(cables=10, stiffness=3.4e6, coupling=tilt.coupling(1e6, 0.022, pitch, 0.008))
print(f"a disturbance fades over {tilt.decay_length(rope):.2f} m")

for name, far in (("one tilt", 0), ("opposite tilts", -0.01)):
    field = tilt.tilted_field(rope, pitch, length, total, x=0, near=0.01, far=far)
    print(f"{name}: peak {field.force.max() / 1e3:.2f} kN")

sheave = hoist.Clamp(0, tilt.end_profile(rope.cables, pitch, angle=0.01))
field = hoist.break_field(rope, 2, 0.5, total / rope.cables, sheave, hoist.Clamp(length), x=0.5)
print(f"one tilt and a break: peak {field.force.max() / 1e3:.2f} kN")

forces = tilt.helicoid_forces(rope, pitch, length, twist=1.0, total_load=total)
print(f"twisted by 1 rad: peak {forces.max() / 1e3:.2f} kN")
