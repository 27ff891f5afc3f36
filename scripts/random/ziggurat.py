"""Writes lib/random/ziggurat-table.ts. Run from the project's root; needs mpmath."""
from mpmath import erfc, exp, findroot, log, mp, pi, sqrt

mp.dps = 40
LAYERS = 256


def density(x):
    return exp(-x * x / 2)


def stack(r):
    """The half-widths of the layers when the tail starts at r, and the height that the top layer reaches."""
    area = r * density(r) + sqrt(pi / 2) * erfc(r / sqrt(2))
    widths = [area / density(r), r]
    while len(widths) < LAYERS:
        widths.append(sqrt(-2 * log(density(widths[-1]) + area / widths[-1])))
    return widths + [0], density(widths[-1]) + area / widths[-1]


start = findroot(lambda r: stack(r)[1] - 1, (3.6541528853, 3.6541528854))
with open("lib/random/ziggurat-table.ts", "w") as file:
    file.write(f"""// Written by scripts/random/ziggurat.py. The values are stored, not computed, because every normal variate is a
// multiple of one of them and must not depend on the platform's logarithm.

/** Half-widths of {LAYERS} layers of equal area under exp(−x²/2), from the base (which includes the tail) up, then 0. */
export const LAYER_WIDTHS = new Float64Array({[float(x) for x in stack(start)[0]]});
""")
