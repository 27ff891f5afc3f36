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

FUNCTIONS = [
    Spec("gamma", mp.gamma, "all x", 2, LINE),
    Spec("reciprocalGamma", mp.rgamma, "all x", 2, LINE),
    Spec("factorial", mp.factorial, "all n", 2, LINE[:4]),
    Spec("logGamma", lambda x: mp.re(mp.loggamma(x)), "all x", 2, LINE + HUGE),
    Spec("digamma", mp.digamma, "all x", 2, LINE + HUGE),
    Spec("digammaMinusLog", lambda x: mp.digamma(x) - mp.log(x), "x ≥ 0", 2, [(uniform(0, 12),), (decades(-9, 9),)], digits=50),
    Spec("gamma", mp.gamma, "all z", 6, PLANE, entry=COMPLEX),
    Spec("reciprocalGamma", mp.rgamma, "all z", 6, PLANE, entry=COMPLEX),
    Spec("logGamma", mp.loggamma, "all z", 8, PLANE + [(polar(decades(2, 200)),)], entry=COMPLEX),
    Spec("digamma", mp.digamma, "all z", 6, PLANE, entry=COMPLEX),
]
