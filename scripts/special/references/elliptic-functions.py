"""Elliptic integrals, and the Jacobi, theta and Weierstrass functions."""
import mpmath as mp
from sampling import Spec, choice, decades, integer, near, negative, polar, signed, uniform

COMPLEX = "special/complex"
NEAR_ONE = near(1, negative(decades(-15, -1)))
PARAMETERS = [uniform(0, 1), signed(decades(-12, -1)), NEAR_ONE, negative(decades(-1, 6))]
MODERATE, SPREAD, EXTREME = uniform(0, 10), decades(-12, 12), decades(-100, 100)
AMPLITUDES = [(uniform(-5, 5), m) for m in PARAMETERS] + [(signed(decades(-9, 5)), uniform(0, 1)), (uniform(-0.5, 0.5), uniform(1, 4))]
CHARACTERISTIC = choice(uniform(-1, 1), negative(decades(0, 8)), NEAR_ONE, uniform(1, 30))
JACOBI = [(uniform(-9, 9), m) for m in PARAMETERS[:3]] + [(uniform(-4, 4), uniform(-60, 60)), (signed(decades(-12, 5)), uniform(0, 1))]
COMPLEX_JACOBI = [(polar(uniform(0, 6)), m) for m in PARAMETERS[:3]] + [(polar(uniform(0, 3)), uniform(-9, 9)), (polar(decades(-9, 2)), uniform(0, 1))]
TANGENT = signed(decades(-3, 8))
LATTICES = [(1, 1j, polar(uniform(0, 3))), (polar(uniform(0.5, 2)), polar(uniform(0.5, 2)), polar(decades(-4, 0.5)))]


def rj(x, y, z, p):
    """mpmath integrates numerically for p < 0; DLMF 19.20.14 is quicker."""
    if p > 0:
        return mp.elliprj(x, y, z, p)
    x, y, z = sorted([x, y, z])
    q = y + (z - y) * (y - x) / (y - p)
    return ((q - y) * mp.elliprj(x, y, z, q) - 3 * mp.elliprf(x, y, z) + 3 * mp.elliprc(x * z / y, p * q / y)) / (y - p)


def el2(x, mc, a, b):
    arguments = (1, 1 + mc * x * x, 1 + x * x)
    return a * x * mp.elliprf(*arguments) + (b - a) * x**3 * mp.elliprd(*arguments) / 3


def el3(x, mc, p):
    return el2(x, mc, 1, 1) + (1 - p) * x**3 * rj(1, 1 + mc * x * x, 1 + x * x, 1 + p * x * x) / 3


def cel(mc, p, a, b):
    return a * mp.elliprf(0, mc, 1) + (b - p * a) * rj(0, mc, 1, p) / 3


def pi_incomplete(n, phi, m):
    turns = mp.nint(phi / mp.pi)
    return el3(mp.tan(phi), 1 - m, 1 - n) + (2 * turns * cel(1 - m, 1 - n, 1, 1) if turns else 0)


def jacobi(kind):
    return lambda u, m: mp.ellipfun(kind, u, m=m)


def amplitude(u, m):
    angle = mp.atan2(mp.re(jacobi("sn")(u, m)), mp.re(jacobi("cn")(u, m)))
    return angle if m > 1 else angle + 2 * mp.pi * mp.nint(u / (4 * mp.ellipk(m)) - angle / (2 * mp.pi))


def weierstrass(first, second, z):
    """DLMF 23.6.2 and 23.6.5."""
    tau = second / first
    if abs(mp.im(tau)) < 0.05:
        raise ValueError
    q = mp.expjpi(tau if mp.im(tau) > 0 else -tau)
    t3, t4 = mp.jtheta(3, 0, q), mp.jtheta(4, 0, q)
    ratio = mp.jtheta(2, mp.pi * z / first, q) / mp.jtheta(1, mp.pi * z / first, q)
    return (mp.pi / first) ** 2 * ((t3 * t4 * ratio) ** 2 + (t3**4 + t4**4) / 3)


def weierstrass_prime(first, second, z):
    h = abs(z) * mp.mpf(10) ** -25
    return (weierstrass(first, second, z + h) - weierstrass(first, second, z - h)) / (2 * h)


