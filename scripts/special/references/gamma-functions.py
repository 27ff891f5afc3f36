"""The gamma function and its relatives."""
import mpmath as mp
from sampling import Spec, cartesian, decades, integer, near, negative, polar, signed, uniform

COMPLEX = "special/complex"
OFFSET = signed(decades(-12, -1))
LINE = [(uniform(0, 10),), (uniform(10, 171),), (signed(decades(-20, 0)),), (uniform(-10, 0),), (uniform(-170, -10),),
        (near(integer(-30, 2), OFFSET),)]
HUGE = [(decades(1, 300),), (negative(decades(1, 5)),)]
PLANE = [(polar(uniform(0, 3)),), (polar(uniform(3, 12)),), (polar(decades(1, 2.2)),), (polar(decades(-20, 0)),),
         (near(integer(-20, 2), polar(decades(-10, 0))),), (cartesian(uniform(-30, 30), OFFSET),)]
PAIRS = [(uniform(0, 20), uniform(0, 20)), (decades(-12, 1), decades(-12, 1)), (decades(1, 2.7), decades(1, 2.7)),
         (decades(2, 15), uniform(-15, 15)), (uniform(-30, 30), uniform(-30, 30)), (negative(decades(1, 4)), uniform(-9, 9))]
COMPLEX_PAIRS = [(polar(uniform(0, 12)), polar(uniform(0, 12))), (polar(decades(1, 9)), polar(uniform(0, 9))),
                 (polar(decades(1, 2)), polar(decades(1, 2)))]


def log_beta(a, b):
    return mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)


def polygamma(n, z):
    """By the recurrence in the left half-plane, where mpmath's own is slow."""
    steps = max(0, int(-mp.re(z)) + 1)
    return mp.psi(n, z + steps) - (-1) ** n * mp.factorial(n) * mp.fsum((z + k) ** (-n - 1) for k in range(steps))


FUNCTIONS = [
    Spec("gamma", mp.gamma, "all x", 2, LINE),
    Spec("reciprocalGamma", mp.rgamma, "all x", 2, LINE),
    Spec("factorial", mp.factorial, "all n", 2, LINE[:4]),
    Spec("logGamma", lambda x: mp.re(mp.loggamma(x)), "all x", 2, LINE + HUGE),
    Spec("digamma", mp.digamma, "all x", 2, LINE + HUGE),
    Spec("digammaMinusLog", lambda x: mp.digamma(x) - mp.log(x), "x ≥ 0", 2, [(uniform(0, 12),), (decades(-9, 9),)], digits=50),
    Spec("polygamma", polygamma, "integer n ≥ 0, all x", 4,
         [(integer(1, 8), uniform(0, 25)), (integer(1, 8), decades(-12, 12)), (integer(1, 8), uniform(-30, 0)),
          (integer(9, 150), decades(0, 2.5))], discrete=(0,), digits=60),
    Spec("beta", mp.beta, "all a, b", 3, PAIRS, digits=60),
    Spec("logBeta", lambda a, b: mp.re(log_beta(a, b)), "all a, b", 3, PAIRS + [(decades(3, 15), decades(3, 15))], digits=60),
    Spec("binomial", mp.binomial, "all n, k", 3,
         PAIRS + [(uniform(-9, 9), signed(decades(1, 6))), (integer(300, 900), integer(0, 300))], digits=60),
    Spec("pochhammer", mp.rf, "all a, n", 3, PAIRS + [(uniform(-40, 40), integer(-50, 50))], digits=60),
    Spec("pochhammerRelative", lambda a, n: (mp.rf(a, n) - 1) / n, "all a, n", 8,
         [(uniform(-20, 20), OFFSET), (decades(-6, 12), OFFSET), (uniform(-9, 9), uniform(-2, 2))], digits=70),
    Spec("gamma", mp.gamma, "all z", 6, PLANE, entry=COMPLEX),
    Spec("reciprocalGamma", mp.rgamma, "all z", 6, PLANE, entry=COMPLEX),
    Spec("logGamma", mp.loggamma, "all z", 8, PLANE + [(polar(decades(2, 200)),)], entry=COMPLEX),
    Spec("digamma", mp.digamma, "all z", 6, PLANE, entry=COMPLEX),
    Spec("polygamma", polygamma, "integer 0 ≤ n ≤ 1000, all z", 6,
         [(integer(1, 6), *region) for region in PLANE] + [(integer(7, 80), polar(uniform(1, 60)))],
         discrete=(0,), entry=COMPLEX, points=5, digits=60),
    Spec("beta", mp.beta, "all a, b", 24, COMPLEX_PAIRS, entry=COMPLEX, digits=60),
    Spec("logBeta", log_beta, "all a, b", 8, COMPLEX_PAIRS, entry=COMPLEX, digits=60),
]
