"""Legendre and conical functions, and spherical harmonics."""
import mpmath as mp
from sampling import Spec, choice, decades, integer, near, negative, signed, uniform

INSIDE = uniform(-1, 1)
ENDS = signed(near(1, negative(decades(-14, -1))))


def ferrers(l, m, x):
    """Integer degrees by DLMF 14.10.3, since mpmath's series is slow for large ones."""
    if not isinstance(l, int):
        return mp.legenp(l, m, x)
    if m < 0:
        return (-1) ** -m * ferrers(l, -m, x) / mp.rf(l + m + 1, -2 * m)
    below, value = 0, mp.fac2(2 * m - 1) * (-mp.sqrt(1 - x * x)) ** m
    for n in range(m, l):
        below, value = value, ((2 * n + 1) * x * value - (n + m) * below) / (n - m + 1)
    return value


def normalized(l, m, x):
    return mp.sqrt((l + mp.mpf(0.5)) * mp.factorial(l - m) / mp.factorial(l + m)) * ferrers(l, m, x)


def harmonic(l, m, x, phi):
    return normalized(l, m, x) * mp.expj(m * phi) / mp.sqrt(2 * mp.pi)


def conical(m, tau, x):
    return mp.legenp(mp.mpc(-0.5, tau), m, x, type=2 if x < 1 else 3)


def degrees(largest, *rest):
    def draw(rng):
        l = rng.randint(largest // 10, largest)
        return l, round(l * rng.uniform(-1, 1) ** 3), *(sampler(rng) for sampler in rest)

    return draw


AZIMUTH = uniform(-7, 7)
INTEGERS = [degrees(9, INSIDE), degrees(100, INSIDE), degrees(100, ENDS), degrees(5000, INSIDE)]
CONICAL = [(integer(0, 1), uniform(0, 30), uniform(-1, 10)), (integer(-4, 15), decades(-3, 2.3), uniform(-1, 5)),
           (integer(0, 3), uniform(0, 30), decades(1, 40)), (integer(0, 3), uniform(0, 30), choice(ENDS, near(1, decades(-14, -1)))),
           (uniform(-5, 5), uniform(0, 20), uniform(-1, 5))]

FUNCTIONS = [
    Spec("legendreP", ferrers, "all l and m, −1 ≤ x ≤ 1", 32, INTEGERS + [(uniform(-9, 60), choice(integer(-5, 5), uniform(-5, 5)), choice(INSIDE, ENDS))], discrete=(0, 1)),
    Spec("legendrePNormalized", normalized, "integers l ≥ 0 and m, −1 ≤ x ≤ 1", 32, INTEGERS, discrete=(0, 1), points=5),
    Spec("legendreQ", lambda l, m, x: mp.legenq(l, m, x), "integers l, m ≥ 0, −1 ≤ x ≤ 1", 32, [(integer(0, 30), integer(0, 8), choice(INSIDE, ENDS))], discrete=(0, 1), points=12),
    Spec("conicalP", conical, "all m and τ, x ≥ −1", 12, CONICAL),
    Spec("sphericalHarmonic", lambda l, m, theta, phi: harmonic(l, m, mp.cos(theta), phi), "integers l ≥ 0 and m", 32,
         [degrees(20, uniform(0, 3.14), AZIMUTH), degrees(50, decades(-9, 0), AZIMUTH), degrees(5000, uniform(0, 3.14), AZIMUTH)],
         discrete=(0, 1), entry="special/complex", points=5, digits=60),
    Spec("sphericalHarmonicOfCosine", harmonic, "integers l ≥ 0 and m", 32, [degrees(60, INSIDE, AZIMUTH)], discrete=(0, 1), entry="special/complex", points=10),
]
