"""Prints reference volumes for test/physics/geometry.test.ts, by slicing across the axis into lens-shaped areas."""
from mpmath import mp, mpf, acos, pi, quad, sqrt

mp.dps = 50


def lens(a, r, d):
    if d >= a + r:
        return 0
    if d <= abs(a - r):
        return pi * min(a, r) ** 2
    kite = sqrt((a + r - d) * (d + a - r) * (d - a + r) * (d + a + r)) / 2
    return a * a * acos((d * d + a * a - r * r) / (2 * d * a)) + r * r * acos((d * d + r * r - a * a) / (2 * d * r)) - kite


for case in [(1, 0.3, 0.2), (1, 0.3, 0.7), (1, 0.5, 0.9), (1, 2, 1.5), (1, 2, 2.5), (1, 0.5, 1.499999999), (1, 1e-6, 0.5), (1, 1e6, 1000000.25), (1, 0.5, 0.500001)]:
    radius, r, d = map(mpf, case)
    breaks = sorted({mpf(0), radius} | {sqrt(radius**2 - s * s) for s in (r - d, r + d) if abs(s) < radius})
    volume = 2 * quad(lambda z: lens(sqrt(radius**2 - z * z), r, d), breaks)
    print(f'{[*case, float(volume.real)]},')
