"""Zeta functions, polylogarithms, and the integrals of quantum statistics."""
import mpmath as mp
from sampling import Spec, cartesian, choice, decades, integer, near, negative, polar, signed, uniform

COMPLEX = "special/complex"
OFFSET = signed(decades(-12, -1))
ZETA = [(uniform(0, 5),), (uniform(3, 70),), (uniform(-30, 0),), (uniform(-240, -30),), (near(choice(0, 1), OFFSET),)]
LINE = [(uniform(-1, 1),), (uniform(-15, 15),), (signed(decades(-20, 12)),), (near(1, OFFSET),)]
PLANE = [(polar(uniform(0, 2)),), (polar(uniform(2, 12)),), (polar(decades(-20, 12)),), (near(1, polar(decades(-10, 0))),),
         (cartesian(uniform(1, 12), OFFSET),)]


def hurwitz(s, a):
    """mpmath's own function has an absolute error, so tiny values need more digits."""
    with mp.extradps(int(max(0, s * mp.log10(a)))):
        return mp.zeta(s, a)


def fermi_dirac(j, x):
    """By Jonquière's relation with the Hurwitz function for x > 0."""
    s = j + 1
    if x <= 0:
        return mp.nsum(lambda k: -((-mp.exp(x)) ** k) / k**s, [1, mp.inf], method="alternating") if x > -3 else -mp.polylog(s, -mp.exp(x))
    rest = (2j * mp.pi) ** s / mp.gamma(s) * mp.zeta(-j, 0.5 + x / (2j * mp.pi))
    return -mp.re(rest) - mp.cospi(s) * fermi_dirac(j, -x)


def bose_einstein(j, x):
    if x < -1:
        return mp.polylog(j + 1, mp.exp(x))
    return mp.gamma(-j) * (-x) ** j + mp.fsum(mp.zeta(j + 1 - k) * x**k / mp.factorial(k) for k in range(45))


def polylog(s, x):
    return bose_einstein(s - 1, mp.log(x)) if x > 0 else -fermi_dirac(s - 1, mp.log(-x))


def debye(n, x):
    points = [0, *(t / x for t in (2, 8, 30, 90) if t < x), 1]
    return n * mp.quad(lambda t: t**n * x / mp.expm1(x * t), points, method="gauss-legendre")


def nielsen(n, p, z):
    """The defining integral, over the variable u = -ln(1 - zt), in which the path keeps away from the singularities."""
    u = -mp.log1p(-z)
    integral = mp.quad(lambda t: mp.log(-z / mp.expm1(-u * t)) ** (n - 1) * t**p * u / mp.expm1(u * t), [0, 1])
    return integral * u**p / (mp.factorial(n - 1) * mp.factorial(p))


def nielsen_point(sampler):
    def region(rng):
        weight = rng.randint(3, 8)
        n = rng.randint(1, weight - 1)
        return n, weight - n, sampler(rng)
    return region


ORDER = choice(-0.5, 0.5, 1.5, 2.5, uniform(-1, 10))
FUNCTIONS = [
    Spec("zeta", mp.zeta, "all s", 2, ZETA),
    Spec("zetaMinusOne", lambda s: mp.zeta(s) - 1, "all s", 2, ZETA[:3], digits=70),
    Spec("dirichletEta", mp.altzeta, "all s", 3, ZETA[:3] + ZETA[4:]),
    Spec("hurwitzZeta", hurwitz, "a ≥ 0; s ≥ −250 or a ≥ 9 − s/2", 8,
         [(uniform(1, 15), uniform(0, 20)), (uniform(1, 9), decades(-9, 9)), (uniform(15, 90), decades(-1, 1.7)),
          (uniform(-15, 1), uniform(0, 4)), (uniform(-60, 1), uniform(0, 50))]),
    Spec("dilog", lambda x: mp.re(mp.polylog(2, x)) if abs(abs(x) - 1) > 0.2 else nielsen(1, 1, x).real, "all x", 2, LINE),
    Spec("clausen", lambda x: mp.im(nielsen(1, 1, mp.expj(x))), "all x", 2, [(uniform(-7, 7),), (signed(decades(-9, 5)),)]),
    Spec("inverseTangentIntegral", lambda x: mp.im(nielsen(1, 1, 1j * x)), "all x", 1.5, LINE[:3], points=5),
    Spec("fermiDirac", fermi_dirac, "j ≥ −1, all x", 4,
         [(ORDER, uniform(-5, 5)), (ORDER, uniform(5, 60)), (ORDER, signed(decades(-9, 2.7))), (uniform(10, 60), uniform(0, 90))], digits=60),
    Spec("boseEinstein", bose_einstein, "j ≥ −1, x ≤ 0", 4, [(ORDER, negative(decades(-12, 2)))], points=24),
    Spec("polylog", polylog, "s ≥ 0, x ≤ 1", 4, [(uniform(0, 9), uniform(-1, 1)), (uniform(0, 9), negative(decades(-5, 9)))], digits=50),
    Spec("debye", debye, "0 < n ≤ 100, all x", 6, [(integer(1, 6), uniform(-3, 5)), (integer(1, 12), decades(-3, 2))], discrete=(0,)),
    Spec("zeta", mp.zeta, "|Im s| ≤ 10⁶", 24,
         [(polar(uniform(0, 5)),), (polar(uniform(5, 60)),), (cartesian(uniform(0, 1), decades(1, 3)),), (polar(decades(-9, 0)),)], entry=COMPLEX),
    Spec("dilog", lambda z: nielsen(1, 1, z), "all z", 3, PLANE, entry=COMPLEX, points=5),
    Spec("polylog", lambda n, z: nielsen(n - 1, 1, z), "integer 0 ≤ n ≤ 50, all z", 8,
         [(choice(3, 4, 5, integer(6, 50)), *region) for region in PLANE], discrete=(0,), entry=COMPLEX, points=5),
    Spec("nielsenPolylog", nielsen, "n + p ≤ 8, all z", 32, [nielsen_point(z) for z, in PLANE], discrete=(0, 1), entry=COMPLEX),
]
