"""Bessel and Hankel functions of complex argument, with real and complex orders."""
import cmath
from functools import partial

import mpmath as mp
from sampling import Spec, cartesian, decades, integer, negative, polar, short, signed, uniform

J, Y, I = (partial(f, maxprec=20000) for f in (mp.besselj, mp.bessely, mp.besseli))


def K(nu, z):
    """For large orders, mpmath's K can cancel unnoticed."""
    with mp.extradps(int(abs(z)) if abs(nu) > 30 else 0):
        return mp.besselk(nu, z, maxprec=20000)


def hankel(sign):
    """From K where J and Y would cancel."""
    def value(nu, z):
        if sign * mp.im(z) <= 0:
            return J(nu, z) + sign * 1j * Y(nu, z)
        return 2 / (sign * 1j * mp.pi) * mp.expjpi(-sign * nu / 2) * K(nu, -sign * 1j * z)

    return value


def transition(rng):
    nu = decades(1.3, 2.5)(rng)
    return nu, short(rng.choice([1, -1, 1j, -1j]) * (nu + cmath.rect(14 * rng.random() * nu ** (1 / 3), rng.uniform(0, 6.3))))


PLANE = [(uniform(0, 5), polar(uniform(0, 6))), (integer(-3, 12), polar(decades(-1, 1.6))), (uniform(-25, 25), polar(decades(0, 2.7))),
         (uniform(-4, 12), polar(decades(-20, -1))), (uniform(-9, 9), cartesian(negative(decades(-1, 1.6)), signed(decades(-18, -1)))),
         (signed(decades(1.5, 2.5)), polar(decades(1.3, 2.8))), transition, (polar(uniform(0, 15)), polar(decades(-2, 2.5)))]
KINDS = [("besselJ", J, 1, -1, lambda z: -abs(mp.im(z))), ("besselY", Y, 1, -1, lambda z: -abs(mp.im(z))),
         ("besselI", I, 1, 1, lambda z: -abs(mp.re(z))), ("besselK", K, -1, -1, lambda z: z),
         ("hankel1", hankel(1), 1, -1, lambda z: -1j * z), ("hankel2", hankel(-1), 1, -1, lambda z: 1j * z)]
SPHERICAL = [(integer(-3, 12), polar(decades(-3, 2))), (polar(uniform(0, 6)), polar(decades(-1, 1.5)))]
spec = partial(Spec, entry="special/complex", domain="real or complex order, all z", budget=8)

FUNCTIONS = []
for name, f, down, up, shift in KINDS:
    FUNCTIONS += [
        spec(name, f, regions=PLANE, points=5),
        spec(f"{name}Scaled", lambda nu, z, f=f, shift=shift: f(nu, z) * mp.exp(shift(z)), regions=PLANE, points=2),
        spec(f"{name}Prime", lambda nu, z, f=f, a=down, b=up: (a * f(nu - 1, z) + b * f(nu + 1, z)) / 2, regions=PLANE, points=2),
    ]
    if name[-1] not in "IK":
        FUNCTIONS.append(spec(f"spherical{name[0].upper()}{name[1:]}", lambda n, z, f=f: f(n + 0.5, z) * mp.sqrt(mp.pi / 2) / mp.sqrt(z), regions=SPHERICAL, points=5))
