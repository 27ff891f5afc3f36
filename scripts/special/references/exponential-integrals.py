"""The exponential, logarithmic and trigonometric integrals."""
import mpmath as mp
from sampling import Spec, cartesian, choice, decades, integer, near, negative, polar, signed, uniform

COMPLEX = "special/complex"
POSITIVE = [(uniform(0, 4),), (uniform(4, 70),), (decades(-20, 0),), (decades(1.8, 2.85),)]
LINE = [(signed(sampler),) for sampler, in POSITIVE]
OFFSET = signed(decades(-12, -1))
ORDERS = [(integer(0, 10), decades(-3, 2.5)), (integer(10, 900), decades(-3, 2)), (uniform(-20, 20), decades(-2, 2)), (integer(1, 5), uniform(0, 3))]
PLANE = [(polar(uniform(0, 4)),), (polar(uniform(4, 60)),), (polar(decades(-15, 2.8)),), (cartesian(negative(decades(-1, 2.5)), OFFSET),),
         (cartesian(uniform(-60, 0), uniform(-15, 15)),)]


def ein(z):
    return z * mp.hyper([1, 1], [2, 2], -z) if abs(z) < 1 else mp.e1(z) + mp.log(z) + mp.euler


FUNCTIONS = [
    Spec("expIntegralEi", mp.ei, "all x", 2, LINE + [(near(0.372507, OFFSET),)]),
    Spec("expIntegralEiScaled", lambda x: mp.ei(x) * mp.exp(-x), "all x", 2, LINE),
    Spec("expIntegralE1", mp.e1, "x ≥ 0", 2, POSITIVE),
    Spec("expIntegralEin", ein, "all x", 2, LINE),
    Spec("expIntegralE", mp.expint, "all n, x ≥ 0", 6, ORDERS, discrete=(0,), digits=80),
    Spec("expIntegralEScaled", lambda n, x: mp.expint(n, x) * mp.exp(x), "all n, x ≥ 0", 8, ORDERS, discrete=(0,), digits=80),
    Spec("logIntegral", mp.li, "x ≥ 0", 2, [(uniform(0, 9),), (decades(-250, 300),), (near(choice(1, 1.45137), OFFSET),)]),
    Spec("sinIntegral", mp.si, "all x", 1.5, LINE + [(decades(3, 12),)]),
    Spec("cosIntegral", mp.ci, "x ≥ 0", 3, POSITIVE + [(decades(3, 12),)]),
    Spec("cosIntegralEntire", lambda x: mp.re(ein(1j * x)), "all x", 2, LINE),
    Spec("sinhIntegral", mp.shi, "all x", 2, LINE),
    Spec("coshIntegral", mp.chi, "x ≥ 0", 2, POSITIVE),
    Spec("coshIntegralEntire", lambda x: -(ein(x) + ein(-x)) / 2, "all x", 2, LINE, digits=70),
    Spec("expIntegralE1", mp.e1, "all z", 6, PLANE, entry=COMPLEX),
    Spec("expIntegralEi", mp.ei, "all z", 6, PLANE, entry=COMPLEX, points=5),
    Spec("expIntegralEin", ein, "all z", 6, PLANE, entry=COMPLEX, points=5),
]
