"""Coulomb wave functions, real and complex."""
from functools import partial

import mpmath as mp
from sampling import Spec, choice, decades, integer, polar, short, uniform


def turning_point(rng):
    l, eta = rng.randint(0, 30), decades(0, 2)(rng)
    return l, eta, short((eta + (eta**2 + l * (l + 1)) ** 0.5) * rng.uniform(0.8, 1.2))


def prime(f):
    return lambda l, eta, rho: ((l + 1) / rho + eta / (l + 1)) * f(l, eta, rho) - mp.hypot(1, eta / (l + 1)) * f(l + 1, eta, rho)


def phase(l, eta):
    return (mp.loggamma(l + 1 + 1j * eta) - mp.loggamma(l + 1 - 1j * eta)) / 2j


def irregular(l, eta, z):
    """From F at the orders l and -l - 1, which has its only cut on the negative axis."""
    with mp.extradps(int(abs(mp.im(z))) + 30):
        chi = phase(l, eta) - phase(-l - 1, eta) - (l + 0.5) * mp.pi
        return (mp.coulombf(l, eta, z) * mp.cos(chi) - mp.coulombf(-l - 1, eta, z)) / mp.sin(chi)


def wave(sign):
    def value(l, eta, z):
        with mp.extradps(int(abs(mp.im(z))) + 30):
            return irregular(l, eta, z) + sign * 1j * mp.coulombf(l, eta, z)

    return value


LINE = [(integer(0, 8), uniform(-5, 5), uniform(0, 30)), (choice(0, uniform(-1, 4)), uniform(-3, 3), decades(-12, 0)),
        (integer(0, 8), uniform(-8, 8), decades(1.5, 6)), (integer(0, 10), uniform(-80, -5), decades(-2, 1.5)),
        (uniform(0, 40), uniform(5, 60), uniform(0, 30)), turning_point]
PLANE = [(polar(uniform(0, 4)), polar(uniform(0, 4)), polar(decades(-2, 1.3))), (uniform(0, 15), polar(uniform(0, 15)), polar(decades(0, 2.2)))]
DOMAIN = "l > −1, ρ ≥ 0"
complex_spec = partial(Spec, entry="special/complex", domain="complex l, η and z", budget=2, regions=PLANE, points=5)

FUNCTIONS = [
    Spec("coulombF", mp.coulombf, DOMAIN, 12, LINE, points=6),
    Spec("coulombG", mp.coulombg, DOMAIN, 12, LINE, points=6),
    Spec("coulombFPrime", prime(mp.coulombf), DOMAIN, 12, LINE, points=2),
    Spec("coulombGPrime", prime(mp.coulombg), DOMAIN, 12, LINE, points=2, digits=55),
    Spec("coulombPhase", phase, "l > −1", 8, [(uniform(-1, 20), uniform(-30, 30))], points=12),
    complex_spec("coulombF", mp.coulombf),
    complex_spec("coulombG", irregular),
    complex_spec("coulombHPlus", wave(1)),
    complex_spec("coulombHMinus", wave(-1)),
    Spec("coulombPhase", phase, "complex l and η", 16, [PLANE[0][:2]], entry="special/complex", points=12),
]