FUNCTIONS = [
    Spec("ellipticK", mp.ellipk, "m ≤ 1", 1.5, [(m,) for m in PARAMETERS]),
    Spec("ellipticE", mp.ellipe, "m ≤ 1", 1.5, [(m,) for m in PARAMETERS]),
    Spec("ellipticKComplement", lambda c: mp.elliprf(0, c, 1), "mc ≥ 0", 1.5, [(uniform(0, 2),), (EXTREME,)]),
    Spec("ellipticEComplement", lambda c: 2 * mp.elliprg(0, c, 1), "mc ≥ 0", 1.5, [(uniform(0, 2),), (SPREAD,)]),
    Spec("ellipticNome", lambda m: mp.qfrom(m=m), "0 ≤ m ≤ 1", 3, [(uniform(0, 1),), (decades(-12, 0),), (NEAR_ONE,)], digits=60),
    Spec("ellipticPi", lambda n, m: cel(1 - m, 1 - n, 1, 1), "all n, m ≤ 1", 4, [(CHARACTERISTIC, m) for m in PARAMETERS], digits=60),
    Spec("ellipticF", mp.ellipf, "m sin²φ ≤ 1", 3, AMPLITUDES, points=6),
    Spec("ellipticEIncomplete", mp.ellipe, "m sin²φ ≤ 1", 3, AMPLITUDES, points=6),
    Spec("ellipticPiIncomplete", pi_incomplete, "all n, m sin²φ ≤ 1", 6, [(CHARACTERISTIC, *r) for r in AMPLITUDES], points=5),
    Spec("bulirschCel", cel, "mc ≥ 0", 4, [(SPREAD, signed(SPREAD), MODERATE, MODERATE), (MODERATE, uniform(-9, 9), uniform(-9, 9), MODERATE)], digits=60),
    Spec("bulirschEl1", lambda x, mc: el2(x, mc, 1, 1), "1 + mc x² ≥ 0", 3, [(TANGENT, SPREAD), (uniform(-1, 1), uniform(-1, 1))]),
    Spec("bulirschEl2", el2, "1 + mc x² ≥ 0", 4, [(TANGENT, SPREAD, MODERATE, MODERATE), (uniform(-1, 1),) * 4], digits=60),
    Spec("bulirschEl3", el3, "1 + mc x² ≥ 0", 8, [(TANGENT, decades(-9, 1), signed(decades(-6, 6))), (uniform(-1, 1),) * 3], digits=60),
    Spec("carlsonRC", mp.elliprc, "x ≥ 0, all y", 2, [(s, signed(s)) for s in (MODERATE, SPREAD, EXTREME)], digits=240),
    Spec("carlsonRF", mp.elliprf, "x, y, z ≥ 0", 2, [(s,) * 3 for s in (MODERATE, SPREAD, EXTREME)]),
    Spec("carlsonRD", mp.elliprd, "x, y, z ≥ 0", 3, [(s,) * 3 for s in (MODERATE, SPREAD, decades(-30, 30))], digits=90),
    Spec("carlsonRJ", rj, "x, y, z ≥ 0, all p", 8, [(s, s, s, signed(s)) for s in (MODERATE, SPREAD)], points=12, digits=70),
    Spec("carlsonRG", mp.elliprg, "x, y, z ≥ 0", 3, [(s,) * 3 for s in (MODERATE, SPREAD)], digits=70),
    *(Spec(f"jacobi{kind.title()}", jacobi(kind), "all u, m", 4, JACOBI, points=6, digits=50) for kind in ("sn", "cn", "dn")),
    Spec("jacobiAmplitude", amplitude, "all u, m", 4, JACOBI, points=4, digits=50),
    Spec("jacobiTheta", mp.jtheta, "all z, 0 ≤ q ≤ 1", 4,
         [(integer(1, 4), z, q) for z in (uniform(-4, 4), signed(decades(-9, 4))) for q in (uniform(0, 0.3), uniform(0.3, 0.98), decades(-12, -1))],
         discrete=(0,), digits=110),
    Spec("carlsonRF", mp.elliprf, "finite x, y, z", 4, [(polar(MODERATE),) * 3, (polar(SPREAD),) * 3], entry=COMPLEX),
    Spec("carlsonRD", mp.elliprd, "finite x, y, z", 6, [(polar(MODERATE, uniform(-1.5, 1.5)),) * 3], entry=COMPLEX, points=12),
    Spec("bulirschEl2", el2, "|z| < 10¹⁰⁰", 6, [(polar(decades(-2, 2), uniform(-0.78, 0.78)), uniform(0, 2), MODERATE, MODERATE)], entry=COMPLEX, points=12),
    *(Spec(f"jacobi{kind.title()}", jacobi(kind), "all z, m", 6, COMPLEX_JACOBI, entry=COMPLEX, points=5, digits=50) for kind in ("sn", "cn", "dn")),
    Spec("weierstrassP", weierstrass, "any lattice, all z", 6, LATTICES, entry=COMPLEX, digits=60),
    Spec("weierstrassPPrime", weierstrass_prime, "any lattice, all z", 6, LATTICES, entry=COMPLEX, digits=90),
]
