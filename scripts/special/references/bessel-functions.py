"""Bessel, Kelvin and Struve functions of real argument, and their zeros."""
from functools import partial

import mpmath as mp
import numpy as np
from sampling import Spec, choice, decades, integer, near, short, signed, uniform
from scipy.special import jvp, yvp

J, Y, I = (partial(f, maxprec=6000) for f in (mp.besselj, mp.bessely, mp.besseli))


def K(nu, x):
    """For large orders, mpmath's K can cancel unnoticed."""
    with mp.extradps(int(abs(x)) if abs(nu) > 30 else 0):
        return mp.besselk(nu, x, maxprec=6000)


def transition(rng):
    nu = decades(1.3, 2.7)(rng)
    return nu, short(nu + rng.uniform(-12, 12) * nu ** (1 / 3) * rng.random() * (nu > 45))


def prime(f, down, up):
    return lambda nu, x: (down * f(nu - 1, x) + up * f(nu + 1, x)) / 2


def spherical(f):
    return lambda n, x: mp.sqrt(mp.pi / (2 * x)) * f(n + mp.mpf(0.5), x)


def spherical_prime(f):
    return lambda n, x: n / x * spherical(f)(n, x) - spherical(f)(n + 1, x)


def zero(f, rough, derivative):
    """SciPy's values count the sign changes on a grid, and mpmath refines the k-th."""
    def value(nu, k):
        grid = max(nu, 1e-4) + np.concatenate([np.geomspace(1e-5, 0.1, 50), np.arange(0.2, 100, 0.1)])
        i = np.flatnonzero(np.diff(np.sign(rough(nu, grid, derivative))))[k - 1]
        return mp.findroot(lambda x: (prime(f, 1, -1) if derivative else f)(mp.mpf(nu), x), (grid[i], grid[i + 1]))

    return lambda nu, k: value(float(nu), k)


def kelvin(is_second, part, derivative):
    def value(nu, x):
        turn = mp.expjpi(0.25)
        f = (prime(K, -1, -1) if is_second else prime(I, 1, 1)) if derivative else K if is_second else I
        return part(mp.expjpi(-nu / 2 if is_second else nu / 2) * f(nu, x * turn) * turn**derivative)

    return value


ORDERS = [(choice(0, 1), uniform(0, 8)), (choice(0, 1), decades(-3, 2.5)), (uniform(0, 6), uniform(0, 25)),
          (uniform(6, 50), uniform(0, 90)), (near(integer(-3, 9), lambda _: 0.5), uniform(0, 30)),
          (uniform(-30, 0), uniform(0, 40)), (near(integer(0, 8), signed(decades(-12, -2))), decades(-2, 1.3)),
          (uniform(0, 3), decades(-100, -1)), (decades(1.7, 2.7), decades(1.5, 3)), transition]
FAR = [(choice(0, 1, uniform(0, 30)), decades(2, 12))]
SPHERICAL = [(integer(0, 10), uniform(0, 30)), (integer(0, 4), decades(-60, 0)), (integer(10, 300), decades(1, 2.7)),
             (uniform(-6, 6), uniform(0, 20))]
ZEROS = [(uniform(0, 12), integer(1, 12)), (choice(0, 1, decades(-6, 0)), integer(1, 3)), (uniform(12, 45), integer(1, 4))]
KELVIN = [(0, decades(-2, 1.6)), (integer(1, 6), decades(-4, 1.5)), (uniform(-8, 8), uniform(0, 30)),
          (uniform(0, 90), decades(1, 2.8))]
STRUVE = [(choice(0, 1), uniform(0, 60)), (uniform(-10, 10), uniform(0, 60)), (uniform(-1, 5), decades(-30, 0)),
          (uniform(-100, 200), decades(1, 2.7)), (uniform(-3, 6), decades(2, 6))]
ANY, POSITIVE = "all ν; x ≥ 0, or all x for integer ν", "all ν, x ≥ 0"

FUNCTIONS = [
    Spec("besselJ", J, ANY, 4, ORDERS + FAR),
    Spec("besselY", Y, POSITIVE, 4, ORDERS + FAR),
    Spec("besselI", I, ANY, 4, ORDERS),
    Spec("besselK", K, POSITIVE, 4, ORDERS),
    Spec("besselIScaled", lambda nu, x: I(nu, x) * mp.exp(-x), ANY, 4, ORDERS + FAR, points=4),
    Spec("besselKScaled", lambda nu, x: K(nu, x) * mp.exp(x), POSITIVE, 4, ORDERS + FAR, points=4),
    Spec("besselJPrime", prime(J, 1, -1), ANY, 6, ORDERS + FAR, points=3),
    Spec("besselYPrime", prime(Y, 1, -1), POSITIVE, 6, ORDERS + FAR, points=3),
    Spec("besselIPrime", prime(I, 1, 1), ANY, 6, ORDERS, points=3),
    Spec("besselKPrime", prime(K, -1, -1), POSITIVE, 6, ORDERS, points=3),
    *(Spec(f"sphericalBessel{name}", spherical(f), "all n, x ≥ 0", 4, SPHERICAL, points=6) for name, f in zip("JYIK", (J, Y, I, K))),
    *(Spec(f"sphericalBessel{name}Prime", spherical_prime(f), "all n, x ≥ 0", 6, SPHERICAL, points=4) for name, f in zip("JY", (J, Y))),
    *(
        Spec(f"bessel{name}{'Prime' * d}Zero", zero(f, rough, d), "ν ≥ 0, k ≥ 1", 3, ZEROS, discrete=(0, 1), points=4, digits=22)
        for name, f, rough in (("J", J, jvp), ("Y", Y, yvp))
        for d in (0, 1)
    ),
    *(
        Spec(f"kelvin{name}{'Prime' * d}", kelvin(name[0] == "K", mp.re if name[2] == "r" else mp.im, d),
             POSITIVE if name[0] == "K" else ANY, 6, KELVIN, points=4, digits=50)
        for name in ("Ber", "Bei", "Ker", "Kei")
        for d in (0, 1)
    ),
    Spec("struveH", mp.struveh, ANY, 4, STRUVE),
    Spec("struveL", mp.struvel, ANY, 4, STRUVE[:4]),
]
